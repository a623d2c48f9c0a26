import type { BoundTable } from '@tripline/core';
import type {
  Destination,
  LakeStorage,
  LedgerEntry,
  LoadArtifacts,
  LoadRange,
  LoadToOpen,
  Commit,
  GroupWriter,
  KnownRows,
  MergeSpec,
  Replacement,
  TableFacts,
  TableState,
  UnknownRows,
} from '@tripline/engine';
import PQueue from 'p-queue';
import { arrivingLoads } from './arriving-loads.ts';
import { artifactsIn } from './artifacts.ts';
import { ManifestUpdate, presentLoads, type CommitContext } from './commit.ts';
import { countEachLoad, describeTable, estimateRows, findUnknownRows, inspectTable } from './contents.ts';
import { SharedFilesWriter, groupWriter } from './group-writer.ts';
import { DISCARDED, STAGING, stagingOf } from './layout.ts';
import { LakeLease } from './lease.ts';
import { hasFiles, loadsWithFiles, removeFiles } from './load-files.ts';
import { LakeLoadWriter, type LoadPlace } from './load-writer.ts';
import { manifestBytes, readManifest, type Manifest, type StoredManifest } from './manifest.ts';
import { LakeMergeWriter } from './merge-writer.ts';
import { refuseInputsWithin, removeForeignFiles } from './replacement.ts';
import { mergeSchemas } from './table-schema.ts';

export { parquetFiles } from './contents.ts';

/**
 * A folder of Parquet files. A load is staged where readers do not look. It commits by one write to the manifest, which
 * lists the renames that show it, so that whoever next holds the lease can finish them.
 */
export class LakeTable implements Destination<LakeLoadWriter> {
  readonly table: string;
  readonly address: string;
  readonly leases: LakeLease;
  readonly artifacts: LoadArtifacts;
  readonly skipNoopLedgerWrites = true;
  readonly #context: CommitContext;
  readonly #storage: LakeStorage;
  /** By load id, until the load is offered for a commit. */
  readonly #writers = new Map<string, LakeLoadWriter>();
  /** The loads that were offered for a commit, and whose staging folders are still there. */
  readonly #offered = new Set<string>();
  readonly #commits = new PQueue({ concurrency: 1 });
  /** As last read or written. The engine asks after every load, and a table may have thousands. */
  #manifest?: Manifest;
  #lastRead?: StoredManifest;
  /** The rows that commits have taken out of shared files, by load, until `removeRows` reports them. */
  readonly #cut = new Map<string, number>();
  #epoch?: number;

