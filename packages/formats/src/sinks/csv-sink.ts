import { isNullAt, type DataType, type NamedType, type SourceColumn } from '@tripline/core';
import { QUOTED_CHARACTERS, isFormula } from '@tripline/core/csv-cells';
import type { ColumnBatch, ScanThread, Sink } from '@tripline/engine';
import { jsonWriter } from './json-cells.ts';
import { between, bytesWriter, plainWriter, type CellWriter } from './plain-cells.ts';
import { TextBuffer } from './text-buffer.ts';
import { emptyBuffer, partBytes, type TextPart, type TextSinkSpec } from './text-part.ts';

export interface CsvSinkSpec extends TextSinkSpec {
  readonly delimiter: ',' | '\t';
  readonly allowsFormulas: boolean;
}

const [QUOTE, APOSTROPHE, SPACE, LINE_FEED] = [0x22, 0x27, 0x20, 0x0a];
const NEEDS_QUOTES = new Uint8Array(256).map(
  (_, byte) => +QUOTED_CHARACTERS.includes(String.fromCharCode(byte)),
);
/** The first bytes of the signs and of all white space. Only a cell that begins with one is decoded and tested. */
const MAY_BE_FORMULA = new Uint8Array(256).map(
  (_, byte) => +(byte <= SPACE || '=+-@\xc2\xe1\xe2\xe3\xef'.includes(String.fromCharCode(byte))),
);
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

const NULL_ROWS =
  "Some rows have only nulls. Many readers skip such lines of CSV; `tripline load` keeps them with --null ''.";

/** A null is nothing at all, and empty text is `""`, as PostgreSQL writes them. */
class CsvWriter implements Sink<TextPart> {
  readonly #spec: CsvSinkSpec;
  readonly #fields: readonly NamedType[];
  readonly #out: TextBuffer;
  readonly #warn: (message: string) => void;
  /** A nested cell's JSON, before it is quoted. */
  readonly #nested = new TextBuffer();
  #formulas = 0;

  constructor(
    spec: CsvSinkSpec,
    fields: readonly NamedType[],
    out: TextBuffer,
    warn: (message: string) => void,
  ) {
    this.#spec = spec;
    this.#fields = fields;
    this.#out = out;
    this.#warn = warn;
  }

  appendHeader(): void {
    this.#fields.forEach(({ name }, i) => {
      const bytes = Buffer.from(name);
      this.#writeText(bytes, 0, bytes.length);
      this.#out.ascii(i < this.#fields.length - 1 ? this.#spec.delimiter : '\n');
    });
  }

  append({ rows, columns }: ColumnBatch): void {
    const out = this.#out;
    const delimiter = this.#spec.delimiter.charCodeAt(0);
    const writers = columns.map((column, i) => this.#writerOf(column, this.#fields[i].type));
    const offsets = columns.map(({ offset }) => offset);
    const nullable = columns.map((column) =>
      column.kind === 'null' || column.validity ? column : undefined,
    );
    // A lone null would be a blank line. Where it cannot be taken for empty text, `""` keeps readers from skipping it.
    const quotesLoneNull = columns.length === 1 && this.#fields[0].type.kind !== 'text';
    for (let row = 0; row < rows; row++) {
      const start = out.length;
      for (let i = 0; i < writers.length; i++) {
        if (i > 0) out.byte(delimiter);
        const column = nullable[i];
        if (!column || !isNullAt(column, offsets[i] + row)) writers[i](offsets[i] + row);
      }
      if (out.length - start < Math.max(1, writers.length)) {
        if (quotesLoneNull) out.ascii('""');
        else this.#warn(NULL_ROWS);
      }
      out.byte(LINE_FEED);
    }
  }

  finish(): TextPart {
    return { bytes: partBytes(this.#out.written(), this.#spec.isGzipped), formulas: this.#formulas };
  }

  #writerOf(column: SourceColumn, type: DataType): CellWriter {
    const [out, nested] = [this.#out, this.#nested];
    switch (column.kind) {
      case 'null':
        return () => {};
      case 'text': {
        const { bytes, offsets } = column;
        return (index) => this.#writeText(bytes, offsets[index], offsets[index + 1]);
      }
      case 'binary':
        return between('\\x', bytesWriter(column, 'hex', out), '', out);
      case 'list':
      case 'map':
      case 'struct': {
        const write = jsonWriter(column, type, { out: nested, isExtended: false, warn: this.#warn });
        return (index) => {
          nested.length = 0;
          write(index - column.offset);
          this.#writeText(nested.bytes, 0, nested.length);
        };
      }
      default: {
        const write = plainWriter(column, type, out);
        return 'zoned' in type && type.zoned ? between('', write, 'Z', out) : write;
      }
    }
  }

  #writeText(from: Uint8Array, start: number, end: number): void {
    const out = this.#out;
    if (start === end) return out.ascii('""');
    const isEscaped =
      MAY_BE_FORMULA[from[start]] === 1 &&
      !this.#spec.allowsFormulas &&
      isFormula(utf8.decode(from.subarray(start, end)));
    // Some readers trim a cell that has no quotes.
    let needsQuotes = +(from[start] === SPACE || from[end - 1] === SPACE);
    for (let i = start; i < end; i++) needsQuotes |= NEEDS_QUOTES[from[i]];
    const bytes = out.reserve(2 * (end - start) + 3);
    let at = out.length;
    if (needsQuotes) bytes[at++] = QUOTE;
    if (isEscaped) {
      bytes[at++] = APOSTROPHE;
      this.#formulas++;
    }
    for (let i = start; i < end; i++) if ((bytes[at++] = from[i]) === QUOTE) bytes[at++] = QUOTE;
    if (needsQuotes) bytes[at++] = QUOTE;
    out.length = at;
  }
}

export async function csvSink(
  spec: CsvSinkSpec,
  fields: readonly NamedType[],
  thread: ScanThread,
): Promise<Sink<TextPart>> {
  return new CsvWriter(spec, fields, await emptyBuffer(thread), (message) => thread.warn(message));
}

export function csvHeader(spec: CsvSinkSpec, fields: readonly NamedType[]): TextPart {
  const writer = new CsvWriter(spec, fields, new TextBuffer(), () => {});
  writer.appendHeader();
  return writer.finish();
}
