// Finds a loaded file's bytes again.
import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '@tripline/core';
import {
  codesIn,
  type InputFile,
  type LedgerEntry,
  type Load,
  type SourceContext,
  type TableVersion,
} from '@tripline/engine';
import type { LoadSources } from '@tripline/engine/verify/file-side';
import { Uncomparable } from '@tripline/engine/verify/loads';
import type { Dimension, DimensionRow } from '../declarations.ts';
import { inboxPath } from '../inbox.ts';
import { singleInput, userInputs } from '../inputs.ts';
import { dimensionFile, dimensionRows } from '../layers/dimension.ts';
import { Landing } from '../layers/landing.ts';
import { fetchLookup } from '../lookups/find-file.ts';
import { readLookup } from '../lookups/read-rows.ts';
import type { ReadSettings } from '../opener.ts';
import { wasPiped } from '../pipe.ts';
import type { PipelineTarget, TargetTable } from '../target.ts';

type Fetched = Awaited<ReturnType<LoadSources['fetch']>>;

const gone = (location: string): Uncomparable => new Uncomparable('gone', `${location} is no longer there.`);

export class LoadedFiles {
  readonly #target: PipelineTarget;
  readonly #table: TargetTable;
  readonly #context: SourceContext;
  readonly #versions = new Map<string, Promise<Map<string, TableVersion['files'][number]>>>();
  #landing?: Promise<Landing>;

  constructor(target: PipelineTarget, table: TargetTable, context: SourceContext) {
    this.#target = target;
    this.#table = table;
    this.#context = context;
  }

  async fetch(entry: LedgerEntry, load: Load): Promise<Fetched> {
    const { dataDir, downloadDir, declarations, offline } = this.#target;
    if (entry.partOf) return this.#fetchPart(entry, entry.partOf);
    if (this.#target.landing && !this.#table.isAuxiliary) {
      const landing = await (this.#landing ??= Landing.open(this.#target));
      const copy = landing.find(load);
      if (copy) return { path: await landing.pathOf(copy) };
    }
    if (wasPiped(entry.identity))
      throw new Uncomparable('piped', 'it came through a pipe, so there is no file to read again.');
    if (entry.origin === 'host') {
      const path = join(downloadDir, entry.filename);
      if (statSync(path, { throwIfNoEntry: false })?.size === load.bytes) return { path };
      if (offline)
        throw new Uncomparable(
          'gone',
          `${path} is not there as it was loaded, and offline it is not downloaded.`,
        );
    }
    const location =
      (declarations.inbox && inboxPath(join(dataDir, declarations.inbox.folder), entry.identity)) ??
      entry.location;
    return { path: await this.#pathOf(await singleInput(location, this.#target), location) };
  }

  /** A dimension's file was made for its load, so it is made again, from the codes that the load recorded. */
  async makeDimension(
    dimension: Dimension,
    load: Load,
    path: string,
    reading: ReadSettings,
    target: PipelineTarget,
  ): Promise<Fetched> {
    const { definition } = this.#table;
    const { lookup } = dimension;
    let known = dimension.rows ?? [];
    if (lookup) {
      const file = await fetchLookup(lookup, target, this.#context);
      const { keys, columns } = await readLookup(lookup, lookup.columns, file, reading, this.#context);
      known = keys.map((key, i): DimensionRow => [
        Number(key),
        ...lookup.columns.map((name) => columns[name][i]),
      ]);
    }
    await writeFile(
      path,
      await dimensionFile(
        definition,
        dimensionRows(dimension, known, codesIn([load], definition.tallied ?? [])),
      ),
    );
    return { path };
  }

  async #fetchPart(
    { identity, location, version = '' }: LedgerEntry,
    table: NonNullable<LedgerEntry['partOf']>,
  ): Promise<Fetched> {
    const read = async (): Promise<Map<string, TableVersion['files'][number]>> => {
      const source = await userInputs([table.location], this.#target);
      let current: TableVersion | undefined;
      for await (const input of source.find({ ...this.#context, known: [] }))
        if (input.location === table.location) current = await input.readTable?.(this.#context);
      if (!current) throw gone(table.location);
      return new Map(current.files.map((file) => [`${table.identity}#${file.path}`, file]));
    };
    const files = this.#versions.get(table.location) ?? read();
    this.#versions.set(table.location, files);
    const file = (await files).get(identity);
    if (!file) throw new Uncomparable('gone', `the current version of ${table.location} does not have it.`);
    if (!file.isLoadedAs(version))
      throw new Uncomparable('changed', `${table.location} has changed its rows since it was loaded.`);
    return { path: await this.#pathOf(file, location), part: { ...file, table } };
  }

  async #pathOf({ fetch }: Pick<InputFile, 'fetch'>, location: string): Promise<string> {
    const fetched = await fetch({ ...this.#context, progress() {} }).catch((error: unknown) => {
      throw codeOf(error) === 'ENOENT' ? gone(location) : error;
    });
    if (fetched.kind === 'ready') return fetched.path;
    throw gone(location);
  }
}
