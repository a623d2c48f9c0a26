import { declaredEncoding } from '../text/encoding.ts';
import { skipValue } from './syntax.ts';

/** A value that stays open is JSON's if it begins so. Names in single quotes or none are then refused with a cause. */
const OBJECT_START =
  /^(\[\s*)*\{\s*("[^"\n]*"\s*:|[\r\n]\s*["'\w$]|('[^'\n]*'|[A-Za-z_$]\w*)\s*:.*\}[\s,\]]*$)/;
/** What Python prints of a list of dicts, or of one whose line is longer than the head. */
const PYTHON_START = /^(\[\s*\{\s*'[^']*'\s*:|\{'[^']*':[^\r\n]{400})/;
const OBJECT_LINE = /^\{\s*"[^"]*"\s*:/;
/** One such word above lines of JSON is the header of a CSV, as psql writes it. */
export const ONE_WORD: RegExp = /^"?[A-Za-z_][\w.]*"?$/;
/** A shorter head is the whole file. */
const MIN_CUT_HEAD_BYTES = 512;

/** The head with one character for each code unit, and no byte-order mark. Only ASCII matters here. */
function headText(head: Buffer): string {
  const encoding = declaredEncoding(head, undefined) ?? 'utf-8';
  const width = encoding === 'utf-8' ? 1 : encoding.startsWith('utf-16') ? 2 : 4;
  const cut = head.subarray(0, MIN_CUT_HEAD_BYTES * width);
  const read = (at: number): number =>
    encoding.endsWith('be') ? cut.readUIntBE(at, width) : cut.readUIntLE(at, width);
  const text =
    width === 1
      ? cut.toString('latin1')
      : String.fromCharCode(
          ...Array.from({ length: Math.floor(cut.length / width) }, (_, i) =>
            Math.min(read(i * width), 0xff),
          ),
        );
  // eslint-disable-next-line no-control-regex -- RFC 7464 puts a record separator before each document
  return text.replace(/^(\xef\xbb\xbf|\xff)?[ \t\r\n\x1e]*/, '');
}

const endOfValue = (text: string): number => skipValue(Buffer.from(text, 'latin1'), 0);

/** JSON Lines whose first line is broken, as when a log was cut. */
function hasBrokenFirstLine(text: string, isCut: boolean): boolean {
  const [first, ...lines] = text.split(/[\r\n]+/).filter(Boolean);
  if (lines.length === 0 || ONE_WORD.test(first)) return false;
  return lines.every((line, i) => {
    if (!isCut || i < lines.length - 1)
      return OBJECT_LINE.test(line) && endOfValue(line) === line.trimEnd().length;
    return i > 0 || (OBJECT_LINE.test(line) && /^[{[]|\}$/.test(first));
  });
}

/** Whether a file that begins so is JSON, and not a CSV whose first cell begins with a bracket. */
export function looksLikeJson(head: Buffer): boolean {
  const text = headText(head);
  const isCut = head.length >= MIN_CUT_HEAD_BYTES;
  if (!/^[{[]/.test(text)) return text.includes('{') && hasBrokenFirstLine(text, isCut);
  const end = endOfValue(text);
  if (end < 0) {
    const firstLine = text.split(/[\r\n]/, 1)[0];
    return (
      ~end >= text.length ||
      OBJECT_START.test(text) ||
      OBJECT_START.test(firstLine) ||
      PYTHON_START.test(text) ||
      hasBrokenFirstLine(text, isCut)
    );
  }
  const rest = text.slice(end);
  // A delimiter and another cell follow a first cell that holds JSON.
  if (/^ *[,;|\t] *[^\s{]/.test(rest) && !/[\r\n]/.test(text.slice(0, end))) return false;
  return OBJECT_START.test(text) || /^[ \t]*($|[\r\n{[])/.test(rest);
}

/** Whether the documents are the items of an array. A list on the first of many JSON Lines is only a bad row. */
export function isArrayOfDocuments(head: Buffer): boolean {
  const text = headText(head);
  if (!text.startsWith('[')) return false;
  const end = endOfValue(text);
  if (end < 0)
    return /^\[\s*($|[{[])/.test(text) || !hasBrokenFirstLine(text, head.length >= MIN_CUT_HEAD_BYTES);
  return /[\r\n]/.test(text.slice(0, end)) || !/^\s*\{/.test(text.slice(end));
}
