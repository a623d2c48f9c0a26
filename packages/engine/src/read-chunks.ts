import { open } from 'node:fs/promises';

const CHUNK_BYTES = 1 << 20;

/** The buffers of the last file that was read. */
let idle: readonly Uint8Array[] | undefined;

/**
 * Reads a file from its start. Another thread reads each chunk while the caller works on the one before, and a chunk is
 * valid only until the next is asked for: a new buffer for each would keep the garbage collector busy.
 */
export async function* readChunks(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const buffers = idle ?? [Buffer.allocUnsafeSlow(CHUNK_BYTES), Buffer.allocUnsafeSlow(CHUNK_BYTES)];
  idle = undefined;
  let reading = file.read(buffers[0], 0, CHUNK_BYTES, null);
  try {
    for (let turn = 1; ; turn = 1 - turn) {
      const { buffer, bytesRead } = await reading;
      signal?.throwIfAborted();
      if (bytesRead === 0) return;
      reading = file.read(buffers[turn], 0, CHUNK_BYTES, null);
      // A failure is thrown when its chunk is asked for.
      reading.catch(() => {});
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    // This waits for a read that is under way.
    await file.close();
    idle = buffers;
  }
}
