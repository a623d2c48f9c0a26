/** A document that cannot be stored. Its row is rejected, with this as the cause. */
export class DocumentFault extends Error {}

/** What a value loses when it is stored as mongoimport stores it. */
export type Loss = 'digits' | 'time' | 'surrogate';

/** Growing memory for BSON. Writers check for room beforehand, with `reserve`. */
export class BsonBuffer {
  bytes: Buffer = Buffer.alloc(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** Where the next byte goes. */
  end = 0;
  /** Set by a writer that has lost something, and cleared by whoever reports that. */
  loss: Loss | undefined = undefined;

  reserve(bytes: number): void {
    if (this.end + bytes <= this.bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.max(this.end + bytes, Math.ceil(this.bytes.length * 1.5)));
    this.bytes.copy(grown, 0, 0, this.end);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }

  /** Writes a safe integer. */
  setInt64(at: number, value: number): void {
    const high = Math.floor(value * 2 ** -32);
    this.view.setUint32(at, value - high * 2 ** 32, true);
    this.view.setInt32(at + 4, high, true);
  }

  /** The text of the BSON string at `at`. */
  stringAt(at: number): string {
    return this.bytes.toString('utf8', at + 4, at + 3 + this.view.getInt32(at, true));
  }
}
