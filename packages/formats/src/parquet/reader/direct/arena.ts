const BLOCK_BYTES = 4 << 20;
/** The spare bytes after each array, so that a loop can move whole words and overshoot. */
const PADDING = 16;

interface ArrayType<T> {
  new (buffer: ArrayBuffer, start: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Memory that one task after another uses. New buffers cost page faults, and trigger full garbage collections. */
export class Arena {
  #blocks: { readonly buffer: ArrayBuffer; used: number }[] = [];

  /** The array holds whatever was there before. */
  take<T>(Type: ArrayType<T>, length: number): T {
    const size = Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8) * 8 + PADDING;
    let block = this.#blocks.find(({ buffer, used }) => used + size <= buffer.byteLength);
    if (!block) {
      // The slack lets a slightly larger task reuse the block.
      block = { buffer: new ArrayBuffer(Math.max(BLOCK_BYTES, Math.ceil(size * 1.125))), used: 0 };
      this.#blocks.push(block);
    }
    block.used += size;
    return new Type(block.buffer, block.used - size, length);
  }

  /** Ends the life of every array. */
  reset(): void {
    for (const block of this.#blocks) block.used = 0;
  }

  /** Drops the large blocks that are not in use, which would otherwise pile up as sizes vary. */
  trim(): void {
    this.#blocks = this.#blocks.filter(({ buffer, used }) => used > 0 || buffer.byteLength === BLOCK_BYTES);
  }
}

/** A view of an arena's bytes, or of a part of them, that reaches a little past their end. */
export function paddedView({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length + PADDING);
}
