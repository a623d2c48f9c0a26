import type { PipelineDefinition } from '@tripline/core';
import type { TableName } from '@tripline/engine';
import type { PipelineTarget, TargetTable } from './target.ts';

/** The same target, with its tables in another database. */
export function inDatabase<Target extends PipelineTarget>(target: Target, database: string): Target {
  const moved = (definition: PipelineDefinition): PipelineDefinition => ({ ...definition, database });
  const tables = target.tables.map((table) => ({ ...table, definition: moved(table.definition) }));
  const main = tables[target.tables.indexOf(target.main)];
  return { ...target, definition: moved(target.definition), tables, main, sample: undefined };
}

/**
 * A pipeline's target, as one of its tables' names means it. Of layers it keeps the table's own, so that a query can
 * join the dimensions. Undefined if the pipeline has no such table.
 */
export function aroundTable<Target extends PipelineTarget>(
  pipeline: Target,
  {
    name,
    layer,
    storeName,
  }: { readonly name: string; readonly layer?: string; readonly storeName: TableName },
): Target | undefined {
  const target = inDatabase(pipeline, storeName.database);
  const found = target.tables.find((table) => table.name === name && table.layer === layer);
  if (!found) return undefined;
  const main: TargetTable = { ...found, folder: storeName.table };
  const beside = found.isAuxiliary
    ? []
    : target.tables.filter((table) => table.layer === layer && table !== found);
  return {
    ...target,
    main,
    tables: [...beside, main],
    named: main,
    allTables: target.tables.map((table) => (table === found ? main : table)),
  };
}
