// Turns the first findings into rows with their values, which takes one more reading of both sides.
import type { RowDifference, ValueDifference } from './contract.ts';
import type { ShownRow } from './file-encoder.ts';
import type { FileSide } from './file-side.ts';
import { MAX_SHOWN, type DifferingRow, type Findings } from './findings.ts';
import type { LoadState } from './loads.ts';
import type { FoundRow, Search } from './table-sink.ts';
import { digestOfValue, nameCode } from './values/digest.ts';
import { NULL, showValue, type Value } from './values/value.ts';

type Values = ReadonlyMap<string, Value>;

export interface Naming {
  readonly loads: readonly LoadState[];
  readonly files: FileSide;
  readonly isBson: boolean;
  /** Each row of the table has its load's id. */
  readonly hasLoadIds: boolean;
  search(search: Search): Promise<FoundRow[]>;
}

const MAX_LENGTH = 200;

/** A long value is cut around the place where it parts from the other. */
function excerpts(texts: readonly (string | null)[]): (string | null)[] {
  const [a, b] = texts;
  let same = 0;
  while (a && b && same < a.length && a[same] === b[same]) same++;
  const start = same < MAX_LENGTH - 20 ? 0 : same - 40;
  const cut = (text: string): string =>
    (start > 0 ? '…' : '') +
    text.slice(start, start + MAX_LENGTH) +
    (text.length > start + MAX_LENGTH ? '…' : '');
  return texts.map((text) => text && cut(text));
}

function difference(column: string, values: readonly (Value | undefined)[]): ValueDifference {
  const show = (withTypes: boolean): (string | null)[] =>
    values.map((value) => (value ? showValue(value, withTypes) : null));
  const plain = show(false);
  const [inFile, inTable] = excerpts(plain[0] === plain[1] ? show(true) : plain);
  return { column, inFile, inTable };
}

function changedColumns(
  inFile: Values,
  inTable: Values,
  isBson: boolean,
  codes?: readonly number[],
): ValueDifference[] {
  const lacking = isBson ? undefined : NULL;
  return [...new Set([...inFile.keys(), ...inTable.keys()])].flatMap((name) => {
    const values = [inFile.get(name) ?? lacking, inTable.get(name) ?? lacking];
    const [a, b] = values.map((value) => value && digestOfValue(value));
    const differs = codes ? codes.includes(nameCode(name)) : a !== b && !(isBson && name === '_id');
    return differs ? difference(name, values) : [];
  });
}

async function showFileRows(
  rows: readonly DifferingRow[],
  { loads, files }: Naming,
): Promise<(ShownRow | undefined)[]> {
  const shown = new Map<number, ShownRow[]>();
  for (const load of new Set(rows.map((row) => row.load)))
    shown.set(
      load,
      await files.show(
        loads[load],
        rows.filter((row) => row.load === load).map(({ row }) => row),
      ),
    );
  return rows.map(({ load, row }) => shown.get(load)?.find((one) => one.row === row));
}

export async function nameRows(
  { rows, extra, unmatched, ownUnmatched, differing }: Findings,
  naming: Naming,
): Promise<RowDifference[]> {
  const { loads, isBson, hasLoadIds } = naming;
  if (rows.length + extra.length === 0) return [];
  const inFiles = await showFileRows(rows, naming);
  const lost = [...rows.keys()].filter((i) => !rows[i].found && !rows[i].isMissing && inFiles[i]);
  const found = await naming.search({
    shown: [...extra, ...rows.flatMap((row) => row.found ?? [])].map(({ digest }) => digest),
    unmatched,
    sought: lost.map((i) => {
      const { ownsRows, isNumbered, index } = loads[rows[i].load];
      const place = ownsRows && hasLoadIds ? { load: index, row: isNumbered ? rows[i].row : undefined } : {};
      return { cells: (inFiles[i] as ShownRow).cells, ...place };
    }),
  });
  // The likest pairs first. With few cells in common, one row is missing and the other is extra.
  const partners = new Map<number, FoundRow>();
  const taken = new Set<number>();
  for (const candidate of found) {
    const { like, digest } = candidate;
    if (!like || like.score < 1 / 3 || partners.has(lost[like.sought]) || (taken.has(digest) && !isBson))
      continue;
    partners.set(lost[like.sought], candidate);
    taken.add(digest);
  }
  const valuesOf = (wanted: number): Values | undefined =>
    found.find(({ digest }) => digest === wanted)?.values;
  const named = rows.map(({ load, row, found: keyed }, i): RowDifference => {
    const { line, values = new Map<string, Value>() } = inFiles[i] ?? {};
    const place = { file: loads[load].entry.filename, row, line };
    const inTable = keyed ? valuesOf(keyed.digest) : partners.get(i)?.values;
    if (inTable)
      return { kind: 'changed', ...place, columns: changedColumns(values, inTable, isBson, keyed?.columns) };
    return {
      kind: 'missing',
      ...place,
      columns: [...values].map(([name, value]) => difference(name, [value, undefined])),
    };
  });
  // While some differing rows are not named, an unmatched row may be one of those.
  const isExtra = ({ digest, isDoubled }: (typeof extra)[number]): boolean =>
    isDoubled || (!taken.has(digest) && (differing === rows.length || ownUnmatched > 2 * differing));
  const extras = extra
    .filter(isExtra)
    .slice(0, MAX_SHOWN)
    .map(({ digest, load }): RowDifference => ({
      kind: 'extra',
      file: loads[load].entry.filename,
      columns: [...(valuesOf(digest) ?? [])].map(([name, value]) => difference(name, [undefined, value])),
    }));
  return [...named, ...extras];
}
