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

function writePacked(sink: ByteSink, values: Uint16Array, from: number, to: number, width: number): void {
  if (to === from) return;
  const groups = Math.ceil((to - from) / 8);
  sink.varint(groups * 2 + 1);
  sink.reserve(groups * width + 4);
  const { bytes, view } = sink;
  let at = sink.length;
  sink.length += groups * width;
  if (width === 8) {
    bytes.set(values.subarray(from, to), at);
    at += to - from;
  } else {
    let next = from;
    // Eight values of up to four bits fit one word.
    for (; width <= 4 && next + 8 <= to; next += 8, at += width) {
      const low =
        values[next] |
        (values[next + 1] << width) |
        ((values[next + 2] | (values[next + 3] << width)) << (2 * width));
      const high =
        values[next + 4] |
        (values[next + 5] << width) |
        ((values[next + 6] | (values[next + 7] << width)) << (2 * width));
      view.setInt32(at, low | (high << (4 * width)), true);
    }
    let bits = 0;
    // A byte that is not yet full is written too, and then again, which avoids a branch.
    for (let held = 0; next < to; next++) {
      held |= values[next] << bits;
      bits += width;
      view.setInt32(at, held, true);
      at += bits >>> 3;
      held >>>= bits & 24;
      bits &= 7;
    }
    if (bits > 0) at++;
  }
  bytes.fill(0, at, sink.length);
}

/** Parquet's hybrid of runs and bit-packing, for levels and dictionary indexes. `width` is 1 to 16. */
export function writeRunLength(sink: ByteSink, values: Uint16Array, count: number, width: number): void {
  let packedFrom = 0;
  // Packed values come in eights, so a run may begin only at a multiple of eight from the last one's end.
  for (let at = 0; at < count;) {
    const value = values[at];
    let end = at + 1;
    // Checking both ends of a possible run first rules most positions out at once.
    if (at + MIN_RUN_LENGTH <= count && values[at + MIN_RUN_LENGTH - 1] === value) {
      while (end < count && values[end] === value) end++;
    }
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
  for (let i = 0; i < groups * 8; i++)
    view.setUint32(start + i * bytesEach, i < count ? indexes[i] : 0, true);
  sink.length += groups * 8 * bytesEach;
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
