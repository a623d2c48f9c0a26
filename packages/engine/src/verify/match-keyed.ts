// Replays the merges of one key, and compares the row that they leave with the table's.
import type { Findings } from './findings.ts';
import { isCurrent, type LoadState } from './loads.ts';
import type { RecordSpill } from './record-spill.ts';
import { AT, compareOrders, rowOf } from './records.ts';
import { Digest, digestNumber } from './values/digest.ts';
import { NULL } from './values/value.ts';

/** What the ledger cannot account for, and so what a difference may rightly come from. */
export interface Doubts {
  /** A merge that cannot be replayed came after the loads below this index. */
  readonly lastGap: number;
  /** A column that no replayed load wrote may have a value: the row was there before, or the column has a default. */
  readonly hasOtherValues: boolean;
  /** By load: how many of its rows lost to rows that no replayed load wrote. */
  readonly outranked: number[];
}

export interface Replay {
  readonly loads: readonly LoadState[];
  /** By load: the index of its order among the matching's, or -1. */
  readonly orders: readonly number[];
  readonly orderCodes: readonly number[];
  /** No key should be in the table twice. */
  readonly isUnique: boolean;
  readonly doubts: Doubts;
  /** By load: how many of its rows the replay has inserted, and how many it has inserted or updated. */
  readonly inserted: number[];
  readonly applied: number[];
}

/** The records that made one row, the last first. */
type History = number[];

const digest = new Digest();

class KeyedPart {
  readonly #words: Int32Array;
  readonly #replay: Replay;
  readonly #findings: Findings;

  constructor(words: Int32Array, replay: Replay, findings: Findings) {
    this.#words = words;
    this.#replay = replay;
    this.#findings = findings;
  }

