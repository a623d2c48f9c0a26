// BSON as Extended JSON that mongoimport reads back to the same bytes. It is the relaxed form wherever that keeps the
// type: an int64 is always {"$numberLong": …}, and a double always has a point or an exponent.
import type { ByteViews } from '@tripline/core';
import { BSON_TAG, OBJECT_ID_BYTES, elementName, valueEnd, valueStart } from '@tripline/core/bson';
import { END_MS } from '@tripline/core/calendar';
import { BINARY_SUBTYPE, DecimalParts, int64At } from './bson-scalars.ts';
import { JsonOutput } from './json-output.ts';

const [DOLLAR, COMMA, COLON] = [0x24, 0x2c, 0x3a];
/** A reader takes an object that begins with one of these names for a value. */
const WRAPPER_NAME =
  /^\$(oid|date|number(Int|Long|Double|Decimal)|binary|uuid|timestamp|regularExpression|dbPointer|symbol|code|scope|minKey|maxKey|undefined)$/;
const decimal = new DecimalParts();

export class ExtendedJsonWriter {
  readonly out: JsonOutput = new JsonOutput();
  /** The name, such as `$date`, with which a stored object began, and which makes it look like a value. */
  lookalike: string | undefined = undefined;
  readonly #hasPlainNumbers: boolean;

  /** With `hasPlainNumbers`, the values were loaded from plain JSON, and every number is written as it was there. */
  constructor(hasPlainNumbers: boolean) {
    this.#hasPlainNumbers = hasPlainNumbers;
  }

  /** Writes an element's name and value, and returns where the element ends. */
  field(from: ByteViews, element: number): number {
    const value = valueStart(from.bytes, element);
    this.out.string(from.bytes, element + 1, value - 1);
    this.out.byte(COLON);
    return this.value(from, from.bytes[element], value);
  }

  /** Returns where the value ends. */
  value(from: ByteViews, tag: number, at: number): number {
    const { out } = this;
    const { bytes, view } = from;
    switch (tag) {
      case BSON_TAG.double:
        this.#double(view.getFloat64(at, true));
        return at + 8;
      case BSON_TAG.int32:
        out.integer(view.getInt32(at, true));
        return at + 4;
      case BSON_TAG.int64:
        this.#long(view, at, this.#hasPlainNumbers);
        return at + 8;
      case BSON_TAG.string:
        return this.#string(from, at);
      case BSON_TAG.date:
        this.#date(view, at);
        return at + 8;
      case BSON_TAG.document:
        return this.#object(from, at);
      case BSON_TAG.array:
        return this.#array(from, at);
      case BSON_TAG.null:
        out.ascii('null');
        return at;
      case BSON_TAG.boolean:
        out.ascii(bytes[at] === 0 ? 'false' : 'true');
        return at + 1;
      case BSON_TAG.objectId:
        out.ascii('{"$oid":"');
        out.hex(bytes, at, at + OBJECT_ID_BYTES);
        out.ascii('"}');
        return at + OBJECT_ID_BYTES;
      default:
        this.#rareValue(from, tag, at);
        return valueEnd(bytes, tag, at);
    }
  }

