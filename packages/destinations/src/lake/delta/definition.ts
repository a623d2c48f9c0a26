import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { containsKind, mapLeafTypes } from '@tripline/core';
import type { Action } from '@tripline/formats/delta/actions';
import { protocolFor } from '@tripline/formats/delta/write-protocol';
import type { DeltaState } from './state.ts';
import type { Layout } from './table-layout.ts';

/** The actions that give the table this layout. None if it has it. */
export function definitionActions(
  { snapshot }: DeltaState,
  held: Layout,
  { fields, partitionColumns, columns }: Layout,
): Action[] {
  if (isDeepStrictEqual([held.fields, held.partitionColumns], [fields, partitionColumns])) return [];
  const hasLocalTimes = columns.some(({ type }) =>
    containsKind(
      mapLeafTypes(type, (leaf) => ('zoned' in leaf && leaf.zoned ? { kind: 'null' } : leaf)),
      ['timestamp'],
    ),
  );
  const protocol = protocolFor(hasLocalTimes, snapshot?.protocol);
  const blank = {
    id: randomUUID(),
    format: { provider: 'parquet', options: {} },
    configuration: {},
    createdTime: Date.now(),
  };
  const metaData = {
    ...(snapshot?.metadata ?? blank),
    schemaString: JSON.stringify({ type: 'struct', fields }),
    partitionColumns,
  };
  return protocol === snapshot?.protocol ? [{ metaData }] : [{ protocol }, { metaData }];
}
