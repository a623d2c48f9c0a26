import type { Tape } from './tape.ts';

/** Numbers the names of one kind of object, and finds a name's number without making a string of it. */
export class FieldNames {
  readonly names: string[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #byHash = new Map<number, number>();
  /** How each name was last spelt, with its quotes. */
  readonly #spellings: Uint8Array[] = [];
  /** The name that last came first, and the one that last came after each. */
  readonly #successors: number[] = [-1];
  /** The last object that had each name. */
  readonly #seenIn: number[] = [];
  #object = 0;
  #previous = -1;

  constructor(names: readonly string[] = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): number {
    this.#indexes.set(name, this.names.length);
    this.#spellings.push(new Uint8Array(0));
    this.#successors.push(-1);
    this.#seenIn.push(0);
    return this.names.push(name) - 1;
  }

  beginObject(): void {
    this.#object++;
    this.#previous = -1;
  }

  /** The number of the object's next name, or -1 for one that has not been added. */
  find(tape: Tape, name: number): number {
    const guess = this.#successors[this.#previous + 1];
    if (guess >= 0 && tape.isSpelt(name, this.#spellings[guess])) return (this.#previous = guess);
    return (this.#previous = this.#successors[this.#previous + 1] = this.#lookUp(tape, name));
  }

  /** Notes that the object has this name, and says whether it had it already. */
  repeats(index: number): boolean {
    if (this.#seenIn[index] === this.#object) return true;
    this.#seenIn[index] = this.#object;
    return false;
  }

  #lookUp(tape: Tape, name: number): number {
    const { bytes } = tape;
    const [start, end] = [tape.starts[name], tape.ends[name]];
    let hash = 0;
    // The hash stays a small integer, which a map takes without allocating.
    for (let at = start + 1; at < end - 1; at++) hash = (Math.imul(hash, 131) + bytes[at]) & 0x3fffffff;
    const alike = this.#byHash.get(hash);
    if (alike !== undefined && tape.isSpelt(name, this.#spellings[alike])) return alike;
    const index = this.#indexes.get(tape.text(name));
    if (index === undefined) return -1;
    this.#spellings[index] = new Uint8Array(bytes.subarray(start, end));
    if (this.#byHash.size < this.names.length * 2) this.#byHash.set(hash, index);
    return index;
  }
}

/** Puts the numbers of a document's names into `indexes`. Returns any that it has twice, which a row cannot hold. */
export function repeatedName(tape: Tape, names: FieldNames, indexes: number[]): string | undefined {
  names.beginObject();
  let unknown: Set<string> | undefined;
  for (let name = 1, i = 0; name < tape.nexts[0]; name = tape.nexts[name + 1]) {
    const index = (indexes[i++] = names.find(tape, name));
    if (
      index >= 0 ? names.repeats(index) : (unknown ??= new Set()).size === unknown.add(tape.text(name)).size
    )
      return tape.text(name);
  }
  return undefined;
}