  #string({ bytes, view }: ByteViews, at: number): number {
    const end = at + 4 + view.getInt32(at, true);
    this.out.string(bytes, at + 4, end - 1);
    return end;
  }

  #double(value: number): void {
    if (Number.isFinite(value)) this.out.double(value);
    else this.out.ascii(`{"$numberDouble":"${value}"}`);
  }

  #long(view: DataView, at: number, isPlain: boolean): void {
    const { out } = this;
    const value = int64At(view, at);
    if (!isPlain) out.ascii('{"$numberLong":"');
    if (Number.isSafeInteger(value)) out.integer(value);
    else out.ascii(String(view.getBigInt64(at, true)));
    if (!isPlain) out.ascii('"}');
  }

  #date(view: DataView, at: number): void {
    const { out } = this;
    const ms = int64At(view, at);
    if (ms >= 0 && ms < END_MS) {
      out.ascii('{"$date":"');
      out.instant(ms);
      out.ascii('"}');
    } else {
      out.ascii('{"$date":');
      this.#long(view, at, false);
      out.ascii('}');
    }
  }

  #object(from: ByteViews, start: number): number {
    const { bytes } = from;
    let at = start + 4;
    if (
      !this.#hasPlainNumbers &&
      bytes[at] !== 0 &&
      bytes[at + 1] === DOLLAR &&
      WRAPPER_NAME.test(elementName(bytes, at))
    )
      this.lookalike = elementName(bytes, at);
    this.out.ascii('{');
    while (bytes[at] !== 0) {
      if (at > start + 4) this.out.byte(COMMA);
      at = this.field(from, at);
    }
    this.out.ascii('}');
    return at + 1;
  }

  #array(from: ByteViews, start: number): number {
    const { bytes } = from;
    let at = start + 4;
    this.out.ascii('[');
    while (bytes[at] !== 0) {
      if (at > start + 4) this.out.byte(COMMA);
      at = this.value(from, bytes[at], valueStart(bytes, at));
    }
    this.out.ascii(']');
    return at + 1;
  }

  #binary({ bytes, view }: ByteViews, at: number): void {
    const subtype = bytes[at + 4];
    // The old subtype repeats its length before its bytes.
    const skipped = subtype === BINARY_SUBTYPE.old ? Math.min(4, view.getInt32(at, true)) : 0;
    const data = Buffer.from(
      bytes.buffer,
      bytes.byteOffset + at + 5 + skipped,
      view.getInt32(at, true) - skipped,
    );
    const hex = subtype.toString(16).padStart(2, '0');
    this.out.ascii(`{"$binary":{"base64":"${data.toString('base64')}","subType":"${hex}"}}`);
  }

  #rareValue(from: ByteViews, tag: number, at: number): void {
    const { out } = this;
    const { bytes, view } = from;
    switch (tag) {
      case BSON_TAG.decimal: {
        const text = decimal.read(view, at).text();
        return out.ascii(this.#hasPlainNumbers && !decimal.special ? text : `{"$numberDecimal":"${text}"}`);
      }
      case BSON_TAG.binary:
        return this.#binary(from, at);
      case BSON_TAG.timestamp:
        return out.ascii(
          `{"$timestamp":{"t":${view.getUint32(at + 4, true)},"i":${view.getUint32(at, true)}}}`,
        );
      case BSON_TAG.regex: {
        const options = bytes.indexOf(0, at) + 1;
        out.ascii('{"$regularExpression":{"pattern":');
        out.string(bytes, at, options - 1);
        out.ascii(',"options":');
        out.string(bytes, options, bytes.indexOf(0, options));
        return out.ascii('}}');
      }
      case BSON_TAG.dbPointer: {
        out.ascii('{"$dbPointer":{"$ref":');
        const id = this.#string(from, at);
        out.ascii(',"$id":');
        this.value(from, BSON_TAG.objectId, id);
        return out.ascii('}}');
      }
      case BSON_TAG.code:
      case BSON_TAG.symbol:
        out.ascii(tag === BSON_TAG.code ? '{"$code":' : '{"$symbol":');
        this.#string(from, at);
        return out.ascii('}');
      case BSON_TAG.codeWithScope: {
        out.ascii('{"$code":');
        const scope = this.#string(from, at + 4);
        out.ascii(',"$scope":');
        this.#object(from, scope);
        return out.ascii('}');
      }
      case BSON_TAG.undefined:
        return out.ascii('{"$undefined":true}');
      default:
        return out.ascii(tag === BSON_TAG.minKey ? '{"$minKey":1}' : '{"$maxKey":1}');
    }
  }
}

export function lookalikeWarning(field: string, name: string): string {
  return (
    `The field "${field}" holds an object that begins with the name ${name}. Extended JSON cannot tell that from a ` +
    'typed value, so a reader such as mongoimport will convert or refuse it.'
  );
}
