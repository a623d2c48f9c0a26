import { randomBytes } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { TriplineError, type BoundTable } from '@tripline/core';
import { RunStoppedError, type LakeStorage, type Commit, type Replacement } from '@tripline/engine';
import { widenFile, type OpenDecoder, type SchemaChange } from '@tripline/formats/parquet/writer/widen-file';
import { onDisk } from '@tripline/storage/local/disk-errors';
import { DISCARDED, dataFileName, monthFolder, retiredOf, stagingOf } from './layout.ts';
import {
  rowsByPath,
  withEntries,
  type DataFile,
  type LoadFiles,
  type Manifest,
  type Move,
} from './manifest.ts';
import { foreignFiles } from './replacement.ts';
import { changesFiles, lackedAfter, mergeSchemas, withoutUnheld, type TableSchema } from './table-schema.ts';

export interface StagedFile {
  readonly key: string;
  readonly month?: string;
  readonly rows: number;
  /** Where loads share it: whose rows it has, in their order. */
  readonly shares?: readonly { readonly id: string; readonly rows: number }[];
}

/** A load whose files are durable, and out of sight. */
export interface StagedFiles {
  readonly table: BoundTable;
  readonly files: readonly StagedFile[];
}

/** Files in the table's new schema, with a load's winning rows and the remaining rows of the files that they replace. */
export interface RewrittenFiles {
  readonly files: readonly StagedFile[];
  readonly replaces: readonly string[];
}

export interface MergedFiles {
  /** The manifest against which the merge was worked out. */
  readonly before: Manifest;
  /** In a Delta table: a digest of the log's metadata and live files at that time. */
  readonly logDigest?: string;
  readonly schema: TableSchema;
  /** Absent when the load's own files join the table. */
  readonly rewritten?: RewrittenFiles;
}

export interface CommitContext {
  readonly storage: LakeStorage;
  readonly openDecoder: OpenDecoder;
  readonly signal: AbortSignal;
  info(message: string): void;
}

/** A load that joins the table. */
export interface ArrivingLoad extends StagedFiles {
  readonly id: string;
  readonly filename: string;
  readonly merged?: MergedFiles;
  /** For a group: all of its loads. They share its files. */
  readonly members?: readonly string[];
}

export type TableChange = Pick<Commit, 'entries' | 'remove' | 'replacement'> & {
  readonly add: readonly ArrivingLoad[];
};

/** New rows come before old ones go. A month's old files go straight after its new ones come, so it is briefly double. */
function inOrder(arriving: readonly Move[], retiring: readonly Move[]): Move[] {
  const lastArrival = new Map(arriving.map(({ to }, i) => [posix.dirname(to), i]));
  const steps = [...arriving.map((move) => [move]), []];
  for (const move of retiring) steps[lastArrival.get(posix.dirname(move.from)) ?? arriving.length].push(move);
  return steps.flat();
}

/** Each load's part of a file that has these rows. A file with one load's rows is not shared. */
export function partsOf(
  path: string,
  shares: NonNullable<StagedFile['shares']>,
): [id: string, part: DataFile][] {
  let end = 0;
  return shares.map(({ id, rows }) => {
    end += rows;
    return [id, shares.length === 1 ? { path, rows } : { path, rows, offset: end - rows }];
  });
}

/** Works out the manifest that a commit stores, and stages every file that it needs. No reader sees any of it. */
export class ManifestUpdate {
  /** How many rows each leaving load loses from files that it shared. */
  readonly cutRows: Map<string, number> = new Map();
  readonly #context: CommitContext;
  readonly #before: Manifest;
  readonly #loads: Map<string, LoadFiles>;
  /** For each visible path, the staged file that is to lie there. Older files come first. */
  readonly #arriving = new Map<string, string>();
  readonly #rewritten: string[] = [];
  readonly #retiring: Move[] = [];
  /** The shared files that lose rows, each with a load under which to stage what remains of it. */
  readonly #shrinking = new Map<string, string>();
  #listed?: Set<string>;
  #tableSchema: Pick<Manifest, 'columns' | 'partitioned'>;

  constructor(context: CommitContext, before: Manifest) {
    this.#context = context;
    this.#before = before;
    this.#loads = new Map(Object.entries(before.loads));
    this.#tableSchema = before;
  }

