import { closeSync, createReadStream, createWriteStream, fstatSync, openSync, readSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { TriplineError, codeOf, messageOf } from '@tripline/core';
import { readChunks, type OpenContext } from '@tripline/engine';
import type { StagingFolder } from '@tripline/storage/staging';
import { CHUNK_BYTES, gunzip, unzip, unzstd, type Bytes } from './decompress.ts';
import { detectCompression, type Compression } from './detect.ts';

const HEAD_BYTES = 512;
/** A file up to this size is read once, and held in memory. */
const MAX_HELD_BYTES = 64 << 10;
const MAX_LAYERS = 3;
/** Guards against decompression bombs. Real data shrinks up to about 30 times. */
const MAX_RATIO = 200;
const ALWAYS_ALLOWED_BYTES = 256 << 20;
const SUSPECT_RATIO = 40;
const SUSPECT_BYTES = 8 << 20;
/** Small, because bytes that are read ahead count as used, and so raise the size that a file may decompress to. */
const COMPRESSED_CHUNK_BYTES = 128 << 10;

/** Reads at least `size` bytes as `head`. `all` yields the whole stream, with the head; `stop` closes it instead. */
export async function peek(
  bytes: Bytes,
  size: number,
): Promise<{ head: Buffer; isWhole: boolean; all: Bytes; stop(): Promise<unknown> }> {
  const iterator = bytes[Symbol.asyncIterator]();
  const parts: Buffer[] = [];
  let length = 0;
  while (length < size) {
    const next = await iterator.next();
    if (next.done) break;
    parts.push(next.value);
    length += next.value.length;
  }
  const head = Buffer.concat(parts);
  const stop = async (): Promise<unknown> => iterator.return?.();
  async function* all(): Bytes {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await stop();
    }
  }
  return { head, isWhole: length < size, all: all(), stop };
}

/** A file's size, and its first bytes or all of a small one. Asynchronous calls would cost several times as much. */
function readStart(path: string): { size: number; start: Buffer } {
  const fd = openSync(path, 'r');
  try {
    const { size } = fstatSync(fd);
    const buffer = Buffer.allocUnsafe(size <= MAX_HELD_BYTES ? Math.max(size, HEAD_BYTES) : HEAD_BYTES);
    return { size, start: buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, 0)) };
  } finally {
    closeSync(fd);
  }
}

/** A file's bytes, with any compression removed. */
export class Contents {
  readonly path: string;
  readonly fileBytes: number;
  /** Its first bytes, decompressed. */
  readonly head: Buffer;
  /** Its compressions, outermost first. */
  readonly layers: readonly Compression[];
  /** All its bytes, if it is small and not compressed. */
  readonly held?: Buffer;
  #measured?: Promise<void>;
  #limit = Infinity;

  private constructor(
    path: string,
    fileBytes: number,
    head: Buffer,
    layers: readonly Compression[],
    held?: Buffer,
  ) {
    this.path = path;
    this.fileBytes = fileBytes;
    this.head = head;
    this.layers = layers;
    this.held = held;
  }

  static async of(path: string): Promise<Contents> {
    const { size, start } = readStart(path);
    const layers: Compression[] = [];
    for (let head = start.subarray(0, HEAD_BYTES); ;) {
      const kind = detectCompression(head);
      const isHeld = layers.length === 0 && start.length === size;
      if (!kind) return new Contents(path, size, head, layers, isHeld ? start : undefined);
      if (layers.length === MAX_LAYERS || (kind === 'zip' && layers.length > 0)) {
        throw new TriplineError(`it is packed as ${[...layers, kind].join(', then ')}. Unpack it first.`);
      }
      layers.push(kind);
      const inner = await peek(new Contents(path, size, head, layers).read(), HEAD_BYTES);
      await inner.stop();
      head = inner.head;
    }
  }

