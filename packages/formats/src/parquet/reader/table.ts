import type { DataType } from '@tripline/core';
import type { ColumnNeed, OpenContext } from '@tripline/engine';
import type { FileTable, SelectedRows } from '../../format.ts';
import { columnTypes } from './column-types.ts';
import { columnWarning } from './column-warnings.ts';
import { ParquetFile } from './file.ts';
import { hasStoredForm } from './leaf-values.ts';
import type { ParquetColumn } from './schema.ts';

const SYNTHETIC_KEY = 'tripline.synthetic';
const INT64: DataType = { kind: 'integer', bits: 64, signed: true };

/** Parquet records only whether timestamps are instants. Their zone is in the saved Arrow schema. */
function holdsInstants({ elements, sequence }: ParquetColumn): boolean {
  if (sequence) return false;
  const [{ type, logical_type: logical, converted_type: converted }] = elements;
  if (logical?.type === 'TIMESTAMP') return logical.isAdjustedToUTC;
  return type === 'INT96' || (converted?.startsWith('TIMESTAMP') ?? false);
}

function selectedRows(file: ParquetFile, needs: readonly ColumnNeed[]): SelectedRows {
  const columnAt = (index: number): ParquetColumn => file.columns[needs[index].index];
  const typesOf = async (column: ParquetColumn): Promise<{ type: DataType; stored: DataType }> =>
    column.sequence ? { type: INT64, stored: INT64 } : columnTypes(column);
  return {
    groups: file.groups,
    rowBytes: file.rowBytes(needs.map(({ index }) => index)),
    typeOf: async (index) => (await typesOf(columnAt(index))).type,
    storedTypeOf: async (index) =>
      columnAt(index).readings.some(hasStoredForm) ? (await typesOf(columnAt(index))).stored : undefined,
    timeZoneOf: async (index) =>
      holdsInstants(columnAt(index))
        ? (await file.savedSchema())?.timeZoneOf(columnAt(index).name)
        : undefined,
    warningOf: (index) => columnWarning(file, needs[index].index),
    slice: (range, indexes) =>
      file.slice(
        range,
        indexes.map((index) => needs[index]),
      ),
  };
}

export async function openParquet(path: string, context: Pick<OpenContext, 'warn'>): Promise<FileTable> {
  const file = await ParquetFile.open(path);
  if (file.warning) context.warn(file.warning);
  return {
    columns: file.columns,
    synthetic: file.metadata(SYNTHETIC_KEY) !== undefined,
    usualDecimal: '.',
    codecs: () => file.codecs(),
    select: (needs) => Promise.resolve(selectedRows(file, needs)),
  };
}
