import { statSync } from 'node:fs';
import { TriplineError, messageOf, type NamedType } from '@tripline/core';
import type { RowRange } from '@tripline/engine/task/index';
import type { FileSlice } from '@tripline/formats/format';

/** Where a column of a file's rows comes from: the slice, a folder's name, or nowhere. */
export type ColumnSource =
  { readonly index: number; readonly isNarrower: boolean } | { readonly text: string | null };

/** Some columns of one file. */
export interface FileColumns {
  /** How many rows each row group has. */
  readonly groups: readonly number[];
  readonly rowBytes: number;
  readonly sources: readonly ColumnSource[];
  slice(range: RowRange): FileSlice;
}

export interface LocalFile {
  /** For people. */
  readonly address: string;
  readonly path: string;
  /** Differs once the path holds another file. */
  readonly stamp: string | undefined;
}

export interface ScanFile extends LocalFile {
  open(columns: readonly NamedType[]): Promise<FileColumns>;
}

/** A table as the files that its readers saw at one moment. */
export interface ScanFiles {
  readonly files: readonly ScanFile[];
  readonly names: readonly string[];
  /** Throws where the files have types for the column that no one type holds. */
  columnOf(name: string): NamedType;
}

export function stampOf(path: string): string | undefined {
  const facts = statSync(path, { throwIfNoEntry: false });
  return facts && `${facts.ino} ${facts.size} ${facts.mtimeMs}`;
}

export function changedWhileRead(address: string): TriplineError {
  return new TriplineError(`${address} was replaced or removed while the table was being read. Try again.`);
}

/** Names the file in an error. Pages of a file that a load has rewritten meanwhile could pass for others, so that is one too. */
export async function inFile<T>({ address, path, stamp }: LocalFile, read: () => T | Promise<T>): Promise<T> {
  let result: T;
  try {
    result = await read();
  } catch (error) {
    if (stampOf(path) !== stamp || stamp === undefined) throw changedWhileRead(address);
    const isFault =
      error instanceof TriplineError || error instanceof RangeError || 'syscall' in Object(error);
    throw isFault ? new TriplineError(`Cannot read ${address}: ${messageOf(error)}`) : error;
  }
  if (stampOf(path) !== stamp) throw changedWhileRead(address);
  return result;
}
