import { isDeepStrictEqual } from 'node:util';
import { TriplineError, growSchema, outputColumns, type BoundTable, type NamedType } from '@tripline/core';
import { folderNamedColumn, isPartitioned } from '@tripline/formats/parquet/writer/months';
import type { SchemaChange } from '@tripline/formats/parquet/writer/widen-file';
import { storedType } from '@tripline/formats/parquet/writer/schema';
import type { LoadFiles, Manifest } from './manifest.ts';

/** The one schema that a table's files will have once it has taken a load, and how each side gets there. */
export interface TableSchema {
  readonly columns: readonly NamedType[];
  readonly partitioned: boolean;
  readonly older: SchemaChange;
  readonly own: SchemaChange;
}

export function refuseOtherLayout(table: BoundTable, partitioned: boolean): void {
  if (isPartitioned(table) === partitioned) return;
  const column = folderNamedColumn(table);
  const why = !partitioned
    ? "its rows go into YEAR= and MONTH= folders, and the table's files lie in none"
    : column === undefined
      ? "the pipeline has no partitions, and the table's files lie in YEAR= and MONTH= folders"
      : `its column "${column}" would clash with the table's YEAR= and MONTH= folders`;
  throw new TriplineError(`${why}. Load it into another --table.`);
}

/**
 * `staying` are the loads that remain beside the new one. Throws for what cannot be reconciled with them. With
 * `keepsColumns`, the table's columns all stay, in their order and spelling, so that a merge rewrites no file for those.
 */
export function mergeSchemas(
  manifest: Manifest,
  staying: readonly LoadFiles[],
  table: BoundTable,
  { keepsColumns = false }: { readonly keepsColumns?: boolean } = {},
): TableSchema {
  const filled = staying.filter(({ parts }) => parts.length > 0);
  if (filled.length > 0) refuseOtherLayout(table, manifest.partitioned);
  const held = manifest.columns.filter(({ name }) =>
    filled.some(({ lacks }) => keepsColumns || !lacks.includes(name)),
  );
  const offered = outputColumns(table).map(({ name, type }) => ({ name, type: storedType(type) }));
  const { schema, sources } = growSchema(held, offered);

  // The load's own order and spelling win, so its files rarely need rewriting. What only older files have comes last.
  const rank = (at: number): number => (keepsColumns ? at : (sources[at] ?? offered.length + at));
  const order = [...schema.keys()].sort((a, b) => rank(a) - rank(b));
  const columns = order.map((at) => ({
    name: keepsColumns ? schema[at].name : (offered[sources[at] ?? -1] ?? schema[at]).name,
    type: schema[at].type,
  }));
  const olderSources = order.map((at) => (at < held.length ? manifest.columns.indexOf(held[at]) : null));
  // A column with no values yet is not held, and need not be rewritten either.
  const unchanged = isDeepStrictEqual(manifest.columns, columns);
  return {
    columns,
    partitioned: isPartitioned(table),
    older: { from: manifest.columns, to: columns, sources: unchanged ? [...columns.keys()] : olderSources },
    own: { from: offered, to: columns, sources: order.map((at) => sources[at]) },
  };
}

/** Drops the columns that none of these loads brought. One that has had no values yet stays with any of them. */
export function withoutUnheld(from: readonly NamedType[], loads: readonly LoadFiles[]): SchemaChange {
  const to = from.filter(({ name, type }) =>
    loads.some(({ parts, lacks }) => parts.length > 0 && (type.kind === 'null' || !lacks.includes(name))),
  );
  return { from, to, sources: to.map((column) => from.indexOf(column)) };
}

export function changesFiles({ from, to }: SchemaChange): boolean {
  return !isDeepStrictEqual(from, to);
}

/** The columns that files lack after a change of schema, given those that they lacked before. */
export function lackedAfter({ from, to, sources }: SchemaChange, before: readonly string[]): string[] {
  return to
    .filter((_, i) => {
      const source = from[sources[i] ?? -1] as NamedType | undefined;
      return !source || source.type.kind === 'null' || before.includes(source.name);
    })
    .map(({ name }) => name);
}
