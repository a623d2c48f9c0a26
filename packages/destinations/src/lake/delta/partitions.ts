// Partition values, which the log holds as text, and data files do not hold.
import { TriplineError, isNullAt, valueText, type NamedType, type SourceColumn } from '@tripline/core';
import type { PartitionValues } from '@tripline/formats/delta/actions';
import { fitColumn } from '@tripline/formats/delta/fit-column';
import { partitionColumn } from '@tripline/formats/delta/partition-values';
import type { Month } from '@tripline/formats/parquet/writer/months';
import type { Layout } from './table-layout.ts';

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';
const MAX_FOLDER_LENGTH = 120;

/** The columns that data files hold. */
export function fileColumns({ columns, partitionColumns }: Layout): NamedType[] {
  return columns.filter(({ name }) => !partitionColumns.includes(name));
}

export function monthValues({ monthColumns }: Layout, month: Month): PartitionValues {
  const parts = month?.split('-').map((part) => String(Number(part)));
  return Object.fromEntries(monthColumns.map((name, i) => [name, parts?.[i] ?? null]));
}

export function monthOf({ monthColumns }: Layout, values: PartitionValues): Month {
  const [year, month] = monthColumns.map((name) => values[name]);
  if (!year && !month) return undefined;
  if (/^\d+-\d+$/.test(`${year}-${month}`)) return `${year?.padStart(4, '0')}-${month?.padStart(2, '0')}`;
  throw new TriplineError(
    `the table has a partition of the year ${year} and the month ${month}, which is no month.`,
  );
}

/** Only the log says what a file's partition is, so a folder's name is for people, and need not be exact. */
export function partitionFolder({ partitionColumns }: Layout, values: PartitionValues): string {
  const folders = partitionColumns.map((name) =>
    `${name}=${values[name] ?? NULL_FOLDER}`.replace(/[^\w=.-]|^\.|\.$/g, '_').slice(0, MAX_FOLDER_LENGTH),
  );
  return folders.map((folder) => `${folder}/`).join('');
}

export function partitionText(column: SourceColumn, row: number, { name, type }: NamedType): string | null {
  if (isNullAt(column, column.offset + row)) return null;
  if (type.kind === 'binary')
    throw new TriplineError(
      `the table is partitioned by the bytes in "${name}", which tripline does not write.`,
    );
  const text = valueText(column, column.offset + row, type);
  if (text === '')
    throw new TriplineError(
      `its column "${name}" has empty text, which Delta would turn into null, since the table is partitioned by it.`,
    );
  if (type.kind !== 'timestamp') return text;
  const exact = text.replace(/(?:\.(\d+))?Z?$/, (_, digits: string = '') => `.${digits.padEnd(6, '0')}`);
  return type.zoned ? `${exact}Z` : exact.replace('T', ' ');
}

/** A column of `rows` rows that all hold a file's partition value. */
export function partitionCells(text: string | null | undefined, to: NamedType, rows: number): SourceColumn {
  const { name } = to;
  const type = to.type.kind === 'integer' ? { ...to.type, bits: 64 } : to.type;
  const column = partitionColumn(text ?? null, { name, type, physicalName: name, children: [] }, rows);
  return fitColumn(column, { name, type }, to, rows);
}
