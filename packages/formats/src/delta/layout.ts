import { TriplineError, type DataType } from '@tripline/core';
import type { OpenContext } from '@tripline/engine';
import type { Metadata, PartitionValues, Protocol } from './actions.ts';
import { dataTypeOf, parseSchema, type DeltaField, type DeltaType } from './schema.ts';

/** A column or a nested field, and how to find it in a data file. It survives JSON. */
export interface MappedField {
  readonly name: string;
  readonly type: DataType;
  /** Its name in data files and in partition values. With column mapping, that differs from `name`. */
  readonly physicalName: string;
  /** Only with column mapping. */
  readonly id?: number;
  /** A struct's fields, a list's item, or a map's key and value. */
  readonly children: readonly MappedField[];
}

export interface TableLayout {
  readonly columns: readonly MappedField[];
  readonly partitionColumns: readonly MappedField[];
  /** Fields are found in a file by their ids, and not by their physical names. */
  readonly mapsById: boolean;
}

export interface FileLayout extends TableLayout {
  readonly partitionValues: PartitionValues;
  /** For a file with a deletion vector: the indexes of its deleted rows, ascending. */
  readonly readDeletedRows?: (context: OpenContext) => Promise<readonly number[]>;
}

const MAX_READER_VERSION = 3;

/** A variant is refused only where a column is one. */
const READER_FEATURES = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'typeWidening',
  'typeWidening-preview',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  'variantType',
  'variantType-preview',
];

function unsupported(what: string): TriplineError {
  return new TriplineError(
    `this Delta table needs ${what}, which tripline does not read. Export its rows to Parquet with Spark, and load those.`,
  );
}

function checkProtocol({ minReaderVersion, readerFeatures = [] }: Protocol, { format }: Metadata): void {
  if (minReaderVersion > MAX_READER_VERSION) throw unsupported(`reader version ${minReaderVersion}`);
  const unknown = readerFeatures.filter((feature) => !READER_FEATURES.includes(feature));
  if (unknown.length > 0)
    throw unsupported(`the reader feature${unknown.length > 1 ? 's' : ''} ${unknown.join(', ')}`);
  if (format.provider !== 'parquet') throw unsupported(`the file format ${format.provider}`);
}

function childrenOf(type: DeltaType): readonly Pick<DeltaField, 'name' | 'type'>[] {
  if (typeof type === 'string') return [];
  if (type.type === 'struct') return type.fields;
  const inner = type.type === 'array' ? [type.elementType] : [type.keyType, type.valueType];
  return inner.map((own, index) => ({ name: String(index), type: own }));
}

function mappedField(
  field: Pick<DeltaField, 'name' | 'type'> & Partial<DeltaField>,
  isMapped: boolean,
): MappedField {
  const { name, type } = field;
  const { 'delta.columnMapping.physicalName': physicalName, 'delta.columnMapping.id': id } =
    (isMapped ? field.metadata : undefined) ?? {};
  return {
    name,
    type: dataTypeOf(type, name),
    physicalName: typeof physicalName === 'string' ? physicalName : name,
    id: typeof id === 'number' ? id : undefined,
    children: childrenOf(type).map((child) => mappedField(child, isMapped)),
  };
}

/** Finds by the exact name or, as Delta does, by one that differs only in case. -1 if there is none. */
export function indexOfName(names: readonly string[], wanted: string): number {
  const exact = names.indexOf(wanted);
  return exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** Throws, with the feature's name, for a table that tripline would misread. */
export function tableLayout(protocol: Protocol, metadata: Metadata): TableLayout {
  checkProtocol(protocol, metadata);
  const mode = (metadata.configuration['delta.columnMapping.mode'] ?? 'none').toLowerCase();
  if (!['none', 'name', 'id'].includes(mode)) throw unsupported(`the column mapping mode ${mode}`);
  const columns = parseSchema(metadata.schemaString).fields.map((field) =>
    mappedField(field, mode !== 'none'),
  );
  const names = columns.map(({ name }) => name);
  const partitionColumns = metadata.partitionColumns.map((name) => columns[indexOfName(names, name)]);
  return { columns, partitionColumns, mapsById: mode === 'id' };
}
