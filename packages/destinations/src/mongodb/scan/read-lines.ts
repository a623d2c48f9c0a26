import { isUtf8 } from 'node:buffer';
import { viewsOf, type ByteViews } from '@tripline/core';
import { elementEnd, elementName, elementsOf, encodeName, hasName, valueStart } from '@tripline/core/bson';
import type { LinesBatch, ScanRange, ScanThread } from '@tripline/engine';
import type { DocumentBatch } from './cursor.ts';
import { ExtendedJsonWriter, lookalikeWarning } from './extended-json.ts';
import { notUtf8 } from './field-index.ts';
import { OwnIds, type OwnIdRule } from './own-ids.ts';

/** Documents as the server sent them. */
export interface LinesRange extends ScanRange {
  readonly documents: DocumentBatch;
  readonly select?: readonly string[];
  readonly ownIds: OwnIdRule;
}

const ID = encodeName('_id');
const COMMA = 0x2c;
/** A thread has one range at a time, and the sink copies the lines, so this memory serves them all. */
const writer = new ExtendedJsonWriter(false);

/** Returns where the element ends. */
function writeField(from: ByteViews, element: number, isFirst: boolean, thread: ScanThread): number {
  if (!isFirst) writer.out.byte(COMMA);
  const end = writer.field(from, element);
  if (writer.lookalike !== undefined) {
    thread.warn(lookalikeWarning(elementName(from.bytes, element), writer.lookalike));
    writer.lookalike = undefined;
  }
  return end;
}

function writeAll(from: ByteViews, start: number, ownIds: OwnIds, thread: ScanThread): void {
  const { bytes } = from;
  let first = start + 4;
  // The server keeps `_id` first.
  if (hasName(bytes, first, ID) && ownIds.has(from, bytes[first], valueStart(bytes, first)))
    first = elementEnd(bytes, first);
  for (let at = first; bytes[at] !== 0;) at = writeField(from, at, at === first, thread);
}

function writeSelected(
  from: ByteViews,
  start: number,
  names: readonly Uint8Array[],
  thread: ScanThread,
): void {
  const elements = elementsOf(from.bytes, start);
  let written = 0;
  for (const name of names)
    for (const element of elements)
      if (hasName(from.bytes, element, name)) writeField(from, element, written++ === 0, thread);
}

/** One line for each document, with no schema. */
export function readLines({ documents, select, ownIds }: LinesRange, thread: ScanThread): LinesBatch {
  const from = viewsOf(documents.bytes);
  const [names, own] = [select?.map(encodeName), new OwnIds(ownIds)];
  const { out } = writer;
  out.end = 0;
  for (const start of documents.starts) {
    out.ascii('{');
    if (names) writeSelected(from, start, names, thread);
    else writeAll(from, start, own, thread);
    out.ascii('}\n');
  }
  const jsonLines = out.bytes.subarray(0, out.end);
  if (!isUtf8(jsonLines)) {
    const lines = Buffer.from(jsonLines).toString().split('\n');
    throw notUtf8(`The document that begins ${lines.find((line) => line.includes('\ufffd'))?.slice(0, 80)}`);
  }
  return { rows: documents.starts.length, jsonLines };
}
