import {
  NULL_COLUMN,
  bitAt,
  decimalAt,
  type DataType,
  type NamedType,
  type SourceColumn,
} from '@tripline/core';
import { ColumnBuilder } from '@tripline/core/column-builder';
import type { Scanner } from '@tripline/engine';
import { COLUMNS_SINK } from '@tripline/engine/scan/columns-sink';
import { planScan, runScan } from '@tripline/engine/scan/run-scan';
import type * as Arrow from 'apache-arrow';
import { checkScanOptions, closeScan, openScanner, scanRequest, type ScanSource } from './open-scan.ts';
import type { ScanOptions } from './options.ts';

type Library = typeof Arrow;

/** Imported by a variable, so that the bundler leaves it alone: a batch must be of the classes that the user's program has. */
const INSTALLED_ARROW: string = 'apache-arrow';
const UNITS = ['second', 'millisecond', 'microsecond', 'nanosecond'];
const EXTENSIONS: Partial<Record<DataType['kind'], string>> = { uuid: 'arrow.uuid', json: 'arrow.json' };

function fieldOf(arrow: Library, { name, type }: NamedType, isNullable: boolean = true): Arrow.Field {
  const extension = EXTENSIONS[type.kind];
  return new arrow.Field(
    name,
    typeOf(arrow, type),
    isNullable,
    new Map(extension ? [['ARROW:extension:name', extension]] : []),
  );
}

function typeOf(arrow: Library, type: DataType): Arrow.DataType {
  switch (type.kind) {
    case 'null':
      return new arrow.Null();
    case 'boolean':
      return new arrow.Bool();
    case 'integer':
      return new arrow[`${type.signed ? 'Int' : 'Uint'}${type.bits as 8 | 16 | 32 | 64}`]();
    case 'float':
      return type.bits === 64 ? new arrow.Float64() : new arrow.Float32();
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, type.precision <= 38 ? 128 : 256);
    case 'date':
      return new arrow.DateDay();
    case 'time':
      return new arrow.TimeNanosecond();
    case 'timestamp':
      return new arrow.Timestamp(UNITS.indexOf(type.unit), type.zoned ? 'UTC' : null);
    case 'binary':
      return new arrow.Binary();
    case 'uuid':
      return new arrow.FixedSizeBinary(16);
    case 'list':
      return new arrow.List(fieldOf(arrow, { name: 'item', type: type.item }));
    case 'struct':
      return new arrow.Struct(type.fields.map((field) => fieldOf(arrow, field)));
    case 'map': {
      const pair = [
        fieldOf(arrow, { name: 'key', type: type.key }, false),
        fieldOf(arrow, { name: 'value', type: type.value }),
      ];
      return new arrow.Map_(
        new arrow.Field(
          'entries',
          new arrow.Struct<{ key: Arrow.DataType; value: Arrow.DataType }>(
            pair as Arrow.Field<Arrow.DataType>[],
          ),
          false,
        ),
      );
    }
    default:
      return new arrow.Utf8();
  }
}

/** A file may hold a decimal in fewer or more bytes than Arrow does. */
function decimalWords(column: SourceColumn & { kind: 'decimal' }, type: DataType, rows: number): Uint32Array {
  const builder = new ColumnBuilder(type, rows);
  if (builder.width === column.width)
    return new Uint32Array(column.bytes.buffer, 0, (rows * column.width) / 4);
  for (let row = 0; row < rows; row++) builder.setBigInt(row, decimalAt(column, row));
  return new Uint32Array(builder.bytes.buffer);
}

/** `given` starts at offset 0. Its memory is shared, and not copied. */
function dataOf(
  arrow: Library,
  given: SourceColumn,
  own: DataType,
  type: Arrow.DataType,
  length: number,
): Arrow.Data {
  const column = given.kind === 'null' ? new ColumnBuilder(own).finish(length) : given;
  if (column.kind === 'null') return arrow.makeData({ type: new arrow.Null(), length });
  const { validity: nullBitmap } = column;
  let nullCount = 0;
  for (let row = 0; nullBitmap && row < length; row++) nullCount += 1 - bitAt(nullBitmap, row);
  const make = (parts: object): Arrow.Data =>
    arrow.makeData({ type, length, nullCount, nullBitmap, ...parts });
  const inner = type.children?.map((field: Arrow.Field<Arrow.DataType>) => field.type) ?? [];
  if (column.kind === 'boolean') return make({ data: column.bits });
  if (column.kind === 'decimal') return make({ data: decimalWords(column, own, length) });
  if ('values' in column) return make({ data: column.values });
  if ('bytes' in column) return make({ data: column.bytes, valueOffsets: column.offsets });
  if (column.kind === 'struct') {
    const fields = own.kind === 'struct' ? own.fields : [];
    return make({
      children: fields.map((field, i) => dataOf(arrow, column.children[i], field.type, inner[i], length)),
    });
  }
  // A map's items are structs of a key and a value.
  const items: SourceColumn =
    column.kind === 'list'
      ? column.items
      : { kind: 'struct', offset: 0, names: ['key', 'value'], children: [column.keys, column.items] };
  const itemType: DataType =
    own.kind === 'map'
      ? {
          kind: 'struct',
          fields: [
            { name: 'key', type: own.key },
            { name: 'value', type: own.value },
          ],
        }
      : own.kind === 'list'
        ? own.item
        : own;
  return make({
    valueOffsets: column.offsets,
    child: dataOf(arrow, items, itemType, inner[0], column.offsets[length]),
  });
}

/** An empty table gives one batch with no rows, which has the schema. */
export async function* arrowBatches(
  options: ScanOptions,
  openSource: () => Promise<ScanSource>,
): AsyncGenerator<Arrow.RecordBatch> {
  checkScanOptions(options, 'scan');
  const request = scanRequest(options);
  const arrow = (await import(INSTALLED_ARROW)) as Library;
  const source = await openSource();
  let scanner: Scanner | undefined;
  try {
    scanner = await openScanner(source);
    const context = { ...source.context, executor: source.executor };
    const plan = await planScan(scanner, request, context);
    const schema = new arrow.Schema(plan.columns.map((column) => fieldOf(arrow, column)));
    const names = plan.columns.map(({ name }) => name);
    const batchOf = (children: readonly SourceColumn[], rows: number): Arrow.RecordBatch => {
      const whole: SourceColumn = { kind: 'struct', offset: 0, names, children };
      const data = dataOf(
        arrow,
        whole,
        { kind: 'struct', fields: plan.columns },
        new arrow.Struct(schema.fields),
        rows,
      );
      return new arrow.RecordBatch(schema, data as Arrow.Data<Arrow.Struct>);
    };
    let isEmpty = true;
    for await (const { result } of runScan(plan, COLUMNS_SINK, context)) {
      for (const { columns, rows } of result) {
        isEmpty = false;
        yield batchOf(columns, rows);
      }
    }
    if (isEmpty)
      yield batchOf(
        names.map(() => NULL_COLUMN),
        0,
      );
  } finally {
    await closeScan(source, scanner);
  }
}
