import { containsKind } from '@tripline/core';
import type { Row } from './result.ts';
import { readFiles, sqlName, sqlType, type StagedColumn, type StagedTable, type View } from './views.ts';

type RunSql = (sql: string) => Promise<Row[]>;

/**
 * A store may hold a column in a wider type than its file had, as PostgreSQL holds a struct as JSON. The column gets
 * the file's type back, which is what a lake gives, unless a row that someone has changed no longer fits it.
 */
async function restored(
  { name, type, loadedAs }: StagedColumn,
  source: string,
  run: RunSql,
): Promise<string> {
  const column = sqlName(name);
  if (!loadedAs || sqlType(type) === sqlType(loadedAs)) return column;
  const cast = `cast(${column} as ${sqlType(loadedAs)})`;
  const isJson = containsKind(type, ['json']);
  // JSON spells binary values otherwise than DuckDB reads them.
  if (isJson && containsKind(loadedAs, ['binary'])) return column;
  // JSON's text may differ after a cast, which is strict: it fails on a key that the struct lacks.
  const changed = isJson
    ? `(${cast} is null) <> (${column} is null)`
    : `cast(${cast} as ${sqlType(type)}) is distinct from ${column}`;
  const fits = await run(`select 1 from ${source} where ${changed} limit 1`).then(
    (rows) => rows.length === 0,
    () => false,
  );
  return fits ? `${cast} as ${column}` : column;
}

/** The query behind the view of a server's table. */
export async function selectStaged({ files }: View, staged: StagedTable, run: RunSql): Promise<string> {
  const source = files.length > 0 ? readFiles(files) : `range(${staged.rows})`;
  const columns: string[] = [];
  for (const column of staged.columns) columns.push(await restored(column, source, run));
  // A view must have a column, though the query names none.
  return `select ${[...columns, ...staged.derived].join(', ') || 'null as " "'} from ${source}`;
}
