import { paddedView } from './arena.ts';

// Parquet's hybrid of runs and bit-packing, which holds levels and dictionary indexes.

export function cutShort(): Error {
  return new Error('a page has fewer values than it states');
}

/** Fills `into` from `from` to `to` with the numbers of `width` bits that begin at the bit `start`. */
export function unpack(
  view: DataView,
  start: number,
  width: number,
  into: Int32Array,
  from: number,
  to: number,
): void {
  const mask = (2 ** width - 1) | 0;
  if (width <= 25) {
    for (let i = from, bit = start; i < to; i++, bit += width)
      into[i] = (view.getInt32(bit >>> 3, true) >>> (bit & 7)) & mask;
    return;
  }
  for (let i = from, bit = start; i < to; i++, bit += width) {
    const fifthByte = (view.getUint8((bit >>> 3) + 4) << 24) << (8 - (bit & 7));
    into[i] = ((view.getInt32(bit >>> 3, true) >>> (bit & 7)) | fifthByte) & mask;
  }
}

/** Reads the runs of an arena's bytes, one after another. */
class Runs {
  /** The number of values in the run. */
  length = 0;
  isPacked = false;
  /** Where the run's values begin. */
  start = 0;
  readonly #bytes: Uint8Array;
  readonly #width: number;
  #end = 0;

  constructor(bytes: Uint8Array, width: number) {
    if (!(width <= 32)) throw new Error('a page has indexes of over 32 bits');
    this.#bytes = bytes;
    this.#width = width;
  }

  next(): void {
    const bytes = this.#bytes;
    let at = this.#end;
    let header = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) {
      if (at >= bytes.length || shift > 28) throw cutShort();
      byte = bytes[at++];
      header |= (byte & 127) << shift;
    }
    const count = header >>> 1;
    if (header === 0) throw cutShort();
    this.start = at;
    this.isPacked = (header & 1) === 1;
    this.length = this.isPacked ? count * 8 : count;
    this.#end = at + (this.isPacked ? count * this.#width : (this.#width + 7) >>> 3);
    if (this.#end <= bytes.length) return;
    // Some writers do not pad their last group of eight.
    if (!this.isPacked) throw cutShort();
    this.length = Math.floor(((bytes.length - at) * 8) / this.#width);
  }

  /** The value of a run that is not packed. */
  value(): number {
    let value = 0;
    for (let at = this.#end - 1; at >= this.start; at--) value = (value << 8) | this.#bytes[at];
    return value;
  }
}

/** Whether the first `count` numbers are one run of `value`, as are the levels of a page with no nulls. */
export function isRunOf(bytes: Uint8Array, width: number, value: number, count: number): boolean {
  const runs = new Runs(bytes, width);
  runs.next();
  return !runs.isPacked && runs.length >= count && runs.value() === value;
}

/** Fills `into` with the numbers that follow the first `skip`. */
export function readRunLength(bytes: Uint8Array, width: number, skip: number, into: Int32Array): void {
  const runs = new Runs(bytes, width);
  const view = paddedView(bytes);
  for (let at = -skip; at < into.length; at += runs.length) {
    runs.next();
    const from = Math.max(at, 0);
    const to = Math.min(at + runs.length, into.length);
    if (to <= from) continue;
    if (runs.isPacked) unpack(view, runs.start * 8 + (from - at) * width, width, into, from, to);
    else if (to - from > 64) into.fill(runs.value(), from, to);
    else for (let i = from, value = runs.value(); i < to; i++) into[i] = value;
  }
}
