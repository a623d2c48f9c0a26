import type { ByteViews } from '@tripline/core';
import { BSON_TAG } from '@tripline/core/bson';
import { LOAD_ID_BYTES, MERGED_BIT } from '../ids.ts';

/** How to tell the `_id`s that tripline made. Plain data. */
export interface OwnIdRule {
  /** The ids of the table's loads. */
  readonly loads: readonly string[];
  /** A merge keeps documents whose load the ledger has forgotten, so there the layout of an id must do. */
  readonly isMerged: boolean;
}

export const NO_OWN_IDS: OwnIdRule = { loads: [], isMerged: false };

export class OwnIds {
  readonly #loads: ReadonlySet<string>;
  readonly #isMerged: boolean;
  /** The load id that was last looked up, as two words that overlap, and the answer. */
  readonly #last = { head: 0, tail: 0, isKnown: false };

  constructor({ loads, isMerged }: OwnIdRule) {
    this.#loads = new Set(loads);
    this.#isMerged = isMerged;
  }

  has({ bytes, view }: ByteViews, tag: number, at: number): boolean {
    if (tag !== BSON_TAG.objectId) return false;
    const last = this.#last;
    const row = at + LOAD_ID_BYTES;
    if (this.#isMerged) {
      // A millisecond, and a row number below 2^24. One writer in 33,000 makes such ObjectIds by chance.
      const millisecond = view.getUint16(at + 4) >> 6;
      if (millisecond < 1000 && (bytes[row] & ~MERGED_BIT) === 0 && bytes[row + 1] === 0) return true;
    }
    if (this.#loads.size === 0) return false;
    if (view.getInt32(at) !== last.head || view.getInt32(row - 4) !== last.tail) {
      last.head = view.getInt32(at);
      last.tail = view.getInt32(row - 4);
      last.isKnown = this.#loads.has(Buffer.from(bytes.subarray(at, row)).toString('hex'));
    }
    return last.isKnown;
  }
}
