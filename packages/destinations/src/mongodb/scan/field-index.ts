import { isUtf8 } from 'node:buffer';
import { TriplineError, type ByteViews } from '@tripline/core';
import { elementName, valueStart } from '@tripline/core/bson';

export function notUtf8(what: string): TriplineError {
  return new TriplineError(
    `${what} has text that is not UTF-8, which BSON does not allow. Mend the document, or leave it out with --where or --select.`,
  );
}

/**
 * Numbers the names of fields, as they are met. Documents mostly have their fields in one order, so it first tries the
 * name that came next the last time, and makes no string for it.
 */
export class FieldIndex {
  readonly names: string[] = [];
  /** Where the value of the element that was last found starts. */
  value = 0;
  readonly #indexes = new Map<string, number>();
  /** Each element's head, a tag and a name with its NUL, as words. The last word overlaps the one before. */
  readonly #words: Int32Array[] = [];
  readonly #headBytes: number[] = [];
  /** Which name followed each. The first entry is for the start of a document. */
  readonly #following: number[] = [-1];
  #previous = 0;

  constructor(names: readonly string[] = []) {
    for (const name of names) this.#add(name);
  }

  beginDocument(): void {
    this.#previous = 0;
  }

  find(from: ByteViews, element: number): number {
    let index = this.#following[this.#previous];
    if (index < 0 || !this.#matches(index, from, element))
      index = this.#following[this.#previous] = this.#lookUp(from.bytes, element);
    this.#previous = index + 1;
    this.value = element + this.#headBytes[index];
    return index;
  }

  #matches(index: number, { bytes, view }: ByteViews, element: number): boolean {
    const words = this.#words[index];
    const length = this.#headBytes[index];
    if (element + length + 1 >= bytes.length) return false;
    // The shift drops the tag, and in a head of under a word also what follows the name.
    if (length < 4) return (view.getInt32(element, true) >> 8) << (40 - 8 * length) === words[0];
    if (view.getInt32(element, true) >> 8 !== words[0]) return false;
    const last = words.length - 1;
    for (let i = 1; i < last; i++) if (view.getInt32(element + 4 * i, true) !== words[i]) return false;
    return last === 0 || view.getInt32(element + length - 4, true) === words[last];
  }

  #lookUp(bytes: Uint8Array, element: number): number {
    const name = elementName(bytes, element);
    if (name.includes('\ufffd') && !isUtf8(bytes.subarray(element + 1, valueStart(bytes, element))))
      throw notUtf8(`The name of the field "${name}"`);
    return this.#indexes.get(name) ?? this.#add(name);
  }

  #add(name: string): number {
    const head = Buffer.from(`\0${name}\0\0\0`);
    const length = head.length - 2;
    const words = new Int32Array(Math.ceil(length / 4));
    for (let i = 1; i < words.length; i++) words[i] = head.readInt32LE(Math.min(4 * i, length - 4));
    words[0] = (head.readInt32LE(0) >> 8) << (length < 4 ? 40 - 8 * length : 0);
    this.#words.push(words);
    this.#headBytes.push(length);
    this.#following.push(-1);
    this.#indexes.set(name, this.names.length);
    return this.names.push(name) - 1;
  }
}
