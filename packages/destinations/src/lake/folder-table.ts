import type { StoredValues } from '@tripline/engine/verify/contract';
import { storedNames } from '@tripline/formats/parquet/writer/schema';
import type { BoundTable } from '@tripline/core';
import type {
  Commit,
  Destination,
  GroupWriter,
  LakeStorage,
  LedgerEntry,
  LoadArtifacts,
  LoadRange,
  LoadToOpen,
  MergeSpec,
  Replacement,
  TableFacts,
} from '@tripline/engine';
import PQueue from 'p-queue';
import { artifactsIn } from './artifacts.ts';
import type { CommitContext } from './commit.ts';
import { countEachLoad } from './contents.ts';
import { SharedFilesWriter, groupWriter } from './group-writer.ts';
import { STAGING, WORK, stagingOf } from './layout.ts';
import { LakeLease } from './lease.ts';
import { hasFiles, loadsWithFiles, removeFiles } from './load-files.ts';
import { LakeLoadWriter, type LoadPlace } from './load-writer.ts';
import type { Manifest } from './manifest.ts';
import type { MergeTarget } from './merge-target.ts';
import { LakeMergeWriter } from './merge-writer.ts';
import { refuseInputsWithin } from './replacement.ts';

/** What a plain table and a Delta table share: the lease, and loads that are staged where readers do not look. */
export abstract class FolderTable implements Destination<LakeLoadWriter> {
  readonly table: string;
  readonly address: string;
  readonly leases: LakeLease;
  readonly artifacts: LoadArtifacts;
  readonly skipNoopLedgerWrites = true;
  protected readonly context: CommitContext;
  protected readonly storage: LakeStorage;
  /** By load id, until the load is offered for a commit. */
  readonly #writers = new Map<string, LakeLoadWriter>();
  /** The loads that were offered for a commit, and whose staging folders are still there. */
  readonly #offered = new Set<string>();
  readonly #commits = new PQueue({ concurrency: 1 });
  /** As last read or written. The engine asks after every load, and a table may have thousands. */
  protected manifest?: Manifest;
  /** The rows that commits have taken out of the table with no file to count them by, by load, until `removeRows` reports them. */
  protected readonly cut: Map<string, number> = new Map();
  #epoch?: number;

