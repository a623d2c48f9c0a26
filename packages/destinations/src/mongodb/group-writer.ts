import { TriplineError } from '@tripline/core';
import {
  probeEach,
  type Encoding,
  type GroupBatch,
  type GroupWriter,
  type LoadRange,
  type LoadWriter,
} from '@tripline/engine';
import { MongoLoadWriter, type MongoTable } from './load-writer.ts';
import { insertRaw } from './raw-insert.ts';

/** The server takes 48 MB and 100,000 documents in one message. */
const MESSAGE_BYTES = 8 << 20;
const MESSAGE_ROWS = 50_000;

function* joined(batches: readonly GroupBatch[]): Generator<Uint8Array> {
  let pieces: Uint8Array[] = [];
  let [size, count] = [0, 0];
  for (const { bytes, rows } of batches) {
    if (pieces.length > 0 && (size + bytes.length > MESSAGE_BYTES || count + rows > MESSAGE_ROWS)) {
      yield Buffer.concat(pieces);
      [pieces, size, count] = [[], 0, 0];
    }
    pieces.push(bytes);
    size += bytes.length;
    count += rows;
  }
  yield Buffer.concat(pieces);
}

/** Sends many loads' documents in one insert. Each document has its load in its `_id`, so nothing else is shared. */
export class MongoGroupWriter implements GroupWriter<LoadWriter> {
  readonly #table: MongoTable;
  readonly #loads: readonly LoadRange[];
  /** For rows that may be there already. These look before they write. */
  readonly #writers: ReadonlyMap<string, MongoLoadWriter>;
  readonly #rowsBefore: number;
  #isInDoubt: boolean;
  #acknowledged = 0;

  constructor(table: MongoTable, loads: readonly LoadRange[], resumed: boolean, rowsBefore: number) {
    this.#table = table;
    this.#loads = loads;
    this.#writers = new Map(loads.map((load) => [load.id, new MongoLoadWriter(table, load, true, 0)]));
    this.#rowsBefore = rowsBefore;
    this.#isInDoubt = resumed;
  }

  encodingOf(load: LoadRange): Encoding {
    return this.writerOf(load).encoding;
  }

  writerOf({ id }: Pick<LoadRange, 'id'>): MongoLoadWriter {
    return this.#writers.get(id) as MongoLoadWriter;
  }

  /** One insert at a time, so that under a unique index the earlier file's row is the one that stays. */
  async write(batches: readonly GroupBatch[], repeated: boolean): Promise<void> {
    const { connection, collection } = this.#table;
    this.#isInDoubt ||= repeated;
    if (this.#isInDoubt) {
      for (const batch of batches) await this.writerOf(batch.loads[0]).write(batch, repeated);
      return;
    }
    for (const bytes of joined(batches)) {
      const reply = await connection.write(() =>
        insertRaw(connection.db, collection.name, bytes, connection.rowConcern),
      );
      if (reply.writeErrors) throw new TriplineError(`MongoDB refused a row: ${reply.writeErrors[0].errmsg}`);
      this.#acknowledged += reply.n;
    }
  }

  /** As for one load, the rows are counted only if the collection has not grown by just as many as were acknowledged. */
  async seal(): Promise<number> {
    const { connection, collection, leases } = this.#table;
    const isDurable = connection.rowsAreDurable && !this.#isInDoubt;
    if (isDurable && (await collection.estimate()) === this.#rowsBefore + this.#acknowledged)
      return this.#acknowledged;
    await leases.flush();
    return (await probeEach(this.#loads, (load) => collection.count(load))).reduce((a, b) => a + b, 0);
  }
}
