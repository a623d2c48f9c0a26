import { UnfitRowsError, faultCheck, type CellCheck, type UnfitRow } from './bad-cells.ts';
import { toTableType, type FoundColumn } from './passthrough/to-table-type.ts';
import { conformer, type Conformer } from './conform/conform.ts';
import type { DataType } from './data-type.ts';
import { KEY_MISSING_RULE, ruleNames, type BoundTable } from './definition.ts';
import { lacksId } from './documents.ts';
import { missingKeyCheck, type KeyCheck } from './missing-keys.ts';
import { TriplineError } from './errors.ts';
import { Program } from './program.ts';
import { RejectCollector, type RejectedRows } from './rejected-rows.ts';
import { NULL_COLUMN, cellText, isNullAt, type SourceColumn } from './source-column.ts';
import { parseTime } from './text/times.ts';
import { CHUNK_ROWS, createVector, numbersOf, type Vector } from './vector.ts';

/** Where the rows of a text file came from. */
export interface Lines {
  /** The line on which each row begins. */
  readonly numbers: Float64Array;
  /** For a line that could not be split into its fields: why, and its text. */
  readonly faults: SourceColumn;
}

/** Which rows to drop or keep, apart from the rules. Rows are given by their numbers in the file, ascending. */
export interface RowFilter {
  /** Rows to reject as duplicates. */
  readonly duplicates?: readonly number[];
  /** Rows that lose a merge. They are counted, and not collected. */
  readonly superseded?: readonly number[];
  /** If given, only these rows are kept. */
  readonly only?: readonly number[];
  /** Rejected rows are not collected. */
  readonly isQuiet?: boolean;
}

/**
 * With `isQuiet`, every table has this extra column: each row's number in its file. No declared column can have the
 * name.
 */
export const ROW_NUMBER = '\0row';

/** Some rows of a file. Null stands for a column that the file lacks. */
export interface SliceInput {
  readonly rows: number;
  /** The number in the file, from 1, of its first row. */
  readonly firstRow: number;
  /** One for each of the table's columns, and one for each of its passthrough columns. */
  readonly columns: readonly (FoundColumn | null)[];
  readonly passthrough: readonly (FoundColumn | null)[];
  readonly documents?: SourceColumn;
  readonly lines?: Lines;
  readonly rowFilter?: RowFilter;
}

/** Some rows of the output. The vectors are reused, so a chunk is valid until the next is made. */
export interface Chunk {
  /** The table's passthrough columns, for the whole slice. Position 0 of the chunk is their row `start`. */
  readonly passthrough: readonly SourceColumn[];
  /** For a table of `documents`: the slice's rows, as BSON. */
  readonly documents?: SourceColumn;
  readonly start: number;
  /** One for each of the table's fields. They hold rejected rows too. */
  readonly fields: readonly Vector[];
  /** For a table that has a `partitionTime`, its values. */
  readonly partitionTimes?: Float64Array;
  /** For a text file: the line on which each of the slice's rows begins. */
  readonly lines?: Float64Array;
  /** The positions, ascending, of the rows that passed every rule. */
  readonly kept: Int32Array;
  /** The number in the file, from 1, of the row at position 0. */
  readonly firstRow: number;
}

const KEPT = -1;
const SUPERSEDED = -2;
const DETAIL_LENGTH = 200;

function applyRule(keeps: Float64Array, rule: number, verdicts: Int32Array, rows: number): void {
  for (let i = 0; i < rows; i++) if (keeps[i] !== 1 && verdicts[i] === KEPT) verdicts[i] = rule;
}

/** Calls back with the position of each listed row in a chunk. Chunks must come in order. */
function listWalker(
  list: readonly number[] = [],
): (firstRow: number, rows: number, found: (at: number) => void) => void {
  let next = 0;
  return (firstRow, rows, found) => {
    for (; next < list.length && list[next] < firstRow + rows; next++) found(list[next] - firstRow);
  };
}

function countFrom(first: number, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = first + i;
}

/** Sorts positions into kept and dropped, and returns how many are kept. */
function partition(verdicts: Int32Array, rows: number, kept: Int32Array, dropped: Int32Array): number {
  let count = 0;
  for (let i = 0; i < rows; i++) {
    if (verdicts[i] === KEPT) kept[count++] = i;
    else dropped[i - count] = i;
  }
  return count;
}

