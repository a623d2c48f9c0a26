// The file in which documents wait, split into fields, until all of them have shown their types. It ends with its scan.
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { TriplineError, messageOf } from '@tripline/core';
import type { RawColumn } from './field-splitter.ts';

/** Where some rows lie. Each column is its values and then its tags, and begins at a multiple of 8 bytes. */
export interface SpooledRows {
  readonly rows: number;
  readonly length: number;
  readonly columns: readonly { readonly name: string; readonly start: number; readonly valueBytes: number }[];
  /** A few rows need no file. */
  readonly place: Uint8Array | { readonly path: string; readonly position: number };
}

function layOut(rows: number, raw: readonly RawColumn[]): Omit<SpooledRows, 'place'> {
  let length = 0;
  const columns = raw.map(({ name, values }) => {
    const start = length;
    length += Math.ceil((values.length + rows) / 8) * 8;
    return { name, start, valueBytes: values.length };
  });
  return { rows, length, columns };
}

export function holdRows(rows: number, raw: readonly RawColumn[]): SpooledRows {
  const layout = layOut(rows, raw);
  const place = new Uint8Array(layout.length);
  layout.columns.forEach(({ start, valueBytes }, i) => {
    place.set(raw[i].values, start);
    place.set(raw[i].tags, start + valueBytes);
  });
  return { ...layout, place };
}

function withFile(path: string, flags: string, use: (file: number) => void): void {
  try {
    const file = openSync(path, flags, 0o600);
    try {
      use(file);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw new TriplineError(
      `The documents cannot be staged in ${path}: ${messageOf(error)}. Make room there, give another --data-dir, or export to JSON Lines.`,
    );
  }
}

/** Rows at position 0 begin the file anew, so a step can be repeated. */
export function spoolRows(
  rows: number,
  raw: readonly RawColumn[],
  path: string,
  position: number,
): SpooledRows {
  const layout = layOut(rows, raw);
  withFile(path, position === 0 ? 'w' : 'r+', (file) => {
    const write = (bytes: Uint8Array, at: number): void => {
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, position + at + done);
    };
    layout.columns.forEach(({ start, valueBytes }, i) => {
      write(raw[i].values, start);
      write(raw[i].tags, start + valueBytes);
    });
  });
  return { ...layout, place: { path, position } };
}

/** `memory` has room for the rows' `length`. Only the columns that are `wanted` are read. */
export function readRows(spooled: SpooledRows, wanted: ReadonlySet<string>, memory: Uint8Array): RawColumn[] {
  const { rows, place } = spooled;
  const columns = spooled.columns.filter(({ name }) => wanted.has(name));
  if (!('path' in place)) memory.set(place);
  else {
    withFile(place.path, 'r', (file) => {
      for (const { start, valueBytes } of columns) {
        if (readSync(file, memory, start, valueBytes + rows, place.position + start) < valueBytes + rows)
          throw new Error('the file was cut short');
      }
    });
  }
  return columns.map(({ name, start, valueBytes }) => ({
    name,
    values: memory.subarray(start, start + valueBytes),
    tags: memory.subarray(start + valueBytes, start + valueBytes + rows),
  }));
}
