import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { TriplineError, messageOf } from '@tripline/core';
import { AT } from './records.ts';

const BLOCK_WORDS = 8 << 10;

interface Part {
  block?: Int32Array;
  length: number;
  /** Pairs of a position in the file and a number of words. */
  readonly written: number[];
}

/** Shares out records among parts by their digest, so that each part can be matched in memory. A full block goes to a file. */
export class RecordSpill {
  readonly #path: string;
  readonly #parts: Part[];
  #file?: number;
  #size = 0;

  constructor(path: string, parts: number) {
    this.#path = path;
    this.#parts = Array.from({ length: parts }, () => ({ length: 0, written: [] }));
  }

  add(records: Int32Array): void {
    for (let at = 0; at < records.length;) {
      const length = records[at + AT.length];
      const part = this.#parts[(records[at + AT.digest] >>> 0) % this.#parts.length];
      const block = (part.block ??= new Int32Array(BLOCK_WORDS));
      if (part.length + length > BLOCK_WORDS) {
        this.#write(part, block.subarray(0, part.length));
        part.length = 0;
      }
      if (length > BLOCK_WORDS) this.#write(part, records.subarray(at, (at += length)));
      else for (const end = at + length; at < end;) block[part.length++] = records[at++];
    }
  }

  wordsIn(index: number): number {
    const { written, length } = this.#parts[index];
    return written.reduce((sum, count, i) => sum + (i % 2) * count, length);
  }

  /** One part's records in the order in which they came, some at a time. */
  *blocks(index: number): Generator<Int32Array> {
    const { written, block, length } = this.#parts[index];
    for (let i = 0; i < written.length; i += 2) {
      const words = new Int32Array(written[i + 1]);
      for (let done = 0; done < words.byteLength;) {
        const read = readSync(this.#file as number, words, done, words.byteLength - done, written[i] + done);
        if (read === 0)
          throw new TriplineError(`${this.#path} was cut short during the comparison. Run it again.`);
        done += read;
      }
      yield words;
    }
    if (block) yield block.subarray(0, length);
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }

  #write(part: Part, words: Int32Array): void {
    try {
      this.#file ??= openSync(this.#path, 'w+');
      for (let done = 0; done < words.byteLength;)
        done += writeSync(this.#file, words, done, words.byteLength - done, this.#size + done);
    } catch (error) {
      throw new SpillError(
        `The comparison cannot write ${this.#path}: ${messageOf(error)}. Make room there.`,
      );
    }
    part.written.push(this.#size, words.length);
    this.#size += words.byteLength;
  }
}

/** It is no fault of the file that was being read. */
export class SpillError extends TriplineError {}
