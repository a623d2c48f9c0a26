import type { DataType, NamedType, SourceColumn } from '@tripline/core';
import { addRows, rowGroupOf } from '../parquet/merge/write-pieces.ts';
import { ChunkWriter } from '../parquet/writer/chunk-writer.ts';
import { MAGIC, footerBytes } from '../parquet/writer/footer.ts';
import { leavesOf } from '../parquet/writer/schema.ts';
import { loadZstd } from '../parquet/zstd.ts';
import type { Action } from './actions.ts';
import type { Snapshot } from './snapshot.ts';

const GROUP_ROWS = 20_000;

const [TEXT, FLAG]: DataType[] = [{ kind: 'text' }, { kind: 'boolean' }];
const [INT, LONG] = [32, 64].map((bits): DataType => ({ kind: 'integer', bits, signed: true }));
const TEXTS: DataType = { kind: 'list', item: TEXT };
const PAIRS: DataType = { kind: 'map', key: TEXT, value: TEXT };

function named(types: Record<string, DataType>): NamedType[] {
  return Object.entries(types).map(([name, type]) => ({ name, type }));
}

function struct(fields: Record<string, DataType>): DataType {
  return { kind: 'struct', fields: named(fields) };
}

/** All the state of a table whose features `unkeptFeature` lets through. */
const COLUMNS = named({
  txn: struct({ appId: TEXT, version: LONG, lastUpdated: LONG }),
  add: struct({
    path: TEXT,
    partitionValues: PAIRS,
    size: LONG,
    modificationTime: LONG,
    dataChange: FLAG,
    stats: TEXT,
    tags: PAIRS,
  }),
  remove: struct({
    path: TEXT,
    deletionTimestamp: LONG,
    dataChange: FLAG,
    extendedFileMetadata: FLAG,
    partitionValues: PAIRS,
    size: LONG,
  }),
  metaData: struct({
    id: TEXT,
    name: TEXT,
    description: TEXT,
    format: struct({ provider: TEXT, options: PAIRS }),
    schemaString: TEXT,
    partitionColumns: TEXTS,
    configuration: PAIRS,
    createdTime: LONG,
  }),
  protocol: struct({
    minReaderVersion: INT,
    minWriterVersion: INT,
    readerFeatures: TEXTS,
    writerFeatures: TEXTS,
  }),
});

function bitsOf(values: readonly unknown[], isSet: (value: unknown) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(values.length / 8));
  values.forEach((value, i) => (bits[i >>> 3] |= Number(isSet(value)) << (i & 7)));
  return bits;
}

function offsetsOf(cells: readonly { readonly length: number }[]): Int32Array {
  const offsets = new Int32Array(cells.length + 1);
  cells.forEach(({ length }, i) => (offsets[i + 1] = offsets[i] + length));
  return offsets;
}

/** Lays plain values out as a column. Only the types of `COLUMNS` are known. */
function columnOf(type: DataType, values: readonly unknown[]): SourceColumn {
  const base = { offset: 0, validity: bitsOf(values, (value) => value !== undefined && value !== null) };
  const cells = <T>(none: T): T[] => values.map((value) => (value ?? none) as T);
  switch (type.kind) {
    case 'boolean':
      return { ...base, kind: 'boolean', bits: bitsOf(values, Boolean) };
    case 'integer':
      return {
        ...base,
        kind: 'integer',
        values: type.bits === 32 ? Int32Array.from(cells(0)) : BigInt64Array.from(cells(0), BigInt),
      };
    case 'list': {
      const lists = cells<unknown[]>([]);
      return { ...base, kind: 'list', offsets: offsetsOf(lists), items: columnOf(type.item, lists.flat()) };
    }
    case 'map': {
      const maps = cells<Record<string, unknown>>({}).map((map) => Object.entries(map));
      const [keys, items] = [0, 1].map((side) =>
        columnOf(
          TEXT,
          maps.flat().map((pair) => pair[side]),
        ),
      );
      return { ...base, kind: 'map', offsets: offsetsOf(maps), keys, items };
    }
    case 'struct': {
      const rows = cells<Record<string, unknown>>({});
      const children = type.fields.map((field) =>
        columnOf(
          field.type,
          rows.map((row) => row[field.name]),
        ),
      );
      return { ...base, kind: 'struct', names: type.fields.map(({ name }) => name), children };
    }
    default: {
      const texts = cells('').map((text) => Buffer.from(text));
      // The writer may read a word past the last cell.
      return {
        ...base,
        kind: 'text',
        offsets: offsetsOf(texts),
        bytes: Buffer.concat([...texts, Buffer.alloc(4)]),
      };
    }
  }
}

const UNIT_MS: Record<string, number> = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
  week: 604_800_000,
};

/** How long a removed file is remembered. A setting that is not understood keeps it for ever. */
function tombstoneLifeMs({ metadata }: Snapshot): number {
  const setting = metadata.configuration['delta.deletedFileRetentionDuration'] ?? '1 week';
  const match = /^(?:interval )?(\d+) (second|minute|hour|day|week)s?$/.exec(setting.toLowerCase());
  return match ? Number(match[1]) * UNIT_MS[match[2]] : Infinity;
}

function stateOf(snapshot: Snapshot): Action[] {
  const { protocol, metadata, txns, files, tombstones } = snapshot;
  const expiry = Date.now() - tombstoneLifeMs(snapshot);
  return [
    { protocol },
    { metaData: { ...metadata, format: { options: {}, ...metadata.format } } },
    ...Array.from(txns.values(), (txn) => ({ txn })),
    ...Array.from(files.values(), (add) => ({ add: { ...add, dataChange: false } })),
    ...[...tombstones.values()]
      .filter(({ deletionTimestamp = 0 }) => deletionTimestamp > expiry)
      .map((remove) => ({ remove: { ...remove, dataChange: false } })),
  ];
}

/** A classic checkpoint in one part, and how many actions it has. */
export async function checkpointOf(snapshot: Snapshot): Promise<{ bytes: Uint8Array; size: number }> {
  const [actions, compress, leaves] = [stateOf(snapshot), await loadZstd(), leavesOf(COLUMNS)];
  const groups = [];
  for (let first = 0; first < actions.length; first += GROUP_ROWS) {
    const rows = actions.slice(first, first + GROUP_ROWS);
    const chunks = COLUMNS.flatMap(({ name, type }, i) => {
      const writers = leaves[i].map((leaf) => new ChunkWriter(leaf, compress));
      const column = columnOf(
        type,
        rows.map((action) => action[name as keyof Action]),
      );
      addRows(writers, column, Int32Array.from(rows.keys()));
      return writers.map((writer) => writer.finish());
    });
    groups.push(rowGroupOf(rows.length, chunks));
  }
  const bytes = Buffer.concat([
    MAGIC,
    ...groups.flatMap(({ pieces }) => pieces),
    footerBytes(COLUMNS, groups),
  ]);
  return { bytes, size: actions.length };
}