/** Runs a table's definition over one slice of a file: conform, rules, derive. */
export class Transform {
  readonly #rejected: RejectCollector;
  readonly #table: BoundTable;
  readonly #input: SliceInput;
  readonly #passthrough: readonly SourceColumn[];
  /** The columns that have cells which reject their rows. */
  readonly #faulty: readonly { name: string; check: CellCheck }[];
  readonly #columns: readonly Vector[];
  readonly #conformers: readonly (Conformer | null)[];
  readonly #program: Program;
  readonly #rules: readonly Float64Array[];
  readonly #fields: readonly Vector[];
  readonly #partitionTimes?: Float64Array;
  readonly #rowNumbers = createVector('int64');
  readonly #duplicates: ReturnType<typeof listWalker>;
  readonly #superseded: ReturnType<typeof listWalker>;
  readonly #keyCheck?: KeyCheck;
  readonly #only: ReturnType<typeof listWalker>;
  readonly #verdicts = new Int32Array(CHUNK_ROWS);
  readonly #kept = new Int32Array(CHUNK_ROWS);
  readonly #dropped = new Int32Array(CHUNK_ROWS);

  constructor(table: BoundTable, input: SliceInput) {
    this.#table = table;
    this.#input = input;
    this.#passthrough = table.passthrough.map((column, i) =>
      toTableType(input.passthrough[i], column, input.rows),
    );
    this.#faulty = [
      ...table.passthrough.flatMap(({ name }, i) => [
        { name, column: input.passthrough[i]?.column },
        { name, column: this.#passthrough[i] },
      ]),
      ...table.columns.map(({ name, type }, i) => ({
        name,
        // As any other type, such a cell fails to parse.
        column: type === 'string' ? input.columns[i]?.column : undefined,
      })),
    ].flatMap(({ name, column = NULL_COLUMN }) => {
      const check = faultCheck(column);
      return check ? { name, check } : [];
    });
    this.#columns = table.columns.map(({ type }, i) =>
      Object.assign(createVector(type), { isAllNull: (input.columns[i]?.column.kind ?? 'null') === 'null' }),
    );
    this.#conformers = input.columns.map(
      (found, i) => found && conformer(found.column, table.columns[i], found.reading ?? {}, this.#columns[i]),
    );
    const columns = new Map(table.columns.map(({ name }, i) => [name, this.#columns[i]]));
    columns.set(ROW_NUMBER, this.#rowNumbers);
    this.#program = new Program(columns, table.references);
    this.#rules = table.rules.map(({ keeps }) => numbersOf(this.#program.compile(keeps, 'boolean')));
    this.#fields = table.fields.map(({ value, type }) => this.#program.compile(value, type));
    this.#partitionTimes =
      table.partitionTime && numbersOf(this.#program.compile(table.partitionTime, 'timestamp'));
    this.#duplicates = listWalker(input.rowFilter?.duplicates);
    this.#superseded = listWalker(input.rowFilter?.superseded);
    this.#keyCheck = missingKeyCheck(table, this.#passthrough, this.#fields);
    this.#only = listWalker(input.rowFilter?.only);
    this.#rejected = new RejectCollector(table);
  }

  /** The rows that were rejected in the chunks so far. */
  get rejected(): RejectedRows {
    return this.#rejected.finish();
  }

  /**
   * Transforms the next `CHUNK_ROWS` rows, or all that are left, from the slice's row `start`. If `encode` throws an
   * `UnfitRowsError`, those rows are rejected, and it is called again with the rest.
   */
  chunk(start: number, encode?: (chunk: Chunk) => void): Chunk {
    const rows = Math.min(CHUNK_ROWS, this.#input.rows - start);
    const verdicts = this.#verdicts.fill(KEPT);
    const details = this.#conform(start, rows);
    for (const at of details.keys()) verdicts[at] = 0;
    const firstRow = this.#input.firstRow + start;
    const { rowFilter } = this.#input;
    if (rowFilter?.isQuiet) countFrom(firstRow, numbersOf(this.#rowNumbers));
    this.#program.run(rows);
    this.#rules.forEach((keeps, i) => applyRule(keeps, i + 1, verdicts, rows));
    this.#duplicates(firstRow, rows, (at) => (verdicts[at] = this.#rules.length + 1));
    if (rowFilter?.only) verdicts.fill(0);
    this.#only(firstRow, rows, (at) => (verdicts[at] = KEPT));

    const reject = ({ position, cause }: UnfitRow): void => {
      // The search for duplicates has counted this row in, and may have rejected others in its favour.
      if (this.#table.distinct) throw cannotReject(firstRow + position, cause);
      verdicts[position] = 0;
      details.set(position, cause);
    };
    this.#faultyRows(start, rows).forEach(reject);
    if (this.#keyCheck) this.#applyKey(this.#keyCheck, start, rows, details);
    for (;;) {
      const kept = partition(verdicts, rows, this.#kept, this.#dropped);
      const chunk = {
        passthrough: this.#passthrough,
        start,
        documents: this.#input.documents,
        lines: this.#input.lines?.numbers,
        fields: this.#fields,
        partitionTimes: this.#partitionTimes,
        kept: this.#kept.subarray(0, kept),
        firstRow,
      };
      try {
        encode?.(chunk);
      } catch (error) {
        if (!(error instanceof UnfitRowsError) || (rowFilter?.isQuiet && !this.#table.merge)) throw error;
        for (const { position, column, cause } of error.rows)
          reject({ position, cause: column === undefined ? cause : `in column "${column}", ${cause}` });
        continue;
      }
      const why = { firstRow, verdicts, details, lines: this.#input.lines?.numbers.subarray(start) };
      const dropped = this.#dropped.subarray(0, rows - kept);
      const collected = this.#keyCheck ? dropped.filter((at) => verdicts[at] !== SUPERSEDED) : dropped;
      if (!rowFilter?.isQuiet)
        this.#rejected.add(this.#columns, collected, why, dropped.length - collected.length);
      return chunk;
    }
  }

  #applyKey(check: KeyCheck, start: number, rows: number, details: Map<number, string>): void {
    const verdicts = this.#verdicts;
    const rule = ruleNames(this.#table).lastIndexOf(KEY_MISSING_RULE);
    check(start, rows, (at, column) => {
      if (verdicts[at] !== KEPT) return;
      verdicts[at] = rule;
      details.set(at, `${column} is null`);
    });
    const { documents, passthrough } = this.#table;
    const ids = documents && this.#passthrough[passthrough.findIndex(({ name }) => name === '_id')];
    this.#superseded(this.#input.firstRow + start, rows, (at) => {
      // Documents with no `_id` may be equal, but none replaces another.
      if (verdicts[at] === KEPT && !(ids && lacksId(ids, start + at))) verdicts[at] = SUPERSEDED;
    });
  }

  /** The rows that have passed the rules, and hold a cell that the reader or a cast found at fault. */
  #faultyRows(start: number, rows: number): UnfitRow[] {
    const found: UnfitRow[] = [];
    for (let position = 0; position < rows && this.#faulty.length > 0; position++) {
      if (this.#verdicts[position] !== KEPT) continue;
      const faulty = this.#faulty.find(({ check }) => check(start + position));
      if (!faulty) continue;
      const fault = faulty.check(start + position);
      const at = this.#table.passthrough.findIndex(({ name }) => name === faulty.name);
      const source = this.#input.passthrough[at];
      if (source?.isStrict) {
        const text = cellText(source.column, source.column.offset + start + position);
        throw new TriplineError(
          `in row ${this.#input.firstRow + start + position}, column "${faulty.name}" ${fault}. Nothing of the file is ` +
            `loaded. ${adviceForCompared(text, this.#table.passthrough[at].type)}`,
        );
      }
      found.push({ position, cause: `${faulty.name} ${fault}` });
    }
    return found;
  }

  /**
   * Converts the columns to the table's types. Returns a description of each unreadable cell, by its row's position.
   */
  #conform(start: number, rows: number): Map<number, string> {
    const details = lineFaults(this.#input.lines?.faults ?? NULL_COLUMN, start, rows);
    this.#input.columns.forEach((found, index) => {
      if (!found) return;
      this.#conformers[index]?.(start, rows, (at) => {
        const { name, type, lenient } = this.#table.columns[index];
        if (lenient || details.has(at)) return;
        const text = cellText(found.column, found.column.offset + start + at).slice(0, DETAIL_LENGTH);
        details.set(at, `${name} holds ${JSON.stringify(text)}, which is not a valid ${type}`);
      });
    });
    return details;
  }
}

/** For a cell of a merge's key or order that is not of the column's type. */
function adviceForCompared(text: string, type: DataType): string {
  const time = parseTime(text.trim());
  return time && type.kind === 'timestamp' && type.zoned !== (time.zoneMinutes !== undefined)
    ? "Only some of the column's times have a zone, so they cannot be compared for --key or --order-by. Give all of " +
        'them an offset, or none.'
    : 'Mend the value.';
}

function cannotReject(row: number, cause: string): TriplineError {
  return new TriplineError(
    `row ${row} cannot be loaded: ${cause}. A pipeline that removes duplicates cannot leave out only that row. ` +
      'Mend it, or reject it with a rule.',
  );
}

function lineFaults(faults: SourceColumn, start: number, rows: number): Map<number, string> {
  const found = new Map<number, string>();
  for (let i = 0, at = faults.offset + start; i < rows && faults.kind !== 'null'; i++, at++) {
    if (!isNullAt(faults, at)) found.set(i, cellText(faults, at));
  }
  return found;
}