  /** `progress` is told how many of the file's own bytes have been used. */
  async *read(progress: (bytes: number) => void = () => {}): Bytes {
    if (this.held) {
      progress(this.fileBytes);
      if (this.held.length > 0) yield this.held;
      return;
    }
    let size = 0;
    for await (const [chunk, used] of this.#decompress()) {
      if (size >= this.#limit) return;
      size += chunk.length;
      // Decompressing is far quicker than parsing, so a suspect file is checked against the limit before more is parsed.
      if (size > Math.max(SUSPECT_BYTES, used * SUSPECT_RATIO)) await (this.#measured ??= this.#measure());
      progress(used);
      yield size > this.#limit ? chunk.subarray(0, this.#limit - size) : chunk;
    }
  }

  /** As `read`, but faster for a large file, since a chunk is valid only until the next is asked for. */
  async *scan(progress: (bytes: number) => void): Bytes {
    if (this.held || this.layers.length > 0 || this.#limit < Infinity) {
      yield* this.read(progress);
      return;
    }
    let size = 0;
    for await (const chunk of readChunks(this.path)) {
      progress((size += chunk.length));
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }

  /** The same contents, as if they ended after so many decompressed bytes. */
  prefix(bytes: number): Contents {
    const { path, fileBytes, head, layers, held } = this;
    const prefix = new Contents(path, fileBytes, head.subarray(0, bytes), layers, held?.subarray(0, bytes));
    prefix.#limit = bytes;
    return prefix;
  }

  /** The path of a plain file with these contents: the file itself, or a decompressed copy in `staging`. */
  async seekablePath(staging: StagingFolder, context: OpenContext): Promise<string> {
    if (this.layers.length === 0) return this.path;
    const copy = await staging.path('decompressed');
    const bytes = this.read((used) => context.progress(used, this.fileBytes));
    await pipeline(bytes, createWriteStream(copy), { signal: context.signal }).catch((error: unknown) => {
      context.signal.throwIfAborted();
      throw error instanceof TriplineError ? error : staging.cannotWrite(error);
    });
    return copy;
  }

  async #measure(): Promise<void> {
    const chunks = this.#decompress();
    while (!(await chunks.next()).done);
  }

  async *#decompress(): AsyncGenerator<[chunk: Buffer, used: number]> {
    const [outermost] = this.layers;
    const highWaterMark = this.layers.length > 0 ? COMPRESSED_CHUNK_BYTES : CHUNK_BYTES;
    const stream = outermost === 'zip' ? undefined : createReadStream(this.path, { highWaterMark });
    let zipShare = 0;
    const raw: Bytes = stream ?? unzip(this.path, (share) => (zipShare = share));
    const decompressors = { zip: (bytes: Bytes) => bytes, gzip: gunzip, zstd: unzstd };
    let size = 0;
    try {
      for await (const chunk of this.layers.reduce((bytes, layer) => decompressors[layer](bytes), raw)) {
        const used = stream?.bytesRead ?? zipShare * this.fileBytes;
        if ((size += chunk.length) > Math.max(ALWAYS_ALLOWED_BYTES, used * MAX_RATIO)) {
          throw new TriplineError(
            `it unpacks to over ${MAX_RATIO} times its size. If that is right, unpack it first.`,
          );
        }
        yield [chunk, used];
      }
    } catch (error) {
      if (error instanceof TriplineError || /^E[A-Z]+$/.test(String(codeOf(error)))) throw error;
      throw new TriplineError(
        `its ${this.layers.join(' and ')} data is damaged or cut short (${messageOf(error)}). Download or copy it again.`,
      );
    } finally {
      stream?.destroy();
    }
  }
}

/** A compressed file's own bytes. Undefined for a file that is not compressed. */
export async function decompress(path: string, signal: AbortSignal): Promise<Bytes | undefined> {
  const contents = await Contents.of(path);
  return contents.layers.length > 0 ? contents.read(() => signal.throwIfAborted()) : undefined;
}