  match(inFiles: number[], inTable: number[]): void {
    const findings = this.#findings;
    const rows = this.#replayed(inFiles);
    const [open, free] =
      rows.length === 1 && inTable.length === 1 ? [rows, inTable] : this.#withoutEqual(rows, inTable);
    const isKeyed = this.#replay.isUnique && rows.length > 0 && this.#words[rows[0][0] + AT.hasKey] === 1;
    open.forEach((history, i) => {
      if (i < free.length) this.#compare(history, free[i]);
      else findings.addDiffering({ ...this.#rowOf(history[0]), isMissing: isKeyed });
    });
    for (const record of free.slice(open.length)) {
      const load = this.#replay.loads[this.#words[record + AT.load]] as LoadState | undefined;
      if (load?.ownsRows && load.uncompared) continue;
      if (isKeyed) findings.addDoubled(this.#digestOf(record), this.#words[rows[0][0] + AT.load]);
      else findings.addUnmatched(this.#digestOf(record), load?.ownsRows ? load.index : -1);
    }
  }

  #replayed(records: number[]): History[] {
    const words = this.#words;
    const { orders, inserted, applied } = this.#replay;
    const rows: History[] = [];
    records.sort((a, b) => words[a + AT.load] - words[b + AT.load] || rowOf(words, a) - rowOf(words, b));
    for (const record of records) {
      const { index, merge } = this.#loadOf(record);
      const history = merge && rows.at(0);
      if (history && orders[index] >= 0 && this.#isOutranked(record, history)) continue;
      if (history) history.unshift(record);
      else rows.push([record]);
      inserted[index] += history ? 0 : 1;
      applied[index]++;
    }
    return rows;
  }

  #isOutranked(record: number, history: History): boolean {
    const order = this.#replay.orders[this.#loadOf(record).index];
    const holder = history.find((earlier) =>
      this.#loadOf(earlier).written.has(this.#replay.orderCodes[order]),
    );
    return holder !== undefined && compareOrders(this.#words, holder, record, order) > 0;
  }

  /** Takes out the rows that both sides have, by the cells of the columns that each was given. Wider rows choose first. */
  #withoutEqual(rows: History[], inTable: number[]): [History[], number[]] {
    if (rows.length === 0 || inTable.length === 0) return [rows, inTable];
    const free = new Set(inTable);
    const wanted = new Map<ReadonlySet<number>, Set<number>>();
    for (const [record] of rows) {
      const { written } = this.#loadOf(record);
      wanted.set(written, (wanted.get(written) ?? new Set<number>()).add(this.#sumOf(record, written)));
    }
    // A row of the table that could be a row of several layouts is taken last.
    const claims = new Map(
      inTable.map((record) => [
        record,
        [...wanted].filter(([columns, sums]) => sums.has(this.#sumOf(record, columns))).length,
      ]),
    );
    inTable.sort((a, b) => (claims.get(b) ?? 0) - (claims.get(a) ?? 0));
    const byColumns = new Map<ReadonlySet<number>, Map<number, number[]>>();
    const widthOf = ([record]: History): number => this.#loadOf(record).written.size;
    const open = rows
      .toSorted((a, b) => widthOf(b) - widthOf(a))
      .filter((history) => {
        const { written } = this.#loadOf(history[0]);
        const alike = byColumns.get(written) ?? this.#group(inTable, written);
        byColumns.set(written, alike);
        const candidates = alike.get(this.#sumOf(history[0], written)) ?? [];
        const at = candidates.findLastIndex(
          (record) => free.has(record) && this.#differences(history, record).length === 0,
        );
        if (at < 0) return true;
        free.delete(candidates.splice(at, 1)[0]);
        this.#findings.equal++;
        return false;
      });
    return [open, [...free]];
  }

  #group(records: readonly number[], columns: ReadonlySet<number>): Map<number, number[]> {
    const groups = new Map<number, number[]>();
    for (const record of records) {
      const sum = this.#sumOf(record, columns);
      if (!groups.get(sum)?.push(record)) groups.set(sum, [record]);
    }
    return groups;
  }

  #sumOf(record: number, columns: ReadonlySet<number>): number {
    const words = this.#words;
    let sum = 0;
    for (let at = record + AT.cells; at < this.#cellsEnd(record); at += 3)
      if (columns.has(words[at])) sum ^= words[at + 1];
    return sum;
  }

  #compare(history: History, found: number): void {
    const findings = this.#findings;
    const { doubts, orders } = this.#replay;
    const differences = this.#differences(history, found);
    if (differences.length === 0) return void findings.equal++;
    const { index } = this.#loadOf(history[0]);
    if (
      doubts.outranked[index] > 0 &&
      orders[index] >= 0 &&
      compareOrders(this.#words, found, history[0], orders[index]) > 0
    ) {
      doubts.outranked[index]--;
      return void findings.foreignUnmatched++;
    }
    const isSure = ({ writer }: (typeof differences)[number]): boolean => {
      const { index: own } = this.#loadOf(writer);
      return own >= doubts.lastGap && (writer === history[0] || doubts.outranked[own] === 0);
    };
    const sure = differences.filter(isSure);
    if (sure.length === 0) return void findings.undecided++;
    const { writer } = sure[0];
    const columns = sure.filter((one) => one.writer === writer).map(({ code }) => code);
    findings.addDiffering({ ...this.#rowOf(writer), found: { digest: this.#digestOf(found), columns } });
  }

  /** The columns that differ, each with the record that should have given it its value. */
  #differences(history: History, found: number): { code: number; writer: number }[] {
    const words = this.#words;
    const differences: { code: number; writer: number }[] = [];
    // With the same cells in the last file's row and in the table's, only an earlier file can have more.
    const isSame = this.#digestOf(history[0]) === this.#digestOf(found);
    const writerOf = (code: number): number | undefined =>
      history.find((record) => this.#loadOf(record).written.has(code));
    for (let at = found + AT.cells; !isSame && at < this.#cellsEnd(found); at += 3) {
      const [code, writer] = [words[at], writerOf(words[at])];
      const isRight =
        writer === undefined
          ? this.#replay.doubts.hasOtherValues || this.#isNull(at)
          : this.#hasCell(writer, at);
      if (!isRight) differences.push({ code, writer: writer ?? history[0] });
    }
    for (const writer of isSame ? history.slice(1) : history) {
      for (let at = writer + AT.cells; at < this.#cellsEnd(writer); at += 3) {
        const code = words[at];
        if (
          writerOf(code) === writer &&
          !this.#hasCell(found, at) &&
          !differences.some((one) => one.code === code)
        )
          differences.push({ code, writer });
      }
    }
    return differences;
  }

  #hasCell(record: number, cell: number): boolean {
    const words = this.#words;
    for (let at = record + AT.cells, end = this.#cellsEnd(record); at < end; at += 3)
      if (words[at + 1] === words[cell + 1] && words[at + 2] === words[cell + 2]) return true;
    return false;
  }

  #isNull(cell: number): boolean {
    digest.begin(this.#words[cell]).value(NULL);
    digest.end();
    return digest.low === this.#words[cell + 1] && digest.high === this.#words[cell + 2];
  }

  #cellsEnd(record: number): number {
    return record + AT.cells + 3 * this.#words[record + AT.cellCount];
  }

  #loadOf(record: number): LoadState {
    return this.#replay.loads[this.#words[record + AT.load]];
  }

  #rowOf(record: number): { load: number; row: number } {
    return { load: this.#words[record + AT.load], row: rowOf(this.#words, record) };
  }

  #digestOf(record: number): number {
    return digestNumber(this.#words[record + AT.rowDigest], this.#words[record + AT.rowDigest + 1]);
  }
}

/** Matches one part's rows by their keys. */
export function matchKeyed(
  files: RecordSpill,
  table: RecordSpill,
  part: number,
  replay: Replay,
  findings: Findings,
): void {
  const tableStart = files.wordsIn(part);
  const words = new Int32Array(tableStart + table.wordsIn(part));
  let end = 0;
  for (const side of [files, table])
    for (const block of side.blocks(part)) words.set(block, (end += block.length) - block.length);
  const groups = new Map<number, number[]>();
  const isSameKey = (a: number, b: number): boolean =>
    [AT.digest, AT.digest + 1, AT.moreKey, AT.moreKey + 1].every((at) => words[a + at] === words[b + at]);
  for (let record = 0; record < words.length; record += words[record + AT.length]) {
    if (record < tableStart && !isCurrent(replay.loads, words, record)) continue;
    let slot = words[record + AT.digest + 1] >> 2;
    let group = groups.get(slot);
    while (group && !isSameKey(group[0], record)) group = groups.get(++slot);
    if (group) group.push(record);
    else groups.set(slot, [record]);
  }
  const matcher = new KeyedPart(words, replay, findings);
  for (const group of groups.values())
    matcher.match(
      group.filter((record) => record < tableStart),
      group.filter((record) => record >= tableStart),
    );
}
