import { TriplineError, castColumn, type NamedType, type SourceColumn } from '@tripline/core';
import type { ColumnBatch, ScanRange, ScanStep, ScanThread } from '@tripline/engine';
import { delta } from '@tripline/formats/delta/index';
import { partitionColumn } from '@tripline/formats/delta/partition-values';
import { takeRows } from '@tripline/formats/delta/take-rows';
import type { FileSlice, Format } from '@tripline/formats/format';
import { parquet } from '@tripline/formats/parquet/index';
import { MAGIC, footerBytes } from '@tripline/formats/parquet/writer/footer';
import { parquetSink } from '@tripline/formats/sinks/parquet-sink';
import { inFile, type ColumnSource, type LocalFile } from './scan-files.ts';

/** Some rows of one row group. */
export interface LakePart {
  readonly file: LocalFile;
  readonly rows: number;
  readonly slice: FileSlice;
  readonly sources: readonly ColumnSource[];
  /** The rows that `--where` keeps, from 0 and ascending. Absent when it keeps all. */
  readonly kept?: Int32Array;
}

/** Small files share a range, so that they share a row group of the output. */
export interface LakeRange extends ScanRange {
  readonly parts: readonly LakePart[];
}

export interface FilterStep extends ScanStep {
  readonly parts: readonly LakePart[];
  readonly columns: readonly NamedType[];
}

function columnOf(
  { name, type }: NamedType,
  source: ColumnSource,
  read: readonly SourceColumn[],
  rows: number,
): SourceColumn {
  if ('text' in source)
    return partitionColumn(source.text, { name, type, physicalName: name, children: [] }, rows);
  const stored = read[source.index];
  const column = source.isNarrower ? castColumn(stored, type) : stored;
  for (const [index, fault] of [...(stored.faults ?? []), ...(column.faults ?? [])])
    if (index >= column.offset && index < column.offset + rows)
      throw new TriplineError(`its column "${name}" ${fault}.`);
  return column;
}

export async function* readLakeRange(
  { parts }: Pick<LakeRange, 'parts'>,
  fields: readonly NamedType[],
  thread: ScanThread,
): AsyncGenerator<ColumnBatch> {
  for (const { file, rows, slice, sources, kept } of parts) {
    const format: Format = slice.format === 'delta' ? delta : parquet;
    const reader = await thread.keep(
      `${format.name}-reader`,
      () => format.createReader(),
      () => {},
    );
    const data = await inFile(file, () => reader.read(slice));
    try {
      const columns = await inFile(file, () =>
        fields.map((field, i) => columnOf(field, sources[i], data.columns, rows)),
      );
      yield kept
        ? { rows: kept.length, columns: columns.map((column) => takeRows(column, kept)) }
        : { rows, columns };
    } finally {
      data.release();
    }
  }
}

/** The columns that a filter needs, as a Parquet file. DuckDB then sees the table's types, whatever each file has. */
export async function filterInput(step: FilterStep, thread: ScanThread): Promise<Uint8Array> {
  const sink = await parquetSink(step.columns, { ...thread, warn: () => {} });
  let rows = 0;
  for await (const batch of readLakeRange(step, step.columns, thread)) {
    sink.append(batch);
    rows += batch.rows;
  }
  const { bytes, chunks } = sink.finish();
  return Buffer.concat([
    MAGIC,
    bytes,
    footerBytes(step.columns, [{ rows, chunks }], { keepsNanoseconds: true }),
  ]);
}
