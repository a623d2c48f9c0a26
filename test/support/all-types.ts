import { duckdb, sqlText } from './parquet.ts';

/** By column: an ordinary value, and two at its edges. A fourth row has nulls. */
const VALUES = {
  flag: ['true', 'false', 'true'],
  tiny: ['1::int1', '-128', '127'].map((value) => `(${value})::int1`),
  int: ['1', '-2147483648', '2147483647'].map((value) => `(${value})::int4`),
  long: ['1', '-9223372036854775808', '9007199254740993'].map((value) => `'${value}'::int8`),
  uint: ['1', '0', '4294967295'].map((value) => `${value}::uint32`),
  ulong: ['1', '0', '18446744073709551615'].map((value) => `${value}::uint64`),
  single: ['0.1', '-3.4028235e38', 'nan'].map((value) => `'${value}'::float`),
  double: ['2', '-0.30000000000000004', '5e-324'].map((value) => `'${value}'::double`),
  special: ['nan', '-inf', '1.2345678901234567e20'].map((value) => `'${value}'::double`),
  price: ['1.5', '-0.05', '9999999.99'].map((value) => `'${value}'::decimal(9,2)`),
  wide: ['1', '-0.0000000001', '123456789012345678901234.0123456789'].map(
    (value) => `'${value}'::decimal(38,10)`,
  ),
  day: ['2024-02-29', '0001-01-01', '9999-12-31'].map((value) => `'${value}'::date`),
  clock: ['09:30:00', '00:00:00', '23:59:59.999999'].map((value) => `'${value}'::time`),
  local: ['2024-01-31 09:30:00', '1969-12-31 23:59:59.999', '9999-12-31 23:59:59.5'].map(
    (value) => `'${value}'::timestamp`,
  ),
  instant: ['2024-01-31 09:30:00.123456Z', '1600-01-01 00:00:00Z', '1970-01-01 00:00:00Z'].map(
    (value) => `'${value}'::timestamptz`,
  ),
  text: ["'plain'", "''", `' "a", b;\\ é😀' || chr(10) || chr(9) || chr(1)`],
  bytes: ["'ab'::blob", "''::blob", "'\\x00\\xFF'::blob"],
  uuid: ['1', '2', 'f'].map((digit) => `'${digit.repeat(8)}-1111-4111-8111-111111111111'::uuid`),
  doc: [`'{"a":1}'::json`, `'[1,"b"]'::json`, `'"x"'::json`],
  list: ['[1, null]', '[]::int[]', '[3]'],
  nested: [
    "{a: 1.5::double, b: ['x']}",
    '{a: null::double, b: []::text[]}',
    "{a: 2::double, b: ['\"', null]}",
  ],
  map: ["map {1: 'a'}", 'map {}::map(int, text)', "map {2: null, 3: 'c'}"],
};

export const ALL_COLUMNS = ['id', ...Object.keys(VALUES)];

/** SQL for four rows with a column of each type. */
export const ALL_TYPES = [0, 1, 2, 3]
  .map(
    (row) =>
      `select ${row} as id, ${Object.entries(VALUES)
        .map(([name, values]) => `${values[row] ?? 'null'} as "${name}"`)
        .join(', ')}`,
  )
  .join(' union all ');

export const parquetAt = (path: string) => `read_parquet(${sqlText(path)}, hive_partitioning = false)`;

/** By DuckDB: each column's type. */
export const typesIn = async (source: string) =>
  Object.fromEntries(
    (await duckdb(`describe from ${source}`)).map((row) => [row.column_name, row.column_type]),
  );

/** By DuckDB: each row as text, after its values have been cast to these types. */
export function valuesIn(source: string, types: Record<string, string>) {
  const columns = Object.entries(types).map(([name, type]) => `"${name}"::${type}::text as "${name}"`);
  return duckdb(`select ${columns.join(', ')} from ${source} order by id`);
}
