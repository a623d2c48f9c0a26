import { open } from 'node:fs/promises';
import type { LoadArtifacts } from '@tripline/engine';
import { Binary, type Collection, type Filter } from 'mongodb';
import { ARTIFACT_COLLECTION } from './address.ts';
import type { MongoConnection } from './connection.ts';
import { BY_ID } from './ids.ts';

interface PieceDocument {
  /** `load/name/piece/table`, so that a load's pieces are one range of the index. */
  readonly _id: string;
  readonly format: number;
  readonly table: string;
  readonly pieces: number;
  readonly bytes: Binary;
}

const ARTIFACT_FORMAT = 1;
const MANY_LOADS = 100;
const PIECE_BYTES = 4 << 20;

/** Each file in pieces, in one collection that all the database's tables share. */
export class MongoArtifacts implements LoadArtifacts {
  readonly #connection: MongoConnection;
  readonly #table: string;
  readonly #pieces: Collection<PieceDocument>;

  constructor(connection: MongoConnection) {
    this.#connection = connection;
    this.#table = connection.address.table;
    this.#pieces = connection.db.collection(ARTIFACT_COLLECTION);
  }

  async save(loadId: string, name: string, path: string): Promise<void> {
    const file = await open(path);
    try {
      const pieces = Math.max(1, Math.ceil((await file.stat()).size / PIECE_BYTES));
      for (let piece = 0; piece < pieces; piece++) {
        const { buffer, bytesRead } = await file.read(
          Buffer.allocUnsafe(PIECE_BYTES),
          0,
          PIECE_BYTES,
          piece * PIECE_BYTES,
        );
        const bytes = new Binary(buffer.subarray(0, bytesRead));
        const document = { format: ARTIFACT_FORMAT, table: this.#table, pieces, bytes };
        await this.#connection.guard(() =>
          this.#pieces.replaceOne(this.#piece(loadId, name, piece), document, { upsert: true }),
        );
      }
    } finally {
      await file.close();
    }
  }

  async fetch(loadId: string, name: string, path: string): Promise<string | undefined> {
    const file = await open(path, 'w');
    try {
      for (let piece = 0, pieces = 1; piece < pieces; piece++) {
        const found = await this.#connection.guard(() =>
          this.#pieces.findOne(this.#piece(loadId, name, piece)),
        );
        if (!found) return undefined;
        await file.appendFile(found.bytes.value());
        pieces = found.pieces;
      }
      return path;
    } finally {
      await file.close();
    }
  }

  async remove(loadIds: readonly string[]): Promise<void> {
    // Most tables have none, and a query of thousands of ranges is slow to plan.
    const findAny = (): Promise<unknown> => this.#pieces.findOne({}, { ...BY_ID, projection: { _id: 1 } });
    if (loadIds.length > MANY_LOADS && !(await this.#connection.guard(findAny))) return;
    // "0" is the character after "/".
    const ranges = loadIds.map((id) => ({ _id: { $gte: `${id}/`, $lt: `${id}0` } }));
    await this.#connection.guard(() => this.#pieces.deleteMany({ $or: ranges, table: this.#table }));
  }

  #piece(loadId: string, name: string, piece: number): Filter<PieceDocument> {
    return { _id: `${loadId}/${name}/${piece}/${this.#table}` };
  }
}
