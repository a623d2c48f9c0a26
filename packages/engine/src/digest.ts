import { createHash } from 'node:crypto';

/** The length of a loaded file. Another file that is longer may begin with its bytes. */
export interface PrefixLength {
  readonly bytes: number;
  /** Its last byte. A file with another byte there is not hashed at this length, which spares most of the work. */
  readonly lastByte?: number;
}

export interface Digest {
  readonly sha256: string;
  readonly bytes: number;
  readonly lastByte?: number;
  /** The digests of its first bytes, at those of the given lengths that could match, in ascending order. */
  readonly prefixes: readonly string[];
}

/** Hashes a stream in one reading. `lengths` ascend. */
export async function digestOf(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  lengths: readonly PrefixLength[],
): Promise<Digest> {
  const hash = createHash('sha256');
  const prefixes: string[] = [];
  let [bytes, next] = [0, 0];
  let lastByte: number | undefined;
  for await (const chunk of chunks) {
    let hashed = 0;
    for (; next < lengths.length && lengths[next].bytes < bytes + chunk.length; next++) {
      const end = lengths[next].bytes - bytes;
      const found = end > 0 ? chunk[end - 1] : lastByte;
      if ((lengths[next].lastByte ?? found) !== found) continue;
      prefixes.push(hash.update(chunk.subarray(hashed, end)).copy().digest('hex'));
      hashed = end;
    }
    hash.update(chunk.subarray(hashed));
    bytes += chunk.length;
    lastByte = chunk.at(-1) ?? lastByte;
  }
  return { sha256: hash.digest('hex'), bytes, lastByte, prefixes };
}
