/** Two views of the same memory. */
export interface ByteViews {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

/** For reading. Fewer than four bytes are copied, so that there is always a whole word. */
export function viewsOf(source: Uint8Array): ByteViews {
  const bytes = source.length < 4 ? Uint8Array.of(...source, 0, 0, 0, 0) : source;
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
}

/** Above this many bytes, the runtime's own copy beats a loop over words. */
export const SHORT_COPY_BYTES = 256;

/**
 * Copies one value, four bytes at a time, and may overwrite the three bytes after it. Throws a RangeError when `to` is
 * out of room.
 */
export function copyWords(from: ByteViews, start: number, length: number, to: ByteViews, at: number): void {
  if (length <= SHORT_COPY_BYTES) {
    for (let i = 0; i < length; i += 4) to.view.setInt32(at + i, wordAt(from, start + i), true);
    return;
  }
  // The view checks that there is room for the last byte.
  to.view.setUint8(at + length - 1, 0);
  to.bytes.set(from.bytes.subarray(start, start + length), at);
}

/**
 * Four bytes, little-endian, of which those past the end mean nothing. It has no branch for the end: V8 would compile
 * its callers again on first getting there.
 */
export function wordAt({ bytes, view }: ByteViews, at: number): number {
  const start = Math.min(at, bytes.length - 4);
  return view.getInt32(start, true) >> (8 * (at - start));
}
