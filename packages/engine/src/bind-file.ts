import {
  MissingColumnsError,
  TriplineError,
  bindColumns,
  declarationOf,
  growSchema,
  inSelectedOrder,
  isLeftOut,
  normalizeName,
  type Binding,
  type FileColumn,
  type NamedType,
} from '@tripline/core';
import { selectDocuments } from './bind-documents.ts';
import type { Binder, BoundFile, SelectedFile } from './binder.ts';
import type { ColumnNeed, OpenFile, PreparedFile } from './format.ts';
import { bindGuided, guideColumns } from './own-table.ts';
import { passthroughColumns } from './passthrough-columns.ts';
import { heldSchema, settleSchema, type ColumnEvidence } from './settle-schema.ts';
import type { ColumnSource } from './task/task.ts';

function bindOrAdvise(found: readonly FileColumn[], { table, alternatives }: Binder): Binding {
  try {
    return bindColumns(table, found);
  } catch (error) {
    if (!(error instanceof MissingColumnsError)) throw error;
    const fitting = alternatives.find((other) => {
      try {
        const { indexes } = bindColumns(other, found);
        return !other.carriesAll && indexes.filter((index) => index !== null).length * 2 > indexes.length;
      } catch {
        return false;
      }
    });
    const advice = fitting
      ? `It looks like a ${fitting.name} file: load it with \`tripline run ${fitting.name}\`.`
      : 'Check that the file and the pipeline belong together, or load it as it is with `tripline run copy`.';
    throw new TriplineError(`${error.message} ${advice}`);
  }
}

export async function selectColumns(opened: OpenFile, binder: Binder): Promise<SelectedFile> {
  if (opened.documents && !opened.isEmpty) return selectDocuments(opened, opened.documents, binder);
  const { table, readOptions: { types = [] } = {} } = binder;
  const { indexes, warnings } = opened.isEmpty
    ? { indexes: table.columns.map(() => null), warnings: [] }
    : bindOrAdvise(opened.columns, binder);
  for (const warning of warnings) binder.warn(warning);
  const fixed = binder.tableState?.columns;
  // The user's own table keeps no name for tripline.
  const naming = fixed ? { ...table, keepsId: true, partitionTime: undefined } : table;
  const passthrough = passthroughColumns(opened.columns, naming, (message) => binder.warn(message));
  const { kept, givenNames } = passthrough;
  const names = kept.map((index) => passthrough.names[index]);
  const named = types.filter(([column]) => column !== '*');
  const given = kept.map(
    (index, i) =>
      declarationOf(named, givenNames[index], givenNames) ??
      declarationOf(types, names[i], passthrough.names),
  );
  const guides = fixed && guideColumns(names, given, table, fixed);
  const declarations = guides?.map(({ declaration }) => declaration) ?? given;

  const needs: ColumnNeed[] = kept.map((index, i) => ({
    index,
    declared: declarations[i]?.[1],
    wantsJson: guides?.[i].wantsJson,
  }));
  const indexesInSlice = indexes.map((index, i) =>
    index === null ? null : needs.push({ index, as: table.columns[i].type }) - 1,
  );
  const prepared = await opened.prepare(needs);
  const examine = async (): Promise<ColumnEvidence[]> =>
    (await prepared.infer()).map((text, i) => ({
      name: names.at(i) ?? table.columns[indexesInSlice.indexOf(i)].name,
      isPassthrough: i < names.length,
      stored: prepared.columns[i],
      declaration: declarations.at(i),
      text,
    }));
  return { prepared, needs, indexesInSlice, passthrough, guides, examine };
}

/**
 * A destination may refuse a nested type, as BigQuery does a list of lists. That must fail only the files that have the
 * column, so the others leave its type open.
 */
function untypedIfForeign({ name, type }: NamedType, own: readonly NamedType[]): NamedType {
  const isNested = type.kind === 'list' || type.kind === 'struct' || type.kind === 'map';
  const isOwn = own.some((column) => normalizeName(column.name) === normalizeName(name));
  return { name, type: isNested && !isOwn ? { kind: 'null' } : type };
}

export async function bindFile(opened: OpenFile, binder: Binder): Promise<BoundFile> {
  const { table } = binder;
  const { prepared, needs, indexesInSlice, passthrough, guides, examine, bind } = await selectColumns(
    opened,
    binder,
  );
  const held =
    table.carriesAll && !guides
      ? heldSchema(binder.beside).filter(({ name }) => name !== '_id' || table.keepsId)
      : [];
  const known = {
    held,
    earlier: binder.earlier ?? binder.beside,
    hasPlainLists: binder.tableState?.hasPlainLists,
  };
  const settled = binder.settleInRun
    ? await binder.settleInRun({ examine, passthrough }, known)
    : settleSchema([await examine()], known)[0];
  if ('error' in settled) throw settled.error;
  if (bind) return bind(settled);
  const { columns, offered, precedents } = settled;
  const sourceAt = (sliceIndex: number | null): ColumnSource | null => {
    if (sliceIndex === null) return null;
    const { reading, type, convertsFrom } = columns[sliceIndex];
    return { sliceIndex, reading, type, convertsFrom };
  };
  const readings = precedents.length > 0 ? JSON.stringify(precedents) : undefined;
  const slice: PreparedFile['slice'] = (range, unread) => prepared.slice(range, unread, columns);
  const bound = { prepared: { ...prepared, columns, slice }, needs, readings };
  if (guides) {
    const guided = bindGuided(guides, prepared.columns, settled, binder);
    return { ...bound, binding: { ...guided, columns: indexesInSlice.map(sourceAt) } };
  }
  for (const warning of settled.warnings) binder.warn(warning);

  const runColumns = inSelectedOrder(settled.runColumns, table.selection?.select).map((column) =>
    untypedIfForeign(column, offered),
  );
  const { schema, sources } = growSchema(growSchema(held, runColumns).schema, offered);
  // A column that only a later file of the run brings is no loss to this one.
  const expected = new Set(
    settled.expected
      .filter((name) => !table.selection || !isLeftOut(table.selection, name))
      .map(normalizeName),
  );
  const lacking = schema.filter(({ name }, i) => sources[i] === null && expected.has(normalizeName(name)));
  if (lacking.length > 0 && !table.mixesLayouts && !table.merge && !opened.isEmpty)
    binder.warn(`it lacks the table's ${lacking.map(({ name }) => name).join(', ')}, loaded as null.`);
  const binding = {
    table: { ...table, passthrough: schema },
    columns: indexesInSlice.map(sourceAt),
    passthrough: sources.map(sourceAt),
  };
  return { ...bound, binding };
}
