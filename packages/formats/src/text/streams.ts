import { open } from 'node:fs/promises';
import type { StagingFolder } from '@tripline/storage/staging';
import type { Bytes } from '../compression/decompress.ts';

export async function* untilAborted(bytes: Bytes, signal: AbortSignal): Bytes {
  for await (const chunk of bytes) {
    signal.throwIfAborted();
    yield chunk;
  }
}

export async function* copiedTo(path: string, bytes: Bytes, folder: StagingFolder): Bytes {
  const refuse = (error: unknown): never => {
    throw folder.cannotWrite(error);
  };
  const file = await open(path, 'w').catch(refuse);
  try {
    for await (const chunk of bytes) {
      await file.appendFile(chunk).catch(refuse);
      yield chunk;
    }
  } finally {
    await file.close();
  }
}
