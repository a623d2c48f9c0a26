import { VALUE_KINDS, type SourceValues } from '@tripline/core';
import { grown, type Tape } from '../tape.ts';
import { BACKSLASH, QUOTE, SPACE, unescapeText } from '../tokens.ts';
import { RunsBuilder } from './builder.ts';

const { string, number, objectId, date, binary, uuid } = VALUE_KINDS;
/** Above this, the runtime's own copy beats a loop. */
const SHORT_COPY_BYTES = 64;
/** Encoders may read a word past the last cell. */
const OVERRUN = 8;

abstract class BytesBuilder extends RunsBuilder {
  protected bytes: Uint8Array = new Uint8Array(OVERRUN);

  protected makeRoom(length: number): Uint8Array {
    const needed = this.size + length + OVERRUN;
    if (needed > this.bytes.length) this.bytes = grown(this.bytes, Math.max(needed, this.bytes.length * 2));
    return this.bytes;
  }

  protected append(from: Uint8Array, start: number, end: number): void {
    const bytes = this.makeRoom(end - start);
    if (end - start > SHORT_COPY_BYTES) bytes.set(from.subarray(start, end), this.size);
    else for (let at = start, to = this.size; at < end;) bytes[to++] = from[at++];
    this.size += end - start;
  }

  /** Appends a value as it is written, less the space between its tokens. */
  protected appendJson({ bytes: from, starts, ends }: Tape, value: number): void {
    const end = ends[value];
    const bytes = this.makeRoom(end - starts[value]);
    let to = this.size;
    for (let at = starts[value], isText = false; at < end; at++) {
      const byte = from[at];
      if (byte > SPACE || isText) bytes[to++] = byte;
      if (byte === QUOTE) isText = !isText;
      else if (byte === BACKSLASH) bytes[to++] = from[++at];
    }
    this.size = to;
  }
}

export class JsonBuilder extends BytesBuilder {
  protected store(row: number, tape: Tape, value: number): void {
    this.beginRun(row);
    this.appendJson(tape, value);
  }

  protected values(rows: number): SourceValues {
    return { kind: 'text', offsets: this.offsets(rows), bytes: this.bytes, syntax: 'json' };
  }
}

/** Any value as text: a string without its quotes, a number as it is written, a date in ISO's form, bytes in base64. */
export class TextBuilder extends BytesBuilder {
  protected store(row: number, tape: Tape, value: number): void {
    this.beginRun(row);
    const kind = this.value.read(tape, value);
    const { start, end } = this.value;
    if (kind === string && tape.escaped[value] === 1) this.#appendEscaped(row, tape.bytes, start, end);
    else if (kind & (string | number | objectId)) this.append(tape.bytes, start, end);
    else if (kind & (date | binary | uuid)) {
      const spelt = Buffer.from(this.#spell(kind));
      this.append(spelt, 0, spelt.length);
    } else this.appendJson(tape, value);
  }

  protected values(rows: number): SourceValues {
    return { kind: 'text', offsets: this.offsets(rows), bytes: this.bytes };
  }

  #appendEscaped(row: number, from: Buffer, start: number, end: number): void {
    const size = unescapeText(from, start, end, this.makeRoom(end - start), this.size);
    if (size >= 0) this.size = size;
    else {
      this.append(from, start, end);
      (this.faults ??= new Map()).set(
        row,
        'holds half of a surrogate pair, such as \\ud83d alone, which is no character',
      );
    }
  }

  #spell(kind: number): string {
    const { content, milliseconds, microseconds } = this.value;
    if (kind === binary) return content.toString('base64');
    if (kind === uuid) return content.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
    const finer = microseconds > 0 ? String(microseconds).padStart(3, '0') : '';
    return new Date(milliseconds).toISOString().replace('Z', `${finer}Z`);
  }
}

export class BinaryBuilder extends BytesBuilder {
  protected store(row: number, tape: Tape, value: number): void {
    const { content } = this.expect(binary, tape, value);
    this.beginRun(row);
    this.append(content, 0, content.length);
  }

  protected values(rows: number): SourceValues {
    return { kind: 'binary', offsets: this.offsets(rows), bytes: this.bytes };
  }
}

/** A null takes 16 bytes too. */
export class UuidBuilder extends BytesBuilder {
  protected store(row: number, tape: Tape, value: number): void {
    this.makeRoom((row + 1) * 16).set(this.expect(uuid, tape, value).content, row * 16);
  }

  protected values(rows: number): SourceValues {
    return {
      kind: 'uuid',
      offsets: this.offsets(rows).map((_, row) => row * 16),
      bytes: this.makeRoom(rows * 16),
    };
  }
}