  async prepare({ entries, add, remove, replacement }: TableChange): Promise<Manifest> {
    const foreign = replacement ? await foreignFiles(this.#context.storage, this.#before) : [];
    for (const { id } of remove) await this.#retire(id);
    if (replacement) this.#keepOnly(replacement);
    try {
      await this.#shrinkSharedFiles();
      for (const load of add) await (load.merged ? this.#admitMerged(load, load.merged) : this.#admit(load));
      if (replacement) await this.#dropUnheldColumns(replacement);
    } catch (error) {
      // They may be as large as the table, on a disk that has just filled up.
      await Promise.allSettled(this.#rewritten.map((key) => this.#context.storage.remove(key)));
      throw error;
    }
    const isMerged = !replacement && (this.#before.merged ?? add.some(({ merged }) => merged));
    const arriving = [...this.#arriving].map(([to, from]) => ({ from, to }));
    return {
      entries: withEntries(this.#before, entries),
      loads: Object.fromEntries(this.#loads),
      columns: this.#tableSchema.columns,
      partitioned: this.#tableSchema.partitioned,
      moves: inOrder(
        arriving.filter(({ to }) => !this.#shrinking.has(to)),
        [...arriving.filter(({ to }) => this.#shrinking.has(to)), ...this.#retiring],
      ),
      removals: foreign.length > 0 ? foreign : undefined,
      merged: isMerged || undefined,
    };
  }

  async #retire(id: string): Promise<void> {
    const parts = this.#loads.get(id)?.parts ?? [];
    this.#loads.delete(id);
    for (const [i, part] of parts.entries()) {
      if (part.offset === undefined) this.#retiring.push({ from: part.path, to: `${retiredOf(id)}/${i}` });
      else if ((await this.#isPresent())(part)) {
        this.#shrinking.set(part.path, id);
        this.cutRows.set(id, (this.cutRows.get(id) ?? 0) + part.rows);
      }
    }
  }

  /** Stages each shared file again without the rows that leave, to take the old one's place in one rename. */
  async #shrinkSharedFiles(): Promise<void> {
    if (this.#shrinking.size === 0) return;
    const { storage, signal } = this.#context;
    const { columns } = this.#before;
    const totals = rowsByPath(this.#before);
    for (const [path, stagingId] of this.#shrinking) {
      const staying = [...this.#loads]
        .flatMap(([id, { parts }]) => parts.flatMap((part) => (part.path === path ? { ...part, id } : [])))
        .sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0));
      if (staying.length === 0) this.#discard(path);
      const localPath = staying.length > 0 ? await storage.localPath(path) : undefined;
      if (localPath === undefined) continue;
      const { keepParts } = await import('./shared-files.ts');
      const file = { path, localPath, columns, rows: totals.get(path) ?? 0 };
      await this.#stage(stagingId, path, (target) => keepParts(file, staying, target, signal));
      for (const [id, moved] of partsOf(path, staying)) {
        const load = this.#loads.get(id) as LoadFiles;
        this.#loads.set(id, {
          ...load,
          parts: load.parts.map((part) => (part.path === path ? moved : part)),
        });
      }
    }
  }

  /** For a file whose load owns no rows, so that nobody will ask for its removal. */
  #discard(path: string): void {
    this.#retiring.push({ from: path, to: `${DISCARDED}/${randomBytes(6).toString('hex')}` });
  }

  #keepOnly({ id: replacementId, keep }: Replacement): void {
    const kept = new Set(keep.map(({ id }) => id));
    for (const [id, { parts }] of this.#loads) {
      if (kept.has(id)) continue;
      for (const { path, offset } of parts) {
        if (offset === undefined) this.#discard(path);
        else this.#shrinking.set(path, replacementId);
      }
      this.#loads.delete(id);
    }
  }

  async #dropUnheldColumns({ id }: Replacement): Promise<void> {
    const schemaChange = withoutUnheld(this.#tableSchema.columns, [...this.#loads.values()]);
    if (!changesFiles(schemaChange)) return;
    await this.#rewriteOlder(id, '--mode replace', schemaChange);
    this.#tableSchema = { columns: schemaChange.to, partitioned: this.#tableSchema.partitioned };
  }

  /** One listing serves a commit, which may have thousands of loads. */
  async #isPresent(): Promise<(file: DataFile) => boolean> {
    const listed = (this.#listed ??= new Set((await this.#context.storage.list()).map(({ key }) => key)));
    return ({ path }) => listed.has(path) || this.#arriving.has(path);
  }

  async #admit(load: ArrivingLoad): Promise<void> {
    for (const id of load.members ?? [load.id]) this.#loads.set(id, { parts: [], lacks: [] });
    if (load.files.length === 0) return;
    const isPresent = await this.#isPresent();
    const staying = [...this.#loads.values()].filter(({ parts }) => parts.some(isPresent));
    await this.#place(load, mergeSchemas({ ...this.#before, ...this.#tableSchema }, staying, load.table));
  }

  async #admitMerged(load: ArrivingLoad, { before, schema, rewritten }: MergedFiles): Promise<void> {
    if (!isDeepStrictEqual([before.loads, before.columns], [this.#before.loads, this.#before.columns]))
      throw new TriplineError('another run changed the table while this file was merged. Run again.');
    const [isPresent, replaced] = [await this.#isPresent(), new Set(rewritten?.replaces)];
    for (const path of replaced) this.#discard(path);
    for (const [id, { parts, lacks }] of this.#loads) {
      const left = parts.filter((part) => isPresent(part) && !replaced.has(part.path));
      if (left.length > 0) this.#loads.set(id, { parts: left, lacks });
      else this.#loads.delete(id);
    }
    const { files } = rewritten ?? load;
    if (files.length === 0) return void this.#loads.set(load.id, { parts: [], lacks: [] });
    const { columns } = schema;
    const own = rewritten ? { from: columns, to: columns, sources: [...columns.keys()] } : schema.own;
    await this.#place({ ...load, files }, { ...schema, own });
  }

  async #place({ id, filename, files, members }: ArrivingLoad, tableSchema: TableSchema): Promise<void> {
    if (changesFiles(tableSchema.older)) await this.#rewriteOlder(id, filename, tableSchema.older);
    const parts = new Map<string, DataFile[]>();
    for (const [i, { key, month, rows, shares = [{ id, rows }] }] of files.entries()) {
      const name = dataFileName(members ? '' : filename, id, i);
      const path = tableSchema.partitioned ? `${monthFolder(month)}/${name}` : name;
      if (!(await this.#context.storage.has(key)))
        throw new TriplineError(`its staged file ${key} was deleted before the commit. Run again.`);
      this.#arriving.set(path, key);
      if (changesFiles(tableSchema.own)) await this.#rewrite(id, path, tableSchema.own);
      for (const [owner, part] of partsOf(path, shares))
        parts.set(owner, [...(parts.get(owner) ?? []), part]);
    }
    const lacks = lackedAfter(tableSchema.own, []);
    for (const [owner, own] of parts) this.#loads.set(owner, { parts: own, lacks });
    this.#tableSchema = tableSchema;
  }

  async #rewriteOlder(id: string, filename: string, schemaChange: SchemaChange): Promise<void> {
    const files = [...this.#loads.values()].flatMap(({ parts }) => parts);
    const paths = [...new Set(files.filter(await this.#isPresent()).map(({ path }) => path))];
    if (paths.length > 0) {
      const count = paths.length === 1 ? 'its earlier file' : `its ${paths.length} earlier files`;
      this.#context.info(`${filename}: it changes the table's columns. Rewriting ${count} to match.`);
    }
    for (const path of paths) await this.#rewrite(id, path, schemaChange);
    for (const [other, load] of this.#loads)
      this.#loads.set(other, { ...load, lacks: lackedAfter(schemaChange, load.lacks) });
  }

  async #rewrite(id: string, path: string, schemaChange: SchemaChange): Promise<void> {
    const { storage, openDecoder } = this.#context;
    const source = await storage.localPath(this.#arriving.get(path) ?? path);
    if (source === undefined) return;
    await this.#stage(id, path, (target) =>
      widenFile(source, target, schemaChange, openDecoder).catch((error: unknown) => {
        if (!(error instanceof TriplineError) || error instanceof RunStoppedError) throw error;
        throw new TriplineError(
          `the table's files need one schema, and ${path} cannot take it: ${error.message.replace(/\.$/, '')}. ` +
            'Load this file into another --table, or unload the other first.',
        );
      }),
    );
  }

  /** Stages, with the load `id`, another version of the file at `path`. `write` is given the local file to make. */
  async #stage(id: string, path: string, write: (target: string) => Promise<void>): Promise<void> {
    const { storage, signal } = this.#context;
    signal.throwIfAborted();
    const [folder, name] = [
      await storage.workFolder(stagingOf(id)),
      `${randomBytes(6).toString('hex')}.staged`,
    ];
    try {
      await onDisk(storage.address, async () => {
        await mkdir(folder, { recursive: true });
        await write(join(folder, name));
      });
    } catch (error) {
      await rm(join(folder, name), { force: true }).catch(() => {});
      throw error;
    }
    const key = `${stagingOf(id)}/${name}`;
    this.#rewritten.push(key);
    await storage.put(key, join(folder, name), { consume: true });
    this.#arriving.set(path, key);
  }
}

/** Those with a file left. A load whose folder was deleted has no say in the table's schema. */
export async function presentLoads(storage: LakeStorage, loads: readonly LoadFiles[]): Promise<LoadFiles[]> {
  const keys = new Set((await storage.list()).map(({ key }) => key));
  return loads.filter(({ parts }) => parts.some(({ path }) => keys.has(path)));
}
