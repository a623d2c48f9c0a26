import { isAscii, isUtf8 } from 'node:buffer';
import { TriplineError, UsageError } from '@tripline/core';
import type { Bytes } from '../compression/decompress.ts';

const BYTE_ORDER_MARKS: readonly (readonly [string, string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** What Excel saves in western Europe and the Americas. */
const LEGACY = 'windows-1252';

/** Node's own decoder takes Windows-1252 for Latin-1 in some releases, and then loses the euro sign. */
async function codecs(): Promise<typeof import('iconv-lite')> {
  return (await import('iconv-lite')).default;
}

export async function checkEncoding(name: string): Promise<void> {
  if (!(await codecs()).encodingExists(name) || /^(base64|hex)$/i.test(name)) {
    throw new UsageError(
      `--encoding ${name} is not known. Give one such as utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
}

/**
 * The encoding that the file's first bytes show, or else the one that the user gave. Undefined means that it is
 * guessed.
 */
export function declaredEncoding(head: Buffer, given: string | undefined): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked ?? given) return marked ?? given;
  // UTF-16 text that is mostly ASCII has a zero in every other byte.
  const sample = head.subarray(0, 512);
  if (sample.length > 0 && !sample.includes(0)) return undefined;
  const zeros = [0, 1].map((side) => sample.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.max(...zeros) < sample.length / 4 || Math.min(...zeros) > sample.length / 32) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Cuts the chunks again so that none ends in the middle of a character. */
async function* wholeCharacters(bytes: Bytes): Bytes {
  let rest: Buffer = Buffer.of();
  for await (const chunk of bytes) {
    const joined = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const lead = [1, 2, 3].find((back) => joined[joined.length - back] >= 0xc0) ?? 0;
    // Copied, since the chunk's memory may be used again.
    rest = Buffer.from(joined.subarray(joined.length - lead));
    yield joined.subarray(0, joined.length - lead);
  }
  yield rest;
}

function holdsUtf8Character(chunk: Buffer): boolean {
  return /[\xc2-\xc5][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}/.test(chunk.toString('latin1'));
}

/** The text around the first byte that is not UTF-8, or else around the first that is not ASCII. */
function excerpt(chunk: Buffer): string {
  const text = chunk.toString();
  const at = isUtf8(chunk) ? text.search(/\P{ASCII}/u) : text.indexOf('\ufffd');
  return JSON.stringify(text.slice(Math.max(0, at - 30), at + 10));
}

/** Guesses UTF-8, or Windows-1252 if none of the text beyond ASCII is valid UTF-8. */
async function* guessed(bytes: Bytes, certain: boolean, warn: (message: string) => void): Bytes {
  let found = certain ? 'utf-8' : undefined;
  for await (const chunk of wholeCharacters(bytes)) {
    const own = isAscii(chunk) ? undefined : isUtf8(chunk) ? 'utf-8' : LEGACY;
    if (own && (own !== (found ?? own) || (own === LEGACY && !found && holdsUtf8Character(chunk)))) {
      throw new TriplineError(
        `it is UTF-8 only in part: see ${excerpt(chunk)}. Save it in one encoding, or name its encoding with --encoding.`,
      );
    }
    if (own === LEGACY && !found)
      warn('it is not UTF-8, so it is read as Windows-1252. If its letters come out wrong, give --encoding.');
    found ??= own;
    yield own === LEGACY ? Buffer.from((await codecs()).decode(chunk, LEGACY)) : chunk;
  }
}

async function* converted(bytes: Bytes, encoding: string): Bytes {
  const decoder = (await codecs()).getDecoder(encoding);
  for await (const chunk of bytes) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}

/** The text as UTF-8, with no byte-order mark. */
export async function* asUtf8(
  bytes: Bytes,
  encoding: string | undefined,
  warn: (message: string) => void,
): Bytes {
  const isUnicode = encoding !== undefined && /^utf-?8$/i.test(encoding);
  let first = true;
  for await (const chunk of encoding === undefined || isUnicode
    ? guessed(bytes, isUnicode, warn)
    : converted(bytes, encoding)) {
    yield first && chunk.toString('hex', 0, 3) === 'efbbbf' ? chunk.subarray(3) : chunk;
    first &&= chunk.length === 0;
  }
}
