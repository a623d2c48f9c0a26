// JSON's tokens, read from bytes. A function that skips one returns where it ends, or `~position` of the first wrong
// byte, which is negative. The bytes need no terminator: past their end, every test fails.

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const DOLLAR = 0x24;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const OPEN_LIST = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_LIST = 0x5d;
export const LETTER_E = 0x65;
export const LETTER_F = 0x66;
export const LETTER_N = 0x6e;
export const LETTER_T = 0x74;
export const LETTER_U = 0x75;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

/** For the byte after a backslash, the byte that the pair stands for. 0 for any other, and for `u`. */
const ESCAPED = new Uint8Array(256);
for (const pair of ['""', '\\\\', '//', 'b\b', 'f\f', 'n\n', 'r\r', 't\t'])
  ESCAPED[pair.charCodeAt(0)] = pair.charCodeAt(1);

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The value of a hex digit, or -1. */
export function hexDigit(byte: number): number {
  const letter = (byte | 0x20) - 0x61;
  return isDigit(byte) ? byte - ZERO : letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/** The value of four hex digits. Negative if they are not. */
function hexUnit(bytes: Uint8Array, at: number): number {
  return (
    (hexDigit(bytes[at]) << 12) |
    (hexDigit(bytes[at + 1]) << 8) |
    (hexDigit(bytes[at + 2]) << 4) |
    hexDigit(bytes[at + 3])
  );
}

export function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  for (let byte = bytes[at]; byte <= SPACE; byte = bytes[++at])
    if (byte !== SPACE && byte !== LF && byte !== CR && byte !== TAB) break;
  return at;
}

/** Finds the first quote, backslash or control character. */
export function skipPlainText(bytes: Uint8Array, from: number): number {
  let at = from;
  for (let byte = bytes[at]; byte > QUOTE ? byte !== BACKSLASH : byte >= SPACE && byte !== QUOTE;)
    byte = bytes[++at];
  return at;
}

/**
 * Finds the first quote, backslash or control character, or stops after `last`. It tests four bytes at a time: the lowest
 * set bit of `hits` is in the first that matches.
 */
export function skipPlainWords(view: DataView, from: number, last: number): number {
  let at = from;
  for (; at <= last; at += 4) {
    const word = view.getInt32(at, true);
    const quotes = word ^ 0x22222222;
    const backslashes = word ^ 0x5c5c5c5c;
    const hits =
      ((word - 0x20202020) | (quotes - 0x01010101) | (backslashes - 0x01010101)) & ~word & 0x80808080;
    if (hits !== 0) return at + ((31 - Math.clz32(hits & -hits)) >> 3);
  }
  return at;
}

/** `start` is at the opening quote. */
export function skipString(bytes: Uint8Array, start: number): number {
  for (let at = start + 1; ;) {
    at = skipPlainText(bytes, at);
    if (bytes[at] === QUOTE) return at + 1;
    if (bytes[at] !== BACKSLASH) return ~at;
    if (ESCAPED[bytes[++at]] > 0) at++;
    else if (bytes[at] !== LETTER_U) return ~at;
    else for (const end = ++at + 4; at < end; at++) if (hexDigit(bytes[at]) < 0) return ~at;
  }
}

function skipDigits(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isDigit(bytes[at])) at++;
  return at > start ? at : ~at;
}

export function skipNumber(bytes: Uint8Array, start: number): number {
  let at = bytes[start] === MINUS ? start + 1 : start;
  at = bytes[at] === ZERO ? at + 1 : skipDigits(bytes, at);
  if (at >= 0 && bytes[at] === POINT) at = skipDigits(bytes, at + 1);
  if (at < 0 || (bytes[at] | 0x20) !== LETTER_E) return at;
  return skipDigits(bytes, bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1);
}

/** Skips `true`, `false` or `null`. */
export function skipWord(bytes: Uint8Array, start: number): number {
  const word = bytes[start] === LETTER_T ? 'true' : bytes[start] === LETTER_F ? 'false' : 'null';
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return ~(start + i);
  return start + word.length;
}

/**
 * Writes the text between a well-formed string's quotes as UTF-8, which never takes more bytes. Returns where it ends in
 * `into`, or -1 for half of a surrogate pair, which UTF-8 cannot hold.
 */
export function unescapeText(
  bytes: Uint8Array,
  start: number,
  end: number,
  into: Uint8Array,
  position: number,
): number {
  let to = position;
  for (let at = start; at < end;) {
    const byte = bytes[at++];
    if (byte !== BACKSLASH) into[to++] = byte;
    else if (bytes[at++] !== LETTER_U) into[to++] = ESCAPED[bytes[at - 1]];
    else {
      let code = hexUnit(bytes, at);
      at += 4;
      if (code >> 11 === 0x1b) {
        const low = bytes[at] === BACKSLASH && bytes[at + 1] === LETTER_U ? hexUnit(bytes, at + 2) : 0;
        if (code >= 0xdc00 || low >> 10 !== 0x37) return -1;
        code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
        at += 6;
      }
      const following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      into[to++] = following === 0 ? code : (0xff80 >> following) | (code >> (6 * following));
      for (let i = following - 1; i >= 0; i--) into[to++] = 0x80 | ((code >> (6 * i)) & 0x3f);
    }
  }
  return to;
}

/** Skips an object or a list whose syntax has been checked, by its brackets alone. */
export function skipBrackets(view: DataView, start: number): number {
  const end = view.byteLength;
  let level = 0;
  for (let at = start; at < end;) {
    const byte = view.getUint8(at++);
    if (byte === QUOTE) {
      for (at = skipPlainWords(view, at, end - 4); at < end && view.getUint8(at) !== QUOTE;)
        at += view.getUint8(at) === BACKSLASH ? 2 : 1;
      at++;
    } else if ((byte | 0x20) === OPEN_OBJECT) level++;
    else if ((byte | 0x20) === CLOSE_OBJECT && --level === 0) return at;
  }
  return ~end;
}