  /** The context's storage is the table's own folder. */
  constructor(table: string, context: CommitContext) {
    this.table = table;
    this.address = context.storage.address;
    this.context = context;
    this.storage = context.storage;
    this.leases = new LakeLease(context.storage, (epoch) => this.#recover(epoch));
    this.artifacts = artifactsIn(context.storage);
  }

  abstract readLedger(): Promise<LedgerEntry[]>;
  abstract inspect(): Promise<TableFacts>;

  /** The manifest as the last commit left it. */
  protected abstract read(): Promise<Manifest>;
  /** Makes the commit, and returns the manifest after it. */
  protected abstract store(commit: Commit<LakeLoadWriter>): Promise<Manifest>;
  /** Does what is left of the last commit, which may have been cut short. It is harmless to repeat. */
  protected abstract settle(epoch: number, committed?: Manifest): Promise<Manifest>;
  protected abstract mergeTarget(table: BoundTable): Promise<MergeTarget>;
  /** Throws for a schema that the commit would refuse, after all the work. */
  protected abstract refuseEarly(replaces: readonly string[], table: BoundTable): Promise<void>;
  /** The same for a replacement, where only the loads that stay have a say in the schema. */
  protected abstract refuseBesideKept(replacement: Replacement, table: BoundTable): Promise<void>;

  async storedValues(): Promise<StoredValues> {
    const spans = Object.entries((await this.read()).loads).flatMap(([loadId, { parts }]) =>
      parts.map(({ path, rows, offset = 0 }) => ({
        loadId,
        address: `${this.address}/${path}`,
        rows,
        offset,
      })),
    );
    return { conversions: {}, spans, storedNames, refusingEncoding: () => ({ codec: 'parquet' }) };
  }

  commit(commit: Commit<LakeLoadWriter>): Promise<void> {
    return this.#commits.add(async () => {
      this.manifest = await this.#offer(commit).catch(async (error: unknown) => {
        await this.leases.check(commit.epoch);
        throw error;
      });
      await this.#dropStaged(await this.settle(commit.epoch, this.manifest));
    });
  }

  async openLoad({ id, replaces }: LoadToOpen, table: BoundTable): Promise<LakeLoadWriter> {
    await this.refuseEarly(replaces, table);
    return this.#open(id, table, (place) => new LakeLoadWriter(this.storage, place));
  }

  async openMerge({ id }: LoadRange, table: BoundTable, merge: MergeSpec): Promise<LakeMergeWriter> {
    await this.refuseEarly([], table);
    return this.#open(
      id,
      table,
      (place) => new LakeMergeWriter(this.context, place, merge, () => this.mergeTarget(table)),
    );
  }

  async openReplacement(
    { id }: LoadRange,
    table: BoundTable,
    replacement: Replacement,
  ): Promise<LakeLoadWriter> {
    await this.refuseBesideKept(replacement, table);
    return this.#open(id, table, (place) => new LakeLoadWriter(this.storage, place));
  }

  /** The group is staged in the folder of its first load. */
  async openGroup(
    loads: readonly LoadToOpen[],
    table: BoundTable,
    _resumed: boolean,
    replacement?: Replacement,
  ): Promise<GroupWriter<LakeLoadWriter>> {
    if (replacement) await this.refuseBesideKept(replacement, table);
    else
      await this.refuseEarly(
        loads.flatMap(({ replaces }) => replaces),
        table,
      );
    return groupWriter(
      await this.#open(loads[0].id, table, (place) => new SharedFilesWriter(this.storage, place)),
    );
  }

  async hasRows({ id }: LoadRange): Promise<boolean> {
    const manifest = this.manifest ?? (await this.read());
    return this.#isUnswept(id, manifest) || hasFiles(this.storage, manifest, id);
  }

  async findLoadsWithRows(ranges: readonly LoadRange[]): Promise<Set<string>> {
    const manifest = this.manifest ?? (await this.read());
    const ids = ranges.map(({ id }) => id);
    const found = await loadsWithFiles(this.storage, manifest, ids);
    return new Set(ids.filter((id) => found.has(id) || this.#isUnswept(id, manifest)));
  }

  async countRows(range: LoadRange): Promise<number> {
    return (await this.countEachLoad([range])).get(range.id) ?? 0;
  }

  async countEachLoad(ranges: readonly LoadRange[]): Promise<Map<string, number>> {
    return countEachLoad(
      this.storage,
      await this.read(),
      ranges.map(({ id }) => id),
    );
  }

  removeRows(range: LoadRange): Promise<number> {
    return this.removeLoads([range]);
  }

  async removeLoads(ranges: readonly LoadRange[]): Promise<number> {
    const manifest = await this.read();
    const ids = ranges.map(({ id }) => id);
    const opened = new Set(ids.filter((id) => this.#writers.has(id)));
    for (const id of ids) {
      await this.#writers.get(id)?.abandon();
      this.#writers.delete(id);
      this.#offered.delete(id);
    }
    let rows = await removeFiles(this.storage, manifest, ids, opened);
    for (const id of ids) {
      rows += this.cut.get(id) ?? 0;
      this.cut.delete(id);
    }
    return rows;
  }

  /** Gives back the room of unfinished loads, which matters most when the disk is full. */
  async close(): Promise<void> {
    await this.#commits.onIdle();
    await Promise.allSettled([...this.#writers.values()].map((writer) => writer.abandon()));
    this.#writers.clear();
  }

  /** It is not in the table, and this run still has its writer, or a count of its rows to report. */
  #isUnswept(id: string, { loads }: Manifest): boolean {
    return !Object.hasOwn(loads, id) && (this.#writers.has(id) || this.cut.has(id));
  }

  /** An earlier run's attempt went when the lease was taken, so every load starts afresh. */
  async #open<Writer extends LakeLoadWriter>(
    loadId: string,
    table: BoundTable,
    create: (place: LoadPlace) => Writer,
  ): Promise<Writer> {
    await this.#writers.get(loadId)?.abandon();
    const workFolder = await this.storage.workFolder(stagingOf(loadId));
    const checkLease = async (): Promise<void> => {
      if (this.#epoch !== undefined) await this.leases.check(this.#epoch);
    };
    const writer = create({ loadId, table, workFolder, checkLease });
    this.#writers.set(loadId, writer);
    return writer;
  }

  async #offer(commit: Commit<LakeLoadWriter>): Promise<Manifest> {
    const { add, replacement } = commit;
    if (replacement) await refuseInputsWithin(this.storage, replacement.inputs ?? []);
    for (const { loadId } of add.map(({ writer }) => writer)) {
      // From now on the manifest may name its staged files, so `close` must leave them.
      this.#writers.delete(loadId);
      this.#offered.add(loadId);
    }
    return this.store(commit);
  }

  async #dropStaged({ loads }: Manifest): Promise<void> {
    for (const id of [...this.#offered].filter((offered) => Object.hasOwn(loads, offered))) {
      await this.storage.removeFolder(stagingOf(id));
      this.#offered.delete(id);
    }
  }

  /** Settles a commit that was cut short, and clears what other runs staged. */
  async #recover(epoch: number): Promise<void> {
    this.#epoch = epoch;
    const manifest = await this.settle(epoch);
    const staged = await this.storage.list(STAGING);
    // Had another run taken over before the listing, some of these could be its own.
    await this.leases.check(epoch);
    const own = [...this.#writers.keys(), ...this.#offered].map((id) => `${stagingOf(id)}/`);
    for (const { key } of staged)
      if (!own.some((folder) => key.startsWith(folder))) await this.storage.remove(key);
    await this.storage.abortUploads?.(WORK);
    await this.#dropStaged(manifest);
  }
}
