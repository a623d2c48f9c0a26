import { TriplineError } from '@tripline/core';
import { excerpt, skipValue, syntaxProblem } from './syntax.ts';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COMMA,
  CR,
  LF,
  OPEN_LIST,
  OPEN_OBJECT,
  SPACE,
  TAB,
  skipBrackets,
} from './tokens.ts';

/** What comes next in the text: documents one after another, an array's `[`, or what follows one of its items. */
export type Framing = 'sequence' | 'beforeArray' | 'afterItem';

/**
 * - `line`: a whole line that begins and ends like an object. Its syntax has not been checked.
 * - `checked`: a value of strict JSON.
 * - `broken`: the rest of a line, on which no such value begins.
 * - `more`: the bytes end before the next document does. `end`: there is no other.
 */
export type Found = 'line' | 'checked' | 'broken' | 'more' | 'end';

/** RFC 7464 puts this before each document. */
const RECORD_SEPARATOR = 0x1e;
/** Where a line may hold two documents. As one pattern, these two take several times as long. */
const ADJOINING = /\}[ \t\x1e]*(?:\xef\xbb\xbf)?\{/g; // eslint-disable-line no-control-regex -- the separator above
const LONE_RETURN = /\r[^\n]/g;
/** Lines are searched as strings of this size, which the young generation of the heap can hold. */
const WINDOW_BYTES = 96 << 10;

/** Finds where each document begins and ends. The coordinator and the tasks must agree on that. */
export class Framer {
  /** The last document's bytes, and its first line. */
  start = 0;
  end = 0;
  firstLine = 0;
  /** Where the search goes on, and that byte's line. */
  at = 0;
  line: number;
  framing: Framing;
  #bytes: Buffer = Buffer.of();
  #isLast = false;
  #indexed?: DataView;
  readonly #sharesLines: boolean;
  #window = '';
  #windowStart = 0;
  /** The first byte of the window, from the last line on, at which a line may hold two documents. */
  #crowded = -1;
  #nextFeed = -1;
  #nextReturn = -1;

  /** Without `sharesLines`, the text is known to have a line feed between any two documents. */
  constructor(framing: Framing, line: number, sharesLines = true) {
    this.#sharesLines = sharesLines;
    this.framing = framing;
    this.line = line;
  }

  /** Goes on at the start of these bytes. With `isLast`, no more will follow. With `isIndexed`, an array's syntax is not checked again. */
  feed(bytes: Buffer, isLast: boolean, isIndexed = false): void {
    this.#indexed = isIndexed ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : undefined;
    [this.#bytes, this.#isLast] = [bytes, isLast];
    this.at = this.#windowStart = 0;
    this.#window = '';
    this.#nextFeed = this.#nextReturn = -1;
  }

  /** Throws for a broken array, since nothing shows where its next item begins. */
  next(): Found {
    while (this.framing !== 'sequence') {
      const found = this.#nextItem();
      if (found) return found;
    }
    const start = this.#skipGap(this.at);
    if (start >= this.#bytes.length) return this.#ranOut();
    return this.#takeLine(start) ? 'line' : this.#nextInSequence(start);
  }

  /** The line of a byte at or after `at`. */
  lineOf(byte: number): number {
    const bytes = this.#bytes;
    if (this.#nextFeed < this.at) this.#nextFeed = bytes.indexOf(LF, this.at) >>> 0;
    if (this.#nextReturn < this.at) this.#nextReturn = bytes.indexOf(CR, this.at) >>> 0;
    let { line } = this;
    for (let at = Math.min(this.#nextFeed, this.#nextReturn); at < byte; at++)
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
    return line;
  }

  #moveTo(byte: number): void {
    this.line = this.lineOf(byte);
    this.at = byte;
  }

  #take(start: number, end: number): void {
    this.#moveTo(start);
    [this.start, this.end, this.firstLine] = [start, end, this.line];
    this.#moveTo(end);
  }

  /** Drops the blank bytes that are left, but for the last, which may be half of a line end. */
  #ranOut(): Found {
    const { length } = this.#bytes;
    if (this.#isLast) return 'end';
    if (this.#bytes[length - 1] <= SPACE && this.at < length) this.#moveTo(length - 1);
    return 'more';
  }

  /** Skips what may lie between documents. Files that were joined have byte-order marks there. */
  #skipGap(from: number): number {
    const bytes = this.#bytes;
    for (let at = from; ; at++) {
      const byte = bytes[at];
      if (byte === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 2;
      else if (byte !== LF && byte !== SPACE && byte !== CR && byte !== TAB && byte !== RECORD_SEPARATOR)
        return at;
    }
  }

  /**
   * The fast path, for JSON Lines. No document has `{` after `}`, so a line that ends with `}` above one that begins with
   * `{` cannot go on. It finds the same bytes as `#nextInSequence`, without parsing them.
   */
  #takeLine(start: number): boolean {
    const bytes = this.#bytes;
    if (bytes[start] !== OPEN_OBJECT || bytes[start - 1] !== LF) return false;
    let from = start - this.#windowStart;
    let feed = this.#window.indexOf('\n', from);
    if (feed < 0) {
      // The second byte of a pretty-printed document is a line end, and it is not worth a window.
      if (bytes[start + 1] < SPACE) return false;
      this.#window = bytes.toString('latin1', start, start + WINDOW_BYTES);
      [this.#windowStart, this.#crowded, from] = [start, -1, 0];
      if ((feed = this.#window.indexOf('\n')) < 0) return false;
    }
    if (this.#crowded < from) this.#crowded = this.#findCrowded(from);
    const next = this.#windowStart + feed + 1;
    const end = bytes[next - 2] === CR ? next - 2 : next - 1;
    if (this.#crowded < feed || bytes[end - 1] !== CLOSE_OBJECT || bytes[next] !== OPEN_OBJECT) return false;
    const gap = start - this.at;
    this.line = this.firstLine =
      gap === 1 || (gap === 2 && bytes[this.at] === CR) ? this.line + 1 : this.lineOf(start);
    this.start = start;
    this.at = this.end = end;
    return true;
  }

  #findCrowded(from: number): number {
    if (!this.#sharesLines) return WINDOW_BYTES;
    const window = this.#window;
    ADJOINING.lastIndex = LONE_RETURN.lastIndex = from;
    const loneReturn = window.includes('\r', from) ? LONE_RETURN.exec(window) : null;
    return Math.min(ADJOINING.exec(window)?.index ?? WINDOW_BYTES, loneReturn?.index ?? WINDOW_BYTES);
  }

  #nextInSequence(start: number): Found {
    const bytes = this.#bytes;
    const end = bytes[start] === OPEN_OBJECT ? skipValue(bytes, start) : ~start;
    const reached = end < 0 ? ~end : this.#skipGap(end);
    if (reached >= bytes.length && !this.#isLast && (end < 0 || this.#endOfLine(end) >= bytes.length))
      return 'more';
    if (
      end >= 0 &&
      (reached >= bytes.length || bytes[reached] === OPEN_OBJECT || this.#endOfLine(end) < reached)
    ) {
      this.#take(start, end);
      return 'checked';
    }
    // A byte-order mark may be cut in two.
    const lineEnd = this.#endOfLine(start);
    if (Math.max(lineEnd, reached + 2) >= bytes.length && !this.#isLast) return 'more';
    this.#take(start, lineEnd);
    return 'broken';
  }

  #endOfLine(from: number): number {
    const bytes = this.#bytes;
    let at = from;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  /** Undefined at the end of an array. Another may follow, as the pages of an API do. */
  #nextItem(): Found | undefined {
    const bytes = this.#bytes;
    const at = this.#skipGap(this.at);
    const isInside = this.framing === 'afterItem';
    if (at >= bytes.length)
      return isInside && this.#isLast ? this.#refuse(at, 'is cut short') : this.#ranOut();
    if (bytes[at] !== (isInside ? COMMA : OPEN_LIST) && !(isInside && bytes[at] === CLOSE_LIST)) {
      const found = `has \`${excerpt(bytes, at)}\``;
      return this.#refuse(at, isInside ? `${found} where JSON needs a comma or ]` : `${found} after its end`);
    }
    const start = bytes[at] === CLOSE_LIST ? at : this.#skipGap(at + 1);
    if (bytes[start] === CLOSE_LIST && bytes[at] !== COMMA) {
      this.#moveTo(start + 1);
      this.framing = 'beforeArray';
      return undefined;
    }
    const quick = this.#indexed && bytes[start] === OPEN_OBJECT ? skipBrackets(this.#indexed, start) : -1;
    const end = quick < 0 ? skipValue(bytes, start) : quick;
    if (end < 0) return this.#refuse(~end, syntaxProblem(bytes, ~end));
    if (end >= bytes.length && !this.#isLast) return 'more';
    this.#take(start, end);
    this.framing = 'afterItem';
    return 'checked';
  }

  /** Waits for more bytes if the fault lies at the very end of these. */
  #refuse(at: number, problem: string): Found {
    if (at + 2 >= this.#bytes.length && !this.#isLast) return 'more';
    const advice = problem === 'is cut short' ? 'Export or copy it again.' : 'Mend it there.';
    throw new TriplineError(
      `on line ${this.lineOf(at)}, its JSON array ${problem}. Nothing of the file is loaded. ${advice}`,
    );
  }
}
