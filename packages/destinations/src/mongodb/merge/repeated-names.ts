import { BSON_TAG, elementEnd, elementName, elementsOf, valueStart } from '@tripline/core/bson';

// JSON may give a name twice in one object, and mongoimport stores both. An update pipeline that meets such a document can
// crash MongoDB 6.0, as it works out what has changed. So these few are put together here, and sent as replacements.

/** Up to this many names are compared with each other, which is quicker than decoding them. */
const FEW_NAMES = 24;

function isSameName(bytes: Uint8Array, a: number, b: number): boolean {
  for (let i = 1; bytes[a + i] === bytes[b + i]; i++) if (bytes[a + i] === 0) return true;
  return false;
}

/** Whether a name repeats among the elements from `first` to their document's end, or within any of them. */
export function repeatsName(bytes: Uint8Array, first: number, isList = false): boolean {
  const elements: number[] = [];
  for (let at = first; bytes[at] !== 0; at = elementEnd(bytes, at)) {
    const isNested = bytes[at] === BSON_TAG.document || bytes[at] === BSON_TAG.array;
    if (isNested && repeatsName(bytes, valueStart(bytes, at) + 4, bytes[at] === BSON_TAG.array)) return true;
    if (!isList) elements.push(at);
  }
  if (elements.length > FEW_NAMES)
    return new Set(elements.map((at) => elementName(bytes, at))).size < elements.length;
  for (let i = 1; i < elements.length; i++)
    for (let j = 0; j < i; j++) if (isSameName(bytes, elements[i], elements[j])) return true;
  return false;
}

/** The stored `_id`, the elements of the file's document from `first` on, and the stored fields that the file lacks. */
export function replacementOf(
  stored: Uint8Array,
  bytes: Uint8Array,
  first: number,
  inFile: ReadonlySet<string>,
): Buffer {
  const pick = (from: Uint8Array, start: number, isWanted: (name: string) => boolean): Uint8Array[] =>
    elementsOf(from, start)
      .filter((at) => isWanted(elementName(from, at)))
      .map((at) => from.subarray(at, elementEnd(from, at)));
  const document = Buffer.concat([
    Buffer.alloc(4),
    ...pick(stored, 0, (name) => name === '_id'),
    ...pick(bytes, first - 4, (name) => name !== '_id' && inFile.has(name)),
    ...pick(stored, 0, (name) => name !== '_id' && !inFile.has(name)),
    Buffer.alloc(1),
  ]);
  document.writeInt32LE(document.length);
  return document;
}
