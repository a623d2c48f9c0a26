// Runs in a thread: takes the rows of a scan, and makes records of them or picks out some to show.
import { isNullAt, type NamedType } from '@tripline/core';
import { BSON_TAG, encodeName, hasName } from '@tripline/core/bson';
import type { Sink, SinkSpec } from '../scan/contract.ts';
import { ColumnRows, type StoredColumn } from './column-rows.ts';
import type { Conversions } from './contract.ts';
import { StoredDocuments } from './document-rows.ts';
import { Cells, RecordWriter, type Matching, type Rows } from './records.ts';
import type { Value } from './values/value.ts';

/** A file's row that the table lacks, and may have with other values. */
export interface SoughtRow {
  readonly cells: Int32Array;
  /** Where the table tells: its load, and its number there. */
  readonly load?: number;
  readonly row?: number;
}

export interface Search {
  /** The digests of rows to show. */
  readonly shown: readonly number[];
  readonly sought: readonly SoughtRow[];
  /** The digests of the rows that no file has. Absent where there are too many, so that any row may be one. */
  readonly unmatched?: ReadonlySet<number>;
}

export interface FoundRow {
  readonly digest: number;
  readonly values: ReadonlyMap<string, Value>;
  /** Which sought row it is like, and in how many cells. */
  readonly like?: { readonly sought: number; readonly score: number };
}

export interface TableRows {
  readonly records: Int32Array;
  readonly found: readonly FoundRow[];
}

export interface TableSinkSpec extends SinkSpec<TableRows> {
  readonly sink: 'verify';
  readonly conversions: Conversions;
  readonly matching: Matching;
  readonly columns: readonly StoredColumn[];
  readonly loadColumn?: string;
  readonly loadIds: readonly string[];
  readonly search?: Search;
}

const ID = encodeName('_id');
/** Two sought rows may be most like the same one. */
const CANDIDATES = 3;

/** Each cell that only one of the two has, as for a null, differs too. */
function likeness(sought: ReadonlyMap<number, number>, { words, length }: Cells): number {
  let [same, added] = [0, 0];
  for (let at = 0; at < length; at += 3) {
    const low = sought.get(words[at]);
    if (low === undefined) added++;
    else if (low === words[at + 1]) same++;
  }
  return same / Math.max(1, sought.size + added);
}

function searcher(
  { shown, sought, unmatched }: Search,
  matching: Matching,
): { look: RecordWriter['add']; finish(): FoundRow[] } {
  const cells = new Cells(matching);
  const waiting = new Set(shown);
  const found: FoundRow[] = [];
  const best = sought.map((): Required<FoundRow>[] => []);
  const lows = sought.map(
    ({ cells: words }) =>
      new Map(Array.from({ length: words.length / 3 }, (_, i) => [words[3 * i], words[3 * i + 1]])),
  );
  return {
    look(rows, row, load, number) {
      cells.read(rows, row);
      const digest = cells.number;
      if (waiting.delete(digest)) found.push({ digest, values: rows.values(row) });
      if (unmatched?.has(digest) === false) return;
      sought.forEach((one, i) => {
        if ((one.load ?? load) !== load || (one.row ?? number) !== number) return;
        const score = one.row === undefined ? likeness(lows[i], cells) : 1;
        if (score === 0 || score <= (best[i].at(CANDIDATES - 1)?.like.score ?? 0)) return;
        const candidates = [...best[i], { digest, values: rows.values(row), like: { sought: i, score } }];
        best[i] = candidates.sort((a, b) => b.like.score - a.like.score).slice(0, CANDIDATES);
      });
    },
    finish: () => [...found, ...best.flat()],
  };
}

export function tableSink(spec: TableSinkSpec, scanned: readonly NamedType[]): Sink<TableRows> {
  const { conversions, matching, loadColumn } = spec;
  const loads = new Map(spec.loadIds.map((id, i) => [BigInt(`0x${id}`), i]));
  const records = new RecordWriter(matching);
  const search = spec.search && searcher(spec.search, matching);
  const take = search?.look ?? records.add.bind(records);
  return {
    append({ rows: count, columns }) {
      const given = scanned.flatMap(({ name, type }, i) => {
        const stored = spec.columns.find((column) => column.name === name);
        return stored ? { column: columns[i], type, stored } : [];
      });
      const rows: Rows = new ColumnRows(given, conversions);
      const ids = columns.find((_, i) => scanned[i].name === loadColumn);
      for (let row = 0; row < count; row++) {
        const hasLoad = ids?.kind === 'integer' && !isNullAt(ids, ids.offset + row);
        take(rows, row, hasLoad ? (loads.get(BigInt(ids.values[ids.offset + row])) ?? -1) : -1, 0);
      }
    },
    appendDocuments({ documents: { bytes, starts } }) {
      const rows = new StoredDocuments(bytes, starts);
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      for (let row = 0; row < starts.length; row++) {
        // The server keeps `_id` first. Tripline's has 7 bytes of load, and 5 of row, whose top bit a merge sets.
        const [element, id] = [starts[row] + 4, starts[row] + 9];
        const isOwn =
          bytes[element] === BSON_TAG.objectId && hasName(bytes, element, ID) && bytes[id + 7] < 0x80;
        const load = isOwn ? (loads.get(view.getBigUint64(id) >> 8n) ?? -1) : -1;
        take(rows, row, load, load < 0 ? 0 : bytes[id + 7] * 2 ** 32 + view.getUint32(id + 8));
      }
    },
    finish: () => ({ records: records.finish(), found: search?.finish() ?? [] }),
  };
}
