/** Two views of the same memory. */
export interface ByteViews {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export function viewsOf(bytes: Uint8Array): ByteViews {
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

/** Four bytes, little-endian. Those past the end are zeros. */
export function wordAt({ bytes, view }: ByteViews, at: number): number {
  return at + 4 <= bytes.length ? view.getInt32(at, true) : lastWord(bytes, at);
}

function lastWord(bytes: Uint8Array, at: number): number {
  let word = 0;
  for (let i = bytes.length - 1; i >= at; i--) word = (word << 8) | bytes[i];
  return word;
}
