import { unwrapCommand } from './document-index.ts';
import { SliceDocuments } from './documents.ts';
import { Tape } from './tape.ts';
import type { JsonText } from './text.ts';
import { OPEN_LIST, OPEN_OBJECT } from './tokens.ts';

const ONE_ROW = 'it is one document, so it loads as one row.';

/** The values of a list, or an object's names and values in turn. */
function childrenOf({ nexts }: Tape, value: number): number[] {
  const children: number[] = [];
  for (let child = value + 1; child < nexts[value]; child = nexts[child]) children.push(child);
  return children;
}

/** Each value follows its name. */
function namesOf(tape: Tape, value: number): number[] {
  return tape.firstByte(value) === OPEN_OBJECT ? childrenOf(tape, value).filter((_, i) => i % 2 === 0) : [];
}

function isListOf(tape: Tape, value: number, bracket: number): boolean {
  const items = tape.firstByte(value) === OPEN_LIST ? childrenOf(tape, value) : [];
  return items.length > 0 && items.every((item) => tape.firstByte(item) === bracket);
}

/** The path to the list of objects that has the most bytes. */
function findRecords(tape: Tape, value: number): { path: string[]; bytes: number } | undefined {
  if (isListOf(tape, value, OPEN_OBJECT)) return { path: [], bytes: tape.ends[value] - tape.starts[value] };
  let best: ReturnType<typeof findRecords>;
  for (const name of namesOf(tape, value)) {
    const found = findRecords(tape, name + 1);
    if (found && found.bytes > (best?.bytes ?? 0))
      best = { ...found, path: [tape.text(name), ...found.path] };
  }
  return best;
}

/** The `columns`, `index` and `split` forms of pandas' `to_json`. */
function isDataFrame(tape: Tape, names: readonly number[]): boolean {
  const named = (text: string): number | undefined => names.find((name) => tape.text(name) === text);
  const data = named('data');
  if (data !== undefined && named('columns') !== undefined) return isListOf(tape, data + 1, OPEN_LIST);
  if (names.length === 0 || names.some((name) => tape.firstByte(name + 1) !== OPEN_OBJECT)) return false;
  const areLabels = (keys: readonly number[]): boolean =>
    keys.length > 1 && keys.every((key) => /^\d/.test(tape.text(key)));
  return areLabels(names) || names.every((name) => areLabels(namesOf(tape, name + 1)));
}

/** A warning for a file whose only document seems to wrap the rows that were meant. */
export function wrapperWarning(text: JsonText): string | undefined {
  if (text.rows !== 1) return undefined;
  const [documents, tape] = [new SliceDocuments(), new Tape()];
  const [span] = text.spans();
  documents.open(span);
  documents.next();
  if (documents.isRejected || !tape.read(documents.bytes, documents.start, documents.end)) return undefined;
  const names = namesOf(tape, 0);
  if (isDataFrame(tape, names))
    return `${ONE_ROW} If pandas wrote it, write it again with to_json(orient="records", lines=True).`;
  // An order with its items is a record itself, and a folder may hold thousands.
  if (names.some((name) => /^_?id$/i.test(tape.text(name)))) return undefined;
  const path = findRecords(tape, 0)?.path;
  return (
    path && `${ONE_ROW} To load the items of "${path.join('.')}" as rows, unwrap them: ${unwrapCommand(path)}`
  );
}
