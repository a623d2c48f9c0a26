import { deserialize } from 'node:v8';
import { SUPERSEDED_RULE, TriplineError, messageOf, normalizeName, type NamedType } from '@tripline/core';
import PQueue from 'p-queue';
import { RunStoppedError } from '../errors.ts';
import { hashFile } from '../fetch-file.ts';
import type { Job, JobConfig, TableAccess } from '../job.ts';
import type { LedgerEntry, Load } from '../ledger/entry.ts';
import { plainBytes } from '../ledger/versions.ts';
import type { TableState } from '../modes.ts';
import type { InputFile } from '../source.ts';
import type { Batch } from '../task/task.ts';
import type { StoredColumn } from './column-rows.ts';
import type { StoredValues } from './contract.ts';
import { MADE_IDS, type FileEncoding, type ShownRow } from './file-encoder.ts';
import { Uncomparable, type LoadState } from './loads.ts';
import { LoadReader, type LeftOut, type SourceFile } from './read-loads.ts';
import { SpillError, type RecordSpill } from './record-spill.ts';
import type { Matching } from './records.ts';
import { nameCode } from './values/digest.ts';

/** Where a table's files are, and how they were read. Both throw `Uncomparable`. */
export interface LoadSources {
  configOf(load: Load): Promise<JobConfig>;
  /** Gets the file's bytes onto the disk. They may not be the load's any more. */
  fetch(entry: LedgerEntry, load: Load): Promise<{ readonly path: string } & Pick<InputFile, 'part'>>;
}

export interface FileSideContext {
  readonly access: TableAccess;
  readonly sources: LoadSources;
  readonly stored: StoredValues;
  readonly tableState?: TableState;
  /** Those that the table has now. */
  readonly columns: readonly StoredColumn[];
  /** The names of those that are left out of the comparison. */
  readonly ignored: readonly string[];
}

const SMALL_BYTES = 1 << 20;
const SMALL_FILES_AT_ONCE = 8;

/** The table's column for each of a load's. One that the table lacks keeps its own name and type. */
export function storedColumns(
  own: readonly NamedType[],
  { stored, columns }: FileSideContext,
): StoredColumn[] {
  const names = stored.storedNames?.(own) ?? own.map(({ name }) => name);
  const isAlike = (name: string) => (column: NamedType) =>
    !names.includes(column.name) && normalizeName(column.name) === normalizeName(name);
  return names.map(
    (name, i) =>
      columns.find((column) => column.name === name) ??
      columns.find(isAlike(name)) ?? { name, type: own[i].type },
  );
}

/** Loads that can share one opening of their file: those of a grown file with one schema, and those that restored rows. */
function groupLoads(loads: readonly LoadState[]): LoadState[][] {
  const groups = new Map<string, LoadState[]>();
  for (const state of loads) {
    const { id, continues, restores, schema, definition } = state.load;
    const before = groups.get((continues ?? restores)?.load ?? '');
    const joins =
      before && (restores ?? (before[0].load.schema === schema && before[0].load.definition === definition));
    groups
      .set(id, joins ? before : [])
      .get(id)
      ?.push(state);
  }
  return [...new Set(groups.values())];
}

/** The expected side of a comparison. */
export class FileSide {
  /** The table's columns that any load has. */
  readonly columns: Map<string, StoredColumn> = new Map();
  readonly #context: FileSideContext;
  readonly #matching: Matching;
  readonly #groups: readonly LoadState[][];
  readonly #columnSets = new Map<string, ReadonlySet<number>>();

  constructor(loads: readonly LoadState[], matching: Matching, context: FileSideContext) {
    this.#context = context;
    this.#matching = matching;
    this.#groups = groupLoads(loads.filter(({ uncompared }) => !uncompared));
  }

