import type pg from 'pg';
import type { Client } from '../connection.ts';

// The driver makes an object of each message, and COPY sends a message for each row. So while rows come, this file
// takes the socket from the driver, and only walks the messages' lengths.

export const COPY_DATA = 0x64;
/** A message's letter and its length. The length counts itself, and not the letter. */
export const MESSAGE_HEAD = 5;
/** Few enough for a piece to stay in the CPU's cache while each column is taken from it. */
export const PIECE_BYTES: number = 1 << 20;
const COPY_DONE = 0x63;
const ERROR = 0x45;

type Listener = (bytes: Buffer) => void;

/** One COPY TO STDOUT, as the driver's `query` takes it. */
class CopyOut implements pg.Submittable {
  readonly #sql: string;
  readonly #pieces: Uint8Array[] = [];
  #buffer = Buffer.alloc(0);
  #filled = 0;
  /** Where the first message begins that has not arrived whole. */
  #walked = 0;
  #socket?: pg.Connection['stream'];
  #giveBack?: (rest: Buffer) => void;
  #outcome?: { readonly error?: Error };
  #wake?: () => void;

  constructor(sql: string) {
    this.#sql = sql;
  }

  submit(connection: pg.Connection): void {
    const socket = (this.#socket = connection.stream);
    const [driver] = socket.listeners('data') as Listener[];
    const own: Listener = (bytes) => this.#take(bytes);
    socket.off('data', driver).on('data', own);
    this.#giveBack = (rest) => {
      socket.off('data', own).on('data', driver).resume();
      driver(rest);
    };
    (connection as unknown as { query(sql: string): void }).query(this.#sql);
  }

  handleCommandComplete(): void {}

  handleReadyForQuery(): void {
    this.#end({});
  }

  handleError(error: Error): void {
    this.#end({ error });
  }

  async *pieces(): AsyncGenerator<Uint8Array> {
    for (;;) {
      if (this.#outcome?.error) throw this.#outcome.error;
      const piece = this.#pieces.shift();
      if (this.#pieces.length === 0) this.#socket?.resume();
      if (piece) yield piece;
      else if (this.#outcome) return;
      else await new Promise<void>((wake) => (this.#wake = wake));
    }
  }

  #end(outcome: { error?: Error }): void {
    this.#outcome ??= outcome;
    this.#wake?.();
  }

  #take(bytes: Buffer): void {
    if (this.#filled + bytes.length > this.#buffer.length) this.#moveRest(0, bytes.length);
    const buffer = this.#buffer;
    const filled = (this.#filled += bytes.copy(buffer, this.#filled));
    let at = this.#walked;
    while (at + MESSAGE_HEAD <= filled) {
      if (buffer[at] === COPY_DONE || buffer[at] === ERROR) {
        const rest = Buffer.from(buffer.subarray(at, filled));
        this.#pieces.push(buffer.subarray(0, at));
        return this.#giveBack?.(rest);
      }
      const end = at + 1 + buffer.readInt32BE(at + 1);
      if (end > filled) break;
      at = end;
    }
    this.#walked = at;
    if (at < PIECE_BYTES) return;
    this.#pieces.push(buffer.subarray(0, at));
    this.#moveRest(at, 0);
    // The server then waits for a slow reader, instead of its rows filling memory.
    this.#socket?.pause();
    this.#wake?.();
  }

  /** Goes on in a new buffer, with the bytes from `start`. It doubles for a row that is longer than a piece. */
  #moveRest(start: number, coming: number): void {
    const rest = this.#buffer.subarray(start, this.#filled);
    const size = Math.max(PIECE_BYTES + (128 << 10), 2 * (rest.length + coming));
    this.#buffer = Buffer.allocUnsafeSlow(size);
    this.#filled = rest.copy(this.#buffer);
    this.#walked -= start;
  }
}

/**
 * Runs `query` as a binary COPY, and gives the server's messages as they came, in pieces of whole messages. A caller
 * that stops early must close the connection.
 */
export function copyOut(client: Client, query: string): AsyncGenerator<Uint8Array> {
  return client.query(new CopyOut(`COPY (${query}) TO STDOUT (FORMAT binary)`)).pieces();
}
