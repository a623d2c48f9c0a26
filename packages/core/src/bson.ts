// The layout of BSON, in which a format hands whole documents to a destination.

export const BSON_TAG = {
  double: 0x01,
  string: 0x02,
  document: 0x03,
  array: 0x04,
  binary: 0x05,
  undefined: 0x06,
  objectId: 0x07,
  boolean: 0x08,
  date: 0x09,
  null: 0x0a,
  regex: 0x0b,
  dbPointer: 0x0c,
  code: 0x0d,
  symbol: 0x0e,
  codeWithScope: 0x0f,
  int32: 0x10,
  timestamp: 0x11,
  int64: 0x12,
  decimal: 0x13,
  maxKey: 0x7f,
  minKey: 0xff,
} as const;

export const MAX_DOCUMENT_BYTES: number = 16 << 20;
export const OBJECT_ID_BYTES = 12;

export function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** An element is a tag, a name that ends in a NUL, and a value. Returns where the value of the one at `element` starts. */
export function valueStart(bytes: Uint8Array, element: number): number {
  let at = element + 1;
  while (bytes[at] !== 0) at++;
  return at + 1;
}

export function valueEnd(bytes: Uint8Array, tag: number, start: number): number {
  switch (tag) {
    case BSON_TAG.boolean:
      return start + 1;
    case BSON_TAG.int32:
      return start + 4;
    case BSON_TAG.double:
    case BSON_TAG.date:
    case BSON_TAG.timestamp:
    case BSON_TAG.int64:
      return start + 8;
    case BSON_TAG.objectId:
      return start + OBJECT_ID_BYTES;
    case BSON_TAG.decimal:
      return start + 16;
    case BSON_TAG.string:
    case BSON_TAG.code:
    case BSON_TAG.symbol:
      return start + 4 + int32At(bytes, start);
    case BSON_TAG.binary:
      return start + 5 + int32At(bytes, start);
    case BSON_TAG.dbPointer:
      return start + 4 + int32At(bytes, start) + OBJECT_ID_BYTES;
    case BSON_TAG.document:
    case BSON_TAG.array:
    case BSON_TAG.codeWithScope:
      return start + int32At(bytes, start);
    case BSON_TAG.regex:
      return bytes.indexOf(0, bytes.indexOf(0, start) + 1) + 1;
    default:
      return start;
  }
}

export function elementEnd(bytes: Uint8Array, element: number): number {
  return valueEnd(bytes, bytes[element], valueStart(bytes, element));
}

/** Where each element of the document at `start` begins. */
export function elementsOf(bytes: Uint8Array, start: number): number[] {
  const elements: number[] = [];
  for (let at = start + 4; bytes[at] !== 0; at = elementEnd(bytes, at)) elements.push(at);
  return elements;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function elementName(bytes: Uint8Array, element: number): string {
  return decoder.decode(bytes.subarray(element + 1, valueStart(bytes, element) - 1));
}

/** A name as it lies in an element, with its NUL. */
export function encodeName(name: string): Uint8Array {
  return new TextEncoder().encode(`${name}\0`);
}

/** `name` comes from `encodeName`. */
export function hasName(bytes: Uint8Array, element: number, name: Uint8Array): boolean {
  for (let i = 0; i < name.length; i++) if (bytes[element + 1 + i] !== name[i]) return false;
  return true;
}

/** The first element with that name, from the one at `from` to the end of its document, or -1. */
export function findElement(bytes: Uint8Array, from: number, name: Uint8Array): number {
  for (let at = from; bytes[at] !== 0; at = elementEnd(bytes, at)) if (hasName(bytes, at, name)) return at;
  return -1;
}