  /** Makes a record of each row that the loads should have put in the table. It marks those that cannot be compared. */
  async read(spill: RecordSpill): Promise<void> {
    const queue = new PQueue({ concurrency: SMALL_FILES_AT_ONCE });
    const isSmall = (group: readonly LoadState[]): boolean =>
      group.every(({ load }) => plainBytes(load).bytes <= SMALL_BYTES && !load.keys && !load.mode);
    const small = this.#groups.filter(isSmall).map((group) => queue.add(() => this.#readGroup(group, spill)));
    for (const outcome of await Promise.allSettled(small))
      if (outcome.status === 'rejected') throw outcome.reason;
    for (const group of this.#groups) if (!isSmall(group)) await this.#readGroup(group, spill);
  }

  /** Some rows of one load, with their values. */
  show(state: LoadState, rows: readonly number[]): Promise<ShownRow[]> {
    return this.#withReader(
      this.#groups.find((group) => group.includes(state)) ?? [state],
      async (reader) => {
        const found: ShownRow[] = [];
        const encoding = { ...this.#encoding(state, reader, {}), shown: rows };
        const write = ({ bytes }: Batch): Promise<void> =>
          Promise.resolve(void found.push(...(deserialize(bytes) as ShownRow[])));
        await reader.read(state, {}, { encoding, write }, Float64Array.from(rows).sort());
        return found;
      },
    );
  }

  async #readGroup(group: readonly LoadState[], spill: RecordSpill): Promise<void> {
    try {
      this.#context.access.signal.throwIfAborted();
      await this.#withReader(group, async (reader) => {
        for (const state of group) await this.#readLoad(state, reader, spill);
      });
    } catch (error) {
      this.#context.access.signal.throwIfAborted();
      const isFilesFault =
        error instanceof TriplineError && !(error instanceof SpillError || error instanceof RunStoppedError);
      if (!(error instanceof Uncomparable) && !isFilesFault) throw error;
      const cause = error instanceof Uncomparable ? error.kind : 'unreadable';
      for (const state of group) state.uncompared = { cause, reason: messageOf(error) };
    }
  }

  async #withReader<T>(group: readonly LoadState[], use: (reader: LoadReader) => Promise<T>): Promise<T> {
    const { access, sources, tableState } = this.#context;
    const last = group.findLast(({ load }) => !load.restores) ?? group[0];
    const fetched = await sources.fetch(last.entry, last.load);
    const job: Job = { ...access, ...(await sources.configOf(last.load)), tableState };
    const loaded = plainBytes(last.load);
    const file = { part: fetched.part, month: last.entry.month } as InputFile;
    const hashed = await hashFile(
      file,
      { kind: 'ready', path: fetched.path },
      [{ bytes: loaded.bytes }],
      job,
    );
    if (hashed.kind !== 'ready')
      throw new Uncomparable('unreadable', hashed.kind === 'failed' ? messageOf(hashed.error) : hashed.kind);
    const now = hashed.plain ?? hashed.fingerprint;
    const isWhole = now.sha256 === loaded.sha256 || hashed.fingerprint.sha256 === last.load.sha256;
    const changed = new Uncomparable('changed', 'it has changed since it was loaded.');
    if (!isWhole && !now.prefixes.includes(loaded.sha256)) throw changed;
    const source: SourceFile = { ...fetched, prefixBytes: isWhole ? undefined : loaded.bytes };
    const reader = await LoadReader.open(last, source, job);
    try {
      const result = await use(reader);
      if (await hashed.fingerprint.hasChanged()) throw changed;
      return result;
    } finally {
      await reader.close();
    }
  }

  async #readLoad(state: LoadState, reader: LoadReader, spill: RecordSpill): Promise<void> {
    const { load, merge } = state;
    const columns = storedColumns(reader.columns, this.#context);
    for (const column of columns) this.columns.set(column.name, column);
    if (this.#matching.key) state.written = await this.#writtenBy(reader, columns);
    for (const isThorough of [false, true]) {
      state.attempt++;
      const leftOut = await reader.findLeftOut(state, this.#context.stored, isThorough);
      let hasMadeIds = false;
      const write = ({ bytes, label }: Batch): Promise<void> => {
        hasMadeIds ||= label === MADE_IDS;
        return Promise.resolve(spill.add(new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)));
      };
      const { loaded } = await reader.read(state, leftOut, {
        encoding: this.#encoding(state, reader, leftOut),
        write,
      });
      // A merge also counts as superseded the rows that lost to the table's.
      const lost = merge ? (load.rejected[SUPERSEDED_RULE] ?? 0) : 0;
      const fits = loaded >= load.loaded && loaded <= load.loaded + lost;
      if (fits && (isThorough || !hasMadeIds)) return;
      if (isThorough)
        throw new Uncomparable('unreadable', `it now gives ${loaded} rows, and its load had ${load.loaded}.`);
    }
  }

  async #writtenBy(reader: LoadReader, columns: readonly StoredColumn[]): Promise<ReadonlySet<number>> {
    const own = reader.columns.map(({ name }) => name);
    const names = ((await reader.mergedNames()) ?? own).map((name) =>
      own.includes(name) ? columns[own.indexOf(name)].name : name,
    );
    const codes = this.#columnSets.get(JSON.stringify(names)) ?? new Set(names.map(nameCode));
    this.#columnSets.set(JSON.stringify(names), codes);
    return codes;
  }

  #encoding(
    { index, attempt, load, merge }: LoadState,
    reader: LoadReader,
    { refused = new Float64Array() }: LeftOut,
  ): FileEncoding {
    const { stored, ignored } = this.#context;
    const matching = this.#matching;
    return {
      codec: 'verify',
      conversions: stored.conversions,
      matching,
      stored: storedColumns(reader.columns, this.#context).map((column) =>
        ignored.includes(column.name) ? null : column,
      ),
      load: index,
      attempt,
      loadId:
        !merge && matching.idColumn !== undefined && matching.key?.join() === matching.idColumn
          ? load.id
          : undefined,
      refused: [...refused],
    };
  }
}
