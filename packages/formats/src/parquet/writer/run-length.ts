import type { ByteSink } from './byte-sink.ts';

/** A shorter run saves less than the headers around it cost, once the page is compressed. */
const MIN_RUN_LENGTH = 64;

export function bitsFor(largest: number): number {
  return 32 - Math.clz32(largest);
}

export function writeRun(sink: ByteSink, value: number, count: number, width: number): void {
  sink.varint(count * 2);
  sink.byte(value);
  if (width > 8) sink.byte(value >>> 8);
}

// Each loop has a function of its own: V8 compiles a long loop as it runs, and would give up at each exit into new code.

/** Eight values of up to four bits fit one word. */
function packNarrow(values: Uint16Array, width: number, view: DataView, start: number): void {
  for (let i = 0, at = start; i < values.length; i += 8, at += width) {
    const low =
      values[i] | (values[i + 1] << width) | ((values[i + 2] | (values[i + 3] << width)) << (2 * width));
    const high =
      values[i + 4] | (values[i + 5] << width) | ((values[i + 6] | (values[i + 7] << width)) << (2 * width));
    view.setInt32(at, low | (high << (4 * width)), true);
  }
}

/** A byte that is not yet full is written too, and then again, which avoids a branch. */
function pack(values: Uint16Array, width: number, view: DataView, start: number): void {
  for (let i = 0, at = start, held = 0, bits = 0; i < values.length; i++) {
    held |= values[i] << bits;
    bits += width;
    view.setInt32(at, held, true);
    at += bits >>> 3;
    held >>>= bits & 24;
    bits &= 7;
  }
}

function writePacked(sink: ByteSink, values: Uint16Array, from: number, to: number, width: number): void {
  if (to === from) return;
  const groups = (to - from + 7) >>> 3;
  sink.varint(groups * 2 + 1);
  sink.reserve(groups * width + 4);
  const { bytes, view, length: start } = sink;
  sink.length += groups * width;
  bytes.fill(0, sink.length - width, sink.length);
  const whole = width > 4 ? 0 : (to - from) >>> 3;
  packNarrow(values.subarray(from, from + whole * 8), width, view, start);
  const rest = values.subarray(from + whole * 8, to);
  if (width === 8) bytes.set(rest, start);
  else pack(rest, width, view, start + whole * width);
}

function endOfRun(values: Uint16Array, start: number, count: number): number {
  const value = values[start];
  let end = start + 1;
  while (end < count && values[end] === value) end++;
  return end;
}

/** Parquet's hybrid of runs and bit-packing, for levels and dictionary indexes. `width` is 1 to 16. */
export function writeRunLength(sink: ByteSink, values: Uint16Array, count: number, width: number): void {
  let packedFrom = 0;
  // Packed values come in eights, so a run may begin only at a multiple of eight from the last one's end.
  for (let at = 0; at < count;) {
    const value = values[at];
    // Checking both ends of a possible run first rules most positions out at once.
    const mayRun = at + MIN_RUN_LENGTH <= count && values[at + MIN_RUN_LENGTH - 1] === value;
    const end = mayRun ? endOfRun(values, at, count) : at + 1;
    if (end - at < MIN_RUN_LENGTH) {
      at = end + ((packedFrom - end) & (MIN_RUN_LENGTH - 1));
      continue;
    }
    writePacked(sink, values, packedFrom, at, width);
    writeRun(sink, value, end - at, width);
    packedFrom = at = end;
  }
  writePacked(sink, values, packedFrom, count, width);
}

/** Indexes of over 16 bits, in whole bytes and with no runs: so large a dictionary has few repeats. */
function writeWideIndexes(sink: ByteSink, indexes: Int32Array, count: number, bytesEach: number): void {
  const groups = Math.ceil(count / 8);
  sink.byte(bytesEach * 8);
  sink.varint(groups * 2 + 1);
  sink.reserve(groups * 8 * bytesEach + 1);
  const { view, length: start } = sink;
  sink.length += groups * 8 * bytesEach;
  for (let i = 0; i < groups * 8; i++) view.setInt32(start + i * bytesEach, i < count ? indexes[i] : 0, true);
}

/** The body of a dictionary-encoded page. */
export function writeIndexes(
  sink: ByteSink,
  indexes: Uint16Array | Int32Array,
  count: number,
  entries: number,
): void {
  const needed = Math.max(1, bitsFor(entries - 1));
  if (needed > 16) return writeWideIndexes(sink, indexes as Int32Array, count, Math.ceil(needed / 8));
  // ZSTD's entropy coder works on bytes, so it gains most where no index straddles two.
  const width = needed > 8 ? needed : 1 << bitsFor(needed - 1);
  sink.byte(width);
  writeRunLength(
    sink,
    indexes instanceof Uint16Array ? indexes : new Uint16Array(indexes.subarray(0, count)),
    count,
    width,
  );
}