  /** The context's storage is the table's own folder. */
  constructor(table: string, context: CommitContext) {
    this.table = table;
    this.address = context.storage.address;
    this.#context = context;
    this.#storage = context.storage;
    this.leases = new LakeLease(context.storage, (epoch) => this.#recover(epoch));
    this.artifacts = artifactsIn(context.storage);
  }

  async readLedger(): Promise<LedgerEntry[]> {
    return [...(await this.#read()).manifest.entries];
  }

  commit(commit: Commit<LakeLoadWriter>): Promise<void> {
    return this.#commits.add(async () => {
      const manifest = await this.#store(commit).catch(async (error: unknown) => {
        await this.leases.check(commit.epoch);
        throw error;
      });
      this.#manifest = manifest;
      await this.#carryOut(manifest);
      await this.#dropStaged(manifest);
      if (manifest.removals) await this.#forgetRemovals(commit.epoch);
    });
  }

  async describe(): Promise<TableState> {
    return describeTable(this.#storage, (await this.#read()).manifest);
  }

  async openLoad({ id, replaces }: LoadToOpen, table: BoundTable): Promise<LakeLoadWriter> {
    await this.#refuseEarly(replaces, table);
    return this.#open(id, table, (place) => new LakeLoadWriter(this.#storage, place));
  }

  async openMerge({ id }: LoadRange, table: BoundTable, merge: MergeSpec): Promise<LakeMergeWriter> {
    await this.#refuseEarly([], table);
    return this.#open(id, table, (place) => new LakeMergeWriter(this.#context, place, merge));
  }

  async openReplacement(
    { id }: LoadRange,
    table: BoundTable,
    replacement: Replacement,
  ): Promise<LakeLoadWriter> {
    await this.#refuseBesideKept(replacement, table);
    return this.#open(id, table, (place) => new LakeLoadWriter(this.#storage, place));
  }

  /** The group is staged in the folder of its first load. */
  async openGroup(
    loads: readonly LoadToOpen[],
    table: BoundTable,
    _resumed: boolean,
    replacement?: Replacement,
  ): Promise<GroupWriter<LakeLoadWriter>> {
    if (replacement) await this.#refuseBesideKept(replacement, table);
    else
      await this.#refuseEarly(
        loads.flatMap(({ replaces }) => replaces),
        table,
      );
    return groupWriter(
      await this.#open(loads[0].id, table, (place) => new SharedFilesWriter(this.#storage, place)),
    );
  }

  async hasRows({ id }: LoadRange): Promise<boolean> {
    const manifest = this.#manifest ?? (await this.#read()).manifest;
    return this.#isUnswept(id, manifest) || hasFiles(this.#storage, manifest, id);
  }

  async findLoadsWithRows(ranges: readonly LoadRange[]): Promise<Set<string>> {
    const manifest = this.#manifest ?? (await this.#read()).manifest;
    const ids = ranges.map(({ id }) => id);
    const found = await loadsWithFiles(this.#storage, manifest, ids);
    return new Set(ids.filter((id) => found.has(id) || this.#isUnswept(id, manifest)));
  }

  async countRows(range: LoadRange): Promise<number> {
    return (await this.countEachLoad([range])).get(range.id) ?? 0;
  }

  async countEachLoad(ranges: readonly LoadRange[]): Promise<Map<string, number>> {
    return countEachLoad(
      this.#storage,
      (await this.#read()).manifest,
      ranges.map(({ id }) => id),
    );
  }

  removeRows(range: LoadRange): Promise<number> {
    return this.removeLoads([range]);
  }

  async removeLoads(ranges: readonly LoadRange[]): Promise<number> {
    const { manifest } = await this.#read();
    const ids = ranges.map(({ id }) => id);
    const opened = new Set(ids.filter((id) => this.#writers.has(id)));
    for (const id of ids) {
      await this.#writers.get(id)?.abandon();
      this.#writers.delete(id);
      this.#offered.delete(id);
    }
    let rows = await removeFiles(this.#storage, manifest, ids, opened);
    for (const id of ids) {
      rows += this.#cut.get(id) ?? 0;
      this.#cut.delete(id);
    }
    return rows;
  }

  async estimateRows(): Promise<number> {
    return estimateRows(this.#storage, (await this.#read()).manifest);
  }

  findUnknownRows(known: KnownRows): Promise<UnknownRows | undefined> {
    return findUnknownRows(this.#storage, known);
  }

  async inspect(): Promise<TableFacts> {
    return inspectTable(this.#storage, (await this.#read()).manifest);
  }

  /** Gives back the room of unfinished loads, which matters most when the disk is full. */
  async close(): Promise<void> {
    await this.#commits.onIdle();
    await Promise.allSettled([...this.#writers.values()].map((writer) => writer.abandon()));
    this.#writers.clear();
  }

  /** It is not in the table, and this run still has its writer, or a count of its rows to report. */
  #isUnswept(id: string, { loads }: Manifest): boolean {
    return !Object.hasOwn(loads, id) && (this.#writers.has(id) || this.#cut.has(id));
  }

  async #read(): Promise<StoredManifest> {
    const stored = (this.#lastRead = await readManifest(this.#storage, this.#lastRead));
    this.#manifest = stored.manifest;
    return stored;
  }

  /** An earlier run's attempt went when the lease was taken, so every load starts afresh. */
  async #open<Writer extends LakeLoadWriter>(
    loadId: string,
    table: BoundTable,
    create: (place: LoadPlace) => Writer,
  ): Promise<Writer> {
    await this.#writers.get(loadId)?.abandon();
    const workFolder = await this.#storage.workFolder(stagingOf(loadId));
    const checkLease = async (): Promise<void> => {
      if (this.#epoch !== undefined) await this.leases.check(this.#epoch);
    };
    const writer = create({ loadId, table, workFolder, checkLease });
    this.#writers.set(loadId, writer);
    return writer;
  }

  async #store(commit: Commit<LakeLoadWriter>): Promise<Manifest> {
    const { epoch, add, replacement } = commit;
    if (replacement) await refuseInputsWithin(this.#storage, replacement.inputs ?? []);
    const arriving = arrivingLoads(add);
    for (const { loadId } of add.map(({ writer }) => writer)) {
      // From now on the manifest may name its staged files, so `close` must leave them.
      this.#writers.delete(loadId);
      this.#offered.add(loadId);
    }
    for (;;) {
      const { manifest: before, version } = await readManifest(this.#storage, this.#lastRead);
      await this.leases.check(epoch);
      // The next manifest forgets these.
      await this.#carryOut(before);
      const update = new ManifestUpdate(this.#context, before);
      const manifest = await update.prepare({ ...commit, add: arriving });
      // Noted before the write, whose answer may be lost.
      for (const [id, rows] of update.cutRows) this.#cut.set(id, rows);
      if (await this.leases.writeManifest(epoch, manifestBytes(manifest), version)) return manifest;
    }
  }

  /** Staged names are never used twice, so this is harmless for anyone to repeat, at any time. */
  async #carryOut({ moves, removals = [] }: Manifest): Promise<void> {
    if (this.#storage.moveAll) await this.#storage.moveAll(moves);
    else for (const { from, to } of moves) await this.#storage.move(from, to);
    await removeForeignFiles(this.#storage, removals);
    if (moves.some(({ to }) => to.startsWith(`${DISCARDED}/`))) await this.#storage.removeFolder(DISCARDED);
  }

  /** Once they are done, so that no later run deletes a file that has been put back. */
  async #forgetRemovals(epoch: number): Promise<void> {
    const { manifest, version } = await this.#read();
    await this.leases.writeManifest(epoch, manifestBytes({ ...manifest, removals: undefined }), version);
  }

  async #dropStaged({ loads }: Manifest): Promise<void> {
    for (const id of [...this.#offered].filter((offered) => Object.hasOwn(loads, offered))) {
      await this.#storage.removeFolder(stagingOf(id));
      this.#offered.delete(id);
    }
  }

  /** Finishes a commit that was cut short, and clears what other runs staged. */
  async #recover(epoch: number): Promise<void> {
    this.#epoch = epoch;
    const staged = await this.#storage.list(STAGING);
    const { manifest } = await this.#read();
    await this.#carryOut(manifest);
    // Had another run taken over before the listing, some of these could be its own.
    await this.leases.check(epoch);
    const own = [...this.#writers.keys(), ...this.#offered].map((id) => `${stagingOf(id)}/`);
    for (const { key } of staged)
      if (!own.some((folder) => key.startsWith(folder))) await this.#storage.remove(key);
    await this.#dropStaged(manifest);
    if (manifest.removals) await this.#forgetRemovals(epoch);
  }

  /** Only the loads that stay have a say in the schema. */
  async #refuseBesideKept({ keep }: Replacement, table: BoundTable): Promise<void> {
    const manifest = this.#manifest ?? (await this.#read()).manifest;
    mergeSchemas(
      manifest,
      keep.flatMap((load) => manifest.loads[load.id] ?? []),
      table,
    );
  }

  /** The commit would find the same, after all the work. */
  async #refuseEarly(replaces: readonly string[], table: BoundTable): Promise<void> {
    const { manifest } = await this.#read();
    const leaving = new Set(replaces);
    const staying = Object.entries(manifest.loads).flatMap(([other, load]) =>
      leaving.has(other) ? [] : load,
    );
    mergeSchemas(manifest, await presentLoads(this.#storage, staying), table);
  }
}
