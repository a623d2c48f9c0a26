/** A loop copies this many bytes in less time than a call of `copy` takes. */
const SHORT_BYTES = 256;

/** Appends ranges of one buffer to another, with one copy for ranges that touch. */
export class Copier {
  readonly #from: Buffer;
  readonly #to: Buffer;
  #start = 0;
  #end = 0;
  #written = 0;

  constructor(from: Buffer, room: number) {
    this.#from = from;
    this.#to = Buffer.allocUnsafe(room);
  }

  add(start: number, end: number): void {
    if (start !== this.#end) {
      this.#flush();
      this.#start = start;
    }
    this.#end = end;
  }

  /** Begins an element of an array. */
  addHead(tag: number, index: number): void {
    this.#flush();
    this.#to[this.#written++] = tag;
    const digits = String(index);
    for (let i = 0; i < digits.length; i++) this.#to[this.#written++] = digits.charCodeAt(i);
    this.#to[this.#written++] = 0;
  }

  /** Begins a document or an array, and returns what `close` needs. */
  open(): number {
    this.#flush();
    return (this.#written += 4) - 4;
  }

  close(opened: number): void {
    this.#flush();
    this.#to[this.#written++] = 0;
    this.#to.writeInt32LE(this.#written - opened, opened);
  }

  finish(): Buffer {
    this.#flush();
    return this.#to.subarray(0, this.#written);
  }

  #flush(): void {
    const [from, to, end] = [this.#from, this.#to, this.#end];
    let [at, written] = [this.#start, this.#written];
    if (end - at > SHORT_BYTES) written += from.copy(to, written, at, end);
    else while (at < end) to[written++] = from[at++];
    this.#written = written;
    this.#start = end;
  }
}
