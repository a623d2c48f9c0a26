import { paddedView } from './arena.ts';

// Parquet's hybrid of runs and bit-packing, which holds levels and dictionary indexes.

/** By the number of bytes that a run's value takes. */
const VALUE_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1);

export function cutShort(): Error {
  return new Error('a page has fewer values than it states');
}

/** A number of over 25 bits may reach into a fifth byte. */
function unpackWide(
  view: DataView,
  start: number,
  width: number,
  into: Int32Array,
  from: number,
  to: number,
): void {
  for (let i = from, bit = start; i < to; i++, bit += width) {
    const fifthByte = (view.getUint8((bit >>> 3) + 4) << 24) << (8 - (bit & 7));
    into[i] = ((view.getInt32(bit >>> 3, true) >>> (bit & 7)) | fifthByte) & (-1 >>> (32 - width));
  }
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
  if (width > 25) return unpackWide(view, start, width, into, from, to);
  const mask = (1 << width) - 1;
  for (let i = from, bit = start; i < to; i++, bit += width)
    into[i] = (view.getInt32(bit >>> 3, true) >> (bit & 7)) & mask;
}

/** Reads the runs of an arena's bytes, one after another. */
class Runs {
  /** The number of values in the run. */
  length = 0;
  isPacked = false;
  /** Where the run's values begin. */
  start = 0;
  /** The value of a run that is not packed. */
  value = 0;
  readonly #bytes: Uint8Array;
  readonly view: DataView;
  readonly #width: number;
  #end = 0;

  constructor(bytes: Uint8Array, width: number) {
    if (!(width <= 32)) throw new Error('a page has indexes of over 32 bits');
    this.#bytes = bytes;
    this.view = paddedView(bytes);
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
    const width = this.#width;
    const valueBytes = (width + 7) >>> 3;
    this.#end = at + (this.isPacked ? count * width : valueBytes);
    this.length = this.isPacked ? count * 8 : count;
    this.value = this.view.getInt32(at, true) & VALUE_MASKS[valueBytes];
    if (this.#end <= bytes.length) return;
    // Some writers do not pad their last group of eight.
    if (!this.isPacked) throw cutShort();
    this.length = Math.floor(((bytes.length - at) * 8) / width);
  }
}

/** Whether the first `count` numbers are one run of `value`, as are the levels of a page with no nulls. */
export function isRunOf(bytes: Uint8Array, width: number, value: number, count: number): boolean {
  const runs = new Runs(bytes, width);
  runs.next();
  return !runs.isPacked && runs.length >= count && runs.value === value;
}

/** Fills `into` with the numbers that follow the first `skip`. */
export function readRunLength(bytes: Uint8Array, width: number, skip: number, into: Int32Array): void {
  const runs = new Runs(bytes, width);
  for (let at = 0 - skip; at < into.length; at += runs.length) {
    runs.next();
    const { view, start, value } = runs;
    const from = Math.max(at, 0);
    const to = Math.min(at + runs.length, into.length);
    const bit = start * 8 + (from - at) * width;
    if (to <= from) continue;
    if (runs.isPacked) unpack(view, bit, width, into, from, to);
    else into.fill(value, from, to);
  }
}
