import {
  TriplineError,
  declarationOf,
  normalizeName,
  type DocumentColumn,
  type DocumentShape,
  type NamedType,
} from '@tripline/core';
import type { Binder, SelectedFile } from './binder.ts';
import type { ColumnNeed, FieldSearch, OpenDocuments, OpenFile } from './format.ts';
import { findColumn } from './named-columns.ts';
import { passthroughColumns } from './passthrough-columns.ts';

/** A file may have any number of names. Past these, only those that a flag gives are kept. */
const MAX_LISTED_FIELDS = 1000;

/** The names to look for, as the file would have them. */
function searchFor({ columns }: OpenFile, { table, policy, readOptions }: Binder): FieldSearch {
  const { select = [], exclude = [], rename = [] } = table.selection ?? {};
  const typed = (readOptions?.types ?? []).map(([name]) => name);
  const { key = [], orderBy = [] } = table.merge ?? {};
  const inFile = (name: string): string => rename.find(([, to]) => to === name)?.[0] ?? name;
  const folders = columns.filter(({ kind }) => kind === 'text').map(({ name }) => name);
  const indexed = policy?.indexes?.flatMap((index) => index.columns.map((path) => path.split('.')[0])) ?? [];
  const named = [select, exclude, typed, key, orderBy, indexed].flat().map(inFile);
  return {
    all: typed.includes('*'),
    until: [...named, ...rename.map(([from]) => from)].filter((name) => !folders.includes(name)),
    // Any of these changes how the file loads, and most files lack them.
    exact: [
      '_id',
      ...(table.keepsId ? [] : ['source_id']),
      ...folders,
      ...rename.map(([, to]) => to),
      ...(policy?.tableKey ?? []).map(inFile),
    ],
  };
}

async function listFields(documents: OpenDocuments, search: FieldSearch): Promise<string[]> {
  const found = await documents.findFields(search);
  if (search.all && found.length > MAX_LISTED_FIELDS) {
    throw new TriplineError(
      `it has over ${MAX_LISTED_FIELDS} different fields, too many for --type with *. Name the fields instead.`,
    );
  }
  const named = new Set([...search.until, ...search.exact].map(normalizeName));
  // As a column, a field with no name would be given one.
  return found.filter((name, i) => name !== '' && (i < MAX_LISTED_FIELDS || named.has(normalizeName(name))));
}

/** Every name that the file's documents have once they are shaped. */
async function allFields(documents: OpenDocuments, shape: DocumentShape): Promise<string[]> {
  const renames = new Map(shape.renames);
  const found = await documents.findFields({ all: true, until: [], exact: [] });
  const stored = found.flatMap((name) =>
    renames.has(name) ? (renames.get(name) ?? []) : shape.dropsOthers ? [] : name,
  );
  return [...new Set([...stored, ...shape.known])];
}

/**
 * Like `selectColumns`, for a file of whole documents. Its needs are the fields that `--type` names and the folders, which
 * are settled as any columns are; then the fields that a merge compares; and last the documents.
 */
export async function selectDocuments(
  file: OpenFile,
  documents: OpenDocuments,
  binder: Binder,
): Promise<SelectedFile> {
  const { table, readOptions: { types = [] } = {} } = binder;
  const fields = await listFields(documents, searchFor(file, binder));
  const opened = documents.withFields(fields);
  const found = opened.columns.filter(({ kind }) => kind !== 'document');
  const naming = { ...table, keepsId: table.keepsId || binder.policy?.keepsDocumentIds };
  const passthrough = passthroughColumns(found, naming, (message) => binder.warn(message));
  const { names, givenNames, kept } = passthrough;

  const named = types.filter(([column]) => column !== '*');
  const stored = kept.map((at) => {
    const isFolder = at >= fields.length;
    const given = declarationOf(named, givenNames[at], givenNames) ?? declarationOf(types, names[at], names);
    // A field is JSON already.
    const declaration = given?.[1].kind === 'json' && !isFolder ? undefined : given;
    const role: DocumentColumn['role'] = isFolder ? 'folder' : declaration ? 'typed' : 'sortKey';
    return { name: names[at], source: found[at].name, index: isFolder ? at + 1 : at, declaration, role };
  });
  const settled = stored.filter(({ role }) => role !== 'sortKey');
  const { key = [], orderBy } = table.merge ?? {};
  const keys = key.map((name) => findColumn(stored, name));
  const order = orderBy === undefined ? undefined : findColumn(stored, orderBy);
  const compared = stored.filter((column) => column.role === 'sortKey' && [...keys, order].includes(column));

  const shape: DocumentShape = {
    known: stored.map(({ name }) => name),
    renames: fields.flatMap((from, at): DocumentShape['renames'] => {
      const to = kept.includes(at) ? names[at] : null;
      return to === (table.selection?.select ? null : from) ? [] : [[from, to]];
    }),
    dropsOthers: table.selection?.select !== undefined,
    columns: [...settled, ...compared].map(({ source, role }) => ({ source, role })),
  };
  const asTheyAre = stored.filter(({ role }) => role === 'sortKey');
  const whole: ColumnNeed['whole'] = {
    keepsId: asTheyAre.some(({ name, source }) => name === '_id' && source === '_id'),
    only: shape.dropsOthers ? asTheyAre.map(({ source }) => source) : undefined,
    except: fields.filter((name) => !asTheyAre.some(({ source }) => source === name)),
  };
  const needs: ColumnNeed[] = [
    ...settled.map(({ index, declaration }) => ({ index, declared: declaration?.[1] })),
    ...compared.map((column): ColumnNeed => ({
      index: column.index,
      sortKey: !keys.includes(column) ? 'order' : key.join() === '_id' ? 'id' : 'key',
    })),
    { index: fields.length, whole },
  ];
  const prepared = await opened.prepare(needs);
  return {
    prepared,
    needs,
    indexesInSlice: [],
    passthrough: { ...passthrough, isOfDocuments: true },
    async examine() {
      const texts = await prepared.infer();
      return settled.map(({ name, declaration }, i) => ({
        name,
        isPassthrough: true,
        stored: prepared.columns[i],
        declaration,
        text: texts[i],
      }));
    },
    bind({ columns, offered, precedents, warnings }) {
      for (const warning of warnings) binder.warn(warning);
      if (table.merge && key.join() !== '_id' && shape.known.includes('_id') && !binder.tableState?.isEmpty)
        binder.warn(
          `it is merged by ${key.join(', ')}, so a document that the table has already keeps its _id, and not the file's.`,
        );
      const schema: NamedType[] = [
        ...offered.map(({ name, type }) => ({ name, type })),
        ...compared.map(({ name }): NamedType => ({ name, type: { kind: 'binary' } })),
      ];
      return {
        prepared: { ...prepared, columns },
        needs,
        readings: precedents.length > 0 ? JSON.stringify(precedents) : undefined,
        allFields: () => allFields(documents, shape),
        binding: {
          table: { ...table, passthrough: schema, documents: shape },
          columns: [],
          passthrough: schema.map((_, sliceIndex) => {
            const { reading, type, convertsFrom } = columns.at(sliceIndex) ?? {};
            return { sliceIndex, reading, type, convertsFrom };
          }),
          documentsAt: needs.length - 1,
        },
      };
    },
  };
}
