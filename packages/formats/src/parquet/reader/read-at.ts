import { closeSync, openSync, readSync } from 'node:fs';

/** Gives fewer bytes where the file ends. */
export type ReadAt = (position: number, length: number) => Buffer;

/** A file of up to this size is read whole, which is quicker than a call for each of its pages. */
export const SMALL_FILE_BYTES: number = 128 << 10;

/** It blocks, since a trip through the thread pool takes longer than the small reads of footers and page headers. */
export function withFile<T>(path: string, use: (read: ReadAt, fd: number) => T): T {
  const fd = openSync(path, 'r');
  try {
    return use((position, length) => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(fd, bytes, 0, length, position));
    }, fd);
  } finally {
    closeSync(fd);
  }
}
