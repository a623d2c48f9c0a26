import { withCapacity } from './byte-sink.ts';

/** Values that can be added by their index in the chunk's dictionary. */
export interface IndexedValues {
  /** Whether the next `count` values are sure to get indexes of 16 bits. */
  canIndex(count: number): boolean;
  /** Takes the last `count` values off the page, and gives their indexes. They stay in the dictionary. */
  takeBack(count: number): Uint16Array;
  /** Adds `count` values, and gives the array in which the caller must put their indexes. */
  addIndexes(count: number): Uint16Array;
}

/** All writers share this buffer, since values are added synchronously. */
let firstPositions = new Int32Array(0);

/** Maps the codes of a source's dictionary to a chunk's indexes, so that each distinct value is hashed only once. */
export class KnownCodes {
  readonly codes: Uint16Array;
  /** By code: the index plus one, or 0. */
  #known = new Uint16Array(32);

  constructor(codes: Uint16Array) {
    this.codes = codes;
  }

  /** `addValues` adds cells the plain way. It is given only the first cell with each code. */
  add(target: IndexedValues, positions: Int32Array, addValues: (positions: Int32Array) => void): void {
    const indexes = target.addIndexes(positions.length);
    const done = this.#translate(positions, indexes);
    if (done === positions.length) return;
    target.takeBack(positions.length - done);
    const first = this.#firstOfUnknown(positions, done);
    addValues(first);
    const found = target.takeBack(first.length);
    for (let i = 0; i < first.length; i++) this.#known[this.codes[first[i]]] = found[i] + 1;
    this.#translate(positions.subarray(done), target.addIndexes(positions.length - done));
  }

  /** The hot loop. It stops at the first unknown code, and returns how far it got. */
  #translate(positions: Int32Array, indexes: Uint16Array): number {
    const { codes } = this;
    const known = this.#known;
    for (let i = 0; i < positions.length; i++) {
      const code = codes[positions[i]];
      if (code >= known.length || known[code] === 0) return i;
      indexes[i] = known[code] - 1;
    }
    return positions.length;
  }

  #firstOfUnknown(positions: Int32Array, from: number): Int32Array {
    const { codes } = this;
    const first = (firstPositions = withCapacity(firstPositions, positions.length));
    let known = this.#known;
    let count = 0;
    for (let i = from; i < positions.length; i++) {
      const code = codes[positions[i]];
      if (code >= known.length) known = this.#known = withCapacity(known, code + 1);
      if (known[code] !== 0) continue;
      // Any index will do until the caller has the true one.
      known[code] = 1;
      first[count++] = positions[i];
    }
    return first.subarray(0, count);
  }
}
