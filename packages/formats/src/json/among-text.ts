import { TriplineError } from '@tripline/core';
import { ONE_WORD } from './detect.ts';
import { skipValue } from './syntax.ts';

const SEARCHED_BYTES = 64 << 10;
/** Where an object begins, after any prefix that a log gives its line. A delimiter or a quote before it makes it a cell. */
const LOGGED_OBJECT = /^(?:[^,;\t|"{]*[ :])?(?=\{\s*"[^"]*"\s*:)/;
/** A list of objects or a pretty-printed object, at the start of a line, after `name =` or in a call. */
const DOCUMENT =
  /(?:^|^[\w$. ]+(?:= ?|\()|^export default )(?=\[\s*\{\s*"[^"\n]*"\s*:|\{\s*\n\s*"[^"\n]*"\s*:)/m;
const HTTP_HEADERS = /^HTTP\/[\d.]+ \d{3}\b[^]*?\n\r?\n[{[]/;
const JSON_IN_A_STRING = /^"\[?\{\\"[^"\n]*\\":/;

const endOfValue = (text: string, start: number): number => skipValue(Buffer.from(text, 'latin1'), start);

function endsWithObject(line: string, isCut: boolean): boolean {
  const start = LOGGED_OBJECT.exec(line)?.[0].length;
  if (start === undefined) return false;
  const end = endOfValue(line, start);
  return end === line.trimEnd().length || (isCut && ~end >= line.length);
}

function endsWithDocument(text: string, isCut: boolean): boolean {
  const found = DOCUMENT.exec(text);
  if (!found) return false;
  const end = endOfValue(text, found.index + found[0].length);
  return end < 0 ? isCut && ~end >= text.length : /^[\s);]*$/.test(text.slice(end, end + 100));
}

/** Refuses JSON that other text hides from `looksLikeJson`. As CSV it would load, with a line of it for a header. */
export function refuseJsonAmongText(head: Buffer, isWhole: boolean): void {
  if (!head.subarray(0, SEARCHED_BYTES).includes('{')) return;
  const text = head.toString('latin1', 0, SEARCHED_BYTES);
  const isCut = !isWhole || head.length > SEARCHED_BYTES;
  const lines = text.split(/[\r\n]+/).filter(Boolean);
  const refuse = (what: string, advice: string): never => {
    throw new TriplineError(`it is ${what}. ${advice} If it is CSV, give --header or --no-header.`);
  };
  if (ONE_WORD.test(lines[0])) return;
  if (HTTP_HEADERS.test(text)) refuse('JSON under HTTP headers', "Download it without curl's -i.");
  if (JSON_IN_A_STRING.test(text) && !/^"(?:[^"\\]|\\.)*"./.test(lines[0]))
    refuse('JSON within JSON strings', 'Decode it first, as `jq -r . FILE > rows.jsonl` does.');
  const objects = lines.filter((line, i) => endsWithObject(line, isCut && i === lines.length - 1));
  // Lines with no delimiter, such as a stack trace's, do not speak for a table.
  const delimited = lines.filter((line) => /[,;\t|]/.test(line) && !endsWithObject(line, true));
  if (objects.length > delimited.length)
    refuse(
      'JSON Lines among other text, as in a log',
      "Keep the JSON alone, as `grep -o '{.*' FILE > rows.jsonl` does.",
    );
  if (endsWithDocument(text, isCut)) refuse('JSON after other text', 'Remove what is not JSON.');
}
