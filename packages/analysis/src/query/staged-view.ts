import { containsKind, mapLeafTypes, type DataType } from '@tripline/core';
import { sqlText } from '../duckdb.ts';
import type { Row } from './result.ts';
import { readFiles, sqlName, sqlType, type StagedColumn, type StagedTable, type View } from './views.ts';

type RunSql = (sql: string) => Promise<Row[]>;

/** An expression that gives a column its file's type, and the condition for a row that does not fit it. */
interface Conversion {
  readonly cast: string;
  readonly changed: string;
}

/** A JSON string's inside, or a number. */
const STRING_OR_NUMBER = String.raw`"((?:[^"\\]|\\.)*)"|(-?\d[\d.eE+-]*)`;
const DOUBLE_DIGITS = 15;

function hasWideDecimal(type: DataType): boolean {
  const narrowed = mapLeafTypes(type, (leaf) =>
    leaf.kind === 'decimal' && leaf.precision <= DOUBLE_DIGITS ? { kind: 'null' } : leaf,
  );
  return containsKind(narrowed, ['decimal']);
}

/** For each value inside `json` but the nulls, whether it has children. */
function outline(json: string): string {
  return `list_sort([kind in ('OBJECT', 'ARRAY') for kind in json_type(${json}, '$..*') if kind <> 'NULL'])`;
}

/** The numbers inside `json`, in order of size, to show one that a cast has rounded. */
function numbersIn(json: string, loadedAs: DataType): string {
  const singles = mapLeafTypes(loadedAs, (leaf) =>
    leaf.kind === 'float' && leaf.bits === 32 ? leaf : { kind: 'null' },
  );
  const type = containsKind(singles, ['float']) ? 'float' : 'double';
  return `list_sort([n for n in try_cast(json_extract_string(${json}, '$..*') as ${type}[]) if n is not null])`;
}

/** In the order to try them. JSON's text may differ after a cast, so it cannot be cast back and compared. */
function fromJson(column: string, type: DataType, loadedAs: DataType): Conversion[] {
  // JSON spells binary values otherwise than DuckDB reads them.
  if (containsKind(loadedAs, ['binary'])) return [];
  // These are mixed values that another program wrote. A cast would turn true, 1.4 and "1" into the same integer.
  if (!['list', 'struct', 'map', 'text'].includes(loadedAs.kind)) return [];
  let json = column;
  // DuckDB reads a JSON number as a double, and a string with all its digits.
  if (hasWideDecimal(loadedAs)) {
    if (type.kind !== 'json' || containsKind(loadedAs, ['json'])) return [];
    json = `regexp_replace(${column}, ${sqlText(STRING_OR_NUMBER)}, '"\\1\\2"', 'g')::json`;
  }
  const isNested = type.kind === 'json' && loadedAs.kind !== 'text';
  const isRounded = (cast: string): string =>
    `${numbersIn(`to_json(${cast})`, loadedAs)} <> ${numbersIn(column, loadedAs)}`;
  const isLost = (cast: string): string =>
    `(${cast} is null) <> (${column} is null)${isNested ? ` or ${isRounded(cast)}` : ''}`;
  // This fails unless each object has exactly its struct's fields.
  const strict = `cast(${json} as ${sqlType(loadedAs)})`;
  const conversions = [{ cast: strict, changed: isLost(strict) }];
  if (type.kind !== 'json') return conversions;
  // Rows lack the fields that later files brought. This allows that, but also drops whatever does not fit.
  const lenient = `json_transform(${json}, ${sqlText(JSON.stringify(sqlType(loadedAs)))})`;
  const changed = `${isLost(lenient)} or ${outline(`to_json(${lenient})`)} <> ${outline(column)}`;
  return [...conversions, { cast: lenient, changed }];
}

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
  const plain = `cast(${column} as ${sqlType(loadedAs)})`;
  const conversions = containsKind(type, ['json'])
    ? fromJson(column, type, loadedAs)
    : [{ cast: plain, changed: `cast(${plain} as ${sqlType(type)}) is distinct from ${column}` }];
  for (const { cast, changed } of conversions) {
    const fits = await run(`select 1 from ${source} where ${changed} limit 1`).then(
      (rows) => rows.length === 0,
      () => false,
    );
    if (fits) return `${cast} as ${column}`;
  }
  return column;
}

/** The query behind the view of a server's table. */
export async function selectStaged({ files }: View, staged: StagedTable, run: RunSql): Promise<string> {
  const source = files.length > 0 ? readFiles(files) : `range(${staged.rows})`;
  const columns: string[] = [];
  for (const column of staged.columns) columns.push(await restored(column, source, run));
  // A view must have a column, though the query names none.
  return `select ${[...columns, ...staged.derived].join(', ') || 'null as " "'} from ${source}`;
}
