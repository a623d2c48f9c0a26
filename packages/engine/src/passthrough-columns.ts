import {
  TriplineError,
  applySelection,
  distinctNames,
  listNames,
  refuseSameNames,
  type FileColumn,
  type Selected,
  type TableDefinition,
} from '@tripline/core';

/** Which of a file's columns pass through, and under which names. */
export interface PassthroughColumns extends Selected {
  /** What `--type` may also call each: its name in the file, or the one that `--rename` gives it. */
  readonly givenNames: readonly string[];
  /** They are the fields that were found in whole documents. */
  readonly isOfDocuments?: boolean;
}

/** `_id` is the destination's own unless it is the key, a field's name is the field's, and partitions take `year` and `month`. */
function unreservedName(name: string, table: TableDefinition, fields: readonly string[]): string {
  const isReserved =
    (name === '_id' && !table.keepsId) ||
    fields.includes(name) ||
    (table.partitionTime && /^(year|month)$/i.test(name));
  return isReserved ? `source_${name.replace(/^_/, '')}` : name;
}

function ownNames(found: readonly string[], table: TableDefinition, fields: readonly string[]): string[] {
  const wanted = found.map((name) => unreservedName(name, table, fields));
  // Names that need no change keep theirs.
  const order = [...found.keys()].sort(
    (a, b) => Number(wanted[a] !== found[a]) - Number(wanted[b] !== found[b]),
  );
  const distinct = distinctNames(order.map((index) => wanted[index]));
  return found.map((_, index) => distinct[order.indexOf(index)]);
}

function chooseColumns(found: readonly string[], table: TableDefinition): PassthroughColumns {
  const { selection } = table;
  const fields = table.fields.map(({ name }) => name);
  const own = ownNames(found, table, selection?.declaredFields ?? fields);
  if (!selection) return { names: own, givenNames: found, kept: [...own.keys()], unmatched: [] };

  const {
    names: renamed,
    kept,
    unmatched,
  } = applySelection(
    selection,
    own.map((name, i) => [name, found[i]]),
  );
  const names = renamed.map((name, i) => (name === own[i] ? name : unreservedName(name, table, [])));
  refuseSameNames([...fields, ...found], [...fields, ...names]);
  if (found.length > 0 && kept.length === 0 && fields.length === 0) {
    const cause = selection.select
      ? `it has none of the columns that --select keeps (${listNames(selection.select)})`
      : '--exclude leaves none of its columns';
    throw new TriplineError(`${cause}. Its columns are ${listNames(names)}.`);
  }
  return {
    names,
    givenNames: renamed.map((name, i) => (name === own[i] ? found[i] : name)),
    kept,
    unmatched,
  };
}

export function passthroughColumns(
  found: readonly FileColumn[],
  table: TableDefinition,
  warn: (message: string) => void,
): PassthroughColumns {
  const columns = chooseColumns(table.carriesAll ? found.map(({ name }) => name) : [], table);
  const { names, givenNames, kept } = columns;
  for (const index of kept)
    if (names[index] !== givenNames[index])
      warn(`its column "${givenNames[index]}" is kept as ${names[index]}.`);
  return columns;
}
