import { isUtf8 } from 'node:buffer';
import { MAX_DOCUMENT_DEPTH } from '../limits.ts';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  MINUS,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  isDigit,
  skipNumber,
  skipSpace,
  skipString,
  skipWord,
} from './tokens.ts';

const SHOWN_BYTES = 30;
/** After `new`, the first wrong byte is the `e`, since `n` may begin `null`. */
const SHELL_SYNTAX =
  /^(ew )?(ObjectId|(ISO)?Date|Number[A-Z]\w+|Long|Int32|Double|Decimal128|BinData|UUID|Timestamp|DBRef)\(/;
const TOO_DEEP = `is nested over ${MAX_DOCUMENT_DEPTH} levels deep`;

/** The byte that closes each open object or list. */
const closers = new Uint8Array(MAX_DOCUMENT_DEPTH + 1);
/** What the last value that failed should have had at its wrong byte. */
let expected = '';

function fail(at: number, wanted: string): number {
  expected = wanted;
  return at < 0 ? at : ~at;
}

/** Skips a field's name and its colon. */
function skipName(bytes: Uint8Array, from: number): number {
  if (bytes[from] !== QUOTE) return fail(from, 'a name in double quotes');
  const end = skipString(bytes, from);
  if (end < 0) return fail(end, 'text');
  const colon = skipSpace(bytes, end);
  return bytes[colon] === COLON ? skipSpace(bytes, colon + 1) : fail(colon, 'a colon');
}

/**
 * Skips one value of strict JSON, which lies within `depth` objects and lists. Returns where it ends, or `~position` of
 * its first wrong byte. It does not check that text is UTF-8.
 */
export function skipValue(bytes: Uint8Array, start: number, depth = 0): number {
  let level = depth;
  for (let at = start; ;) {
    const first = bytes[at];
    let isOpen = false;
    if (first === QUOTE) {
      if ((at = skipString(bytes, at)) < 0) return fail(at, 'text');
    } else if (first === OPEN_OBJECT || first === OPEN_LIST) {
      if (level >= MAX_DOCUMENT_DEPTH) return fail(at, TOO_DEEP);
      // In ASCII, each closing bracket comes two after its opening one.
      closers[++level] = first + 2;
      at = skipSpace(bytes, at + 1);
      isOpen = bytes[at] !== first + 2;
    } else if (first === MINUS || isDigit(first)) {
      if ((at = skipNumber(bytes, at)) < 0) return fail(at, 'a digit');
    } else if ((at = skipWord(bytes, at)) < 0) return fail(at, 'a value');

    while (!isOpen) {
      if (level === depth) return at;
      at = skipSpace(bytes, at);
      if (bytes[at] === COMMA) {
        at = skipSpace(bytes, at + 1);
        break;
      }
      if (bytes[at] !== closers[level])
        return fail(at, closers[level] === CLOSE_LIST ? 'a comma or ]' : 'a comma or }');
      at++;
      level--;
    }
    if (closers[level] === CLOSE_OBJECT && (at = skipName(bytes, at)) < 0) return at;
  }
}

/** The text from a byte to the end of its line, cut short, for a message. */
export function excerpt(bytes: Uint8Array, at: number, length: number = SHOWN_BYTES): string {
  return Buffer.from(bytes.subarray(at, at + length))
    .toString()
    .split(/[\r\n]/, 1)[0];
}

/** Why the last `skipValue` failed at this byte, as words that follow "the document". */
export function syntaxProblem(bytes: Uint8Array, at: number): string {
  if (expected === TOO_DEEP) return TOO_DEEP;
  if (at >= bytes.length) return 'is cut short';
  if (expected === 'a value' && SHELL_SYNTAX.test(excerpt(bytes, at)))
    return `has \`${excerpt(bytes, at)}\`, which is the mongo shell's syntax (export it with mongoexport or EJSON.stringify)`;
  if (/^a (value|digit)$/.test(expected) && /^(NaN|Infinity)\b/.test(excerpt(bytes, at)))
    return 'has NaN or Infinity, which JSON lacks (write null, or {"$numberDouble": "NaN"})';
  if (expected !== 'text') return `has \`${excerpt(bytes, at)}\` where JSON needs ${expected}`;
  if (bytes[at] >= SPACE) return `has a bad escape in a string, at \`${excerpt(bytes, at)}\``;
  return 'has a string that is not closed, or that holds a line break or another control character';
}

function kindOfValue(first: number): string {
  if (first === OPEN_LIST) return 'a list';
  return first === QUOTE
    ? 'a string'
    : first === MINUS || isDigit(first)
      ? 'a number'
      : 'true, false or null';
}

/** Why these bytes are not one JSON object in UTF-8, as words that follow "the document". Undefined if they are. */
export function documentProblem(document: Uint8Array): string | undefined {
  const end = skipValue(document, 0);
  if (end < 0) return syntaxProblem(document, ~end);
  const rest = skipSpace(document, end);
  if (rest < document.length) return `has \`${excerpt(document, rest)}\` after its end`;
  if (document[0] !== OPEN_OBJECT) return `is ${kindOfValue(document[0])}, not an object`;
  return isUtf8(document) ? undefined : 'is not UTF-8 (--encoding names another encoding)';
}
