import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { TriplineError, UsageError, codeOf } from '@tripline/core';
import type { FetchContext, InputFile, SourceContext, TableFile, TableVersion } from '@tripline/engine';
import { decodePath, type AddFile, type DeletionVector } from '@tripline/formats/delta/actions';
import { deletedRows, vectorPath } from '@tripline/formats/delta/deletion-vector';
import { tableLayout, type FileLayout } from '@tripline/formats/delta/layout';
import { readSnapshot, type LogStorage, type Snapshot } from '@tripline/formats/delta/snapshot';
import { VersionTokens } from '@tripline/formats/delta/version-tokens';
import { schemeOf, type DeltaFolder, type ListFiles } from '@tripline/storage/storage';

const nameOf = (location: string): string => location.split(/[/\\]/).at(-1) ?? location;

/** A Delta table on a disk or in a bucket, whose files are fetched as any input's are. */
export class DeltaTable {
  readonly #folder: DeltaFolder;
  readonly #list: ListFiles;

  constructor(folder: DeltaFolder, list: ListFiles) {
    this.#folder = folder;
    this.#list = list;
  }

  /** Its log is read when the run has the destination's lease, so that no run loads an older version than the last. */
  get input(): InputFile {
    const { location } = this.#folder;
    return {
      name: nameOf(location),
      identity: location,
      origin: 'user',
      location,
      fetch: () => Promise.reject(new TriplineError('it is a Delta table, and one file is needed here.')),
      readTable: (context) => this.#readVersion(context),
    };
  }

  /** Throws unless a glob, or a shell, has named every live file. Some of a table's files are not a table. */
  async refusePart(named: ReadonlySet<string>, context: SourceContext): Promise<void> {
    const { location } = this.#folder;
    const isWhole = await this.#snapshot(context)
      .then(({ files }) => [...files.values()].every((file) => named.has(this.#locate(file))))
      .catch(() => false);
    if (isWhole) return;
    throw new UsageError(
      `${location} is a Delta table, and the inputs take only part of it. Only its log says which files hold its ` +
        "current rows, so give the table's own folder, or inputs that leave the table out.",
    );
  }

  async #readVersion(context: SourceContext): Promise<TableVersion> {
    const { version, protocol, metadata, files: live } = await this.#snapshot(context);
    const table = tableLayout(protocol, metadata);
    const tokens = new VersionTokens(metadata.id, table.columns);
    // A checkpoint has no order, and in a merge the last file wins.
    const inOrder = [...live.values()].sort((a, b) => a.modificationTime - b.modificationTime);
    const files = inOrder.map((file): TableFile => {
      const path = decodePath(file.path);
      const { partitionValues, deletionVector: vector } = file;
      const location = this.#locate(file);
      const layout: FileLayout = {
        ...table,
        partitionValues,
        readDeletedRows: vector && ((opening) => this.#deletedRows(vector, opening)),
      };
      return {
        name: nameOf(path),
        path,
        format: 'delta',
        layout,
        isLoadedAs: (loaded) => tokens.isCurrent(file, loaded),
        fetch: async (fetching) => ({
          kind: 'ready',
          path: await this.#fetchDataFile(location, file.size, fetching),
          version: tokens.tokenOf(file),
        }),
      };
    });
    return { id: metadata.id, version, files };
  }

  async #snapshot(context: SourceContext): Promise<Snapshot> {
    const { location, reader } = this.#folder;
    const storage: LogStorage = {
      list: async (prefix) =>
        ((await reader.namesIn(location, prefix)) ?? []).map((name) => ({ key: `${prefix}/${name}` })),
      async read(key) {
        const text = await reader.readText(`${location}/${key}`).catch((error: unknown) => {
          if (codeOf(error) !== 'ENOENT') throw error;
        });
        return text ? { bytes: Buffer.from(text) } : undefined;
      },
      localPath: (key) => this.#fetch(`${location}/${key}`, { ...context, progress() {} }),
    };
    const snapshot = await readSnapshot(storage);
    if (snapshot) return snapshot;
    throw new TriplineError('its _delta_log has no version. Wait for its first commit, or restore the log.');
  }

  /** A log may name files outside its folder, as a shallow clone's does, but never in another kind of storage. */
  #locate(file: Pick<AddFile, 'path'>): string {
    const { location: table } = this.#folder;
    const [path, scheme] = [decodePath(file.path), schemeOf(table)];
    if (!/^([a-z][a-z0-9+.-]+:)?\//i.test(file.path))
      return scheme ? `${table}/${path}` : resolve(table, path);
    const address = path.replace(/^file:(\/\/(localhost)?)?(\/(?=[a-z]:))?/i, '').replace(/^s3[an]:/i, 's3:');
    if (schemeOf(address) === scheme) return address;
    throw new TriplineError(
      `its log names the data file ${path}, which is in another kind of storage than the table. Copy the table whole.`,
    );
  }

  /** A local path. Undefined when there is no such file. */
  async #fetch(location: string, context: FetchContext): Promise<string | undefined> {
    try {
      const [file] = await this.#list(location, { exact: true });
      const fetched = await file.fetch({ ...context, loadedVersion: undefined });
      return fetched.kind === 'ready' ? fetched.path : undefined;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  async #deletedRows(vector: DeletionVector, context: SourceContext): Promise<number[]> {
    const path = vectorPath(vector);
    if (path === undefined) return deletedRows(vector, undefined);
    const local = await this.#fetch(this.#locate({ path }), { ...context, progress() {} });
    if (local !== undefined) return deletedRows(vector, await readFile(local));
    throw new TriplineError(
      `its deletion vector ${path} is missing. Restore that file, or repair the table.`,
    );
  }

  async #fetchDataFile(location: string, expected: number, context: FetchContext): Promise<string> {
    const path = await this.#fetch(location, context);
    if (path === undefined) {
      throw new TriplineError(
        `the Delta table ${this.#folder.location} lists this data file, and it is not there. If the table was vacuumed ` +
          'during this run, run again. Otherwise restore the file, or repair the table.',
      );
    }
    const { size } = await stat(path);
    if (size === expected) return path;
    throw new TriplineError(`it has ${size} bytes, and the Delta log says ${expected}. Restore the file.`);
  }
}
