import { cellText, type QueryResult, type ResultColumn, type Cell, type Row } from '../query/result.ts';
import type { SqlSession } from '../query/session.ts';
import { isLoaded, sqlName } from '../query/views.ts';

const PERCENTILES = { p05: 5, p25: 25, median: 50, p75: 75, p95: 95 };
const COMMONEST = 5;
/** Longer values count as their beginning, or a few huge ones would not fit in memory. */
const MAX_VALUE_LENGTH = 256;

interface Treatment {
  /** What is counted, in SQL. */
  readonly value: string;
  /** Which of the counted values count towards the range. */
  readonly ranged: string;
  readonly hasQuantiles: boolean;
}

function treatmentOf(column: string, type: string): Treatment {
  const plain = { value: column, ranged: 'v is not null', hasQuantiles: false };
  if (/^(STRUCT|MAP|UNION|VARIANT|GEOMETRY)|\]$/.test(type))
    return { ...plain, value: `left(${column}::varchar, ${MAX_VALUE_LENGTH})`, ranged: 'false' };
  if (/^(VARCHAR|JSON)$/.test(type))
    return { ...plain, value: `left(${column}::varchar, ${MAX_VALUE_LENGTH})` };
  if (type === 'BLOB') return { ...plain, value: `${column}[1:${MAX_VALUE_LENGTH}]` };
  if (/^(FLOAT|DOUBLE)$/.test(type)) return { ...plain, ranged: 'isfinite(v)', hasQuantiles: true };
  return { ...plain, hasQuantiles: /INT(EGER)?$|^(DECIMAL|DATE|TIME)/.test(type) };
}

/** The least value with that share of the rows at or below it. */
async function quantiles(
  session: SqlSession,
  { ranged, hasQuantiles }: Treatment,
  rows: number,
): Promise<Row> {
  const ranks = Object.values(PERCENTILES).map((percent) => Math.ceil((rows * percent) / 100));
  if (!hasQuantiles) return ranks.map(() => null);
  const [found] = await session.rows(
    `select ${ranks.map((rank) => `min(v) filter (reached >= ${rank})`).join(', ')}
     from (select v, sum(n) over (order by v rows unbounded preceding) as reached from temp.tally where ${ranged})`,
  );
  return found;
}

/**
 * Everything comes from a tally of the column's values, which spills to disk. DuckDB's exact quantiles would hold the
 * column in memory, and its sketches give other answers as threads race.
 */
async function profileColumn(session: SqlSession, view: string, name: string, type: string): Promise<Row> {
  const treatment = treatmentOf(`source.${sqlName(name)}`, type);
  const { value, ranged } = treatment;
  await session.rows(
    `create or replace temp table tally as select ${value} as v, count(*) as n from ${view} as source group by 1`,
  );
  const [[rows, nulls, distinct, min, max, inRange]] = await session.rows(
    `select coalesce(sum(n), 0), coalesce(sum(n) filter (v is null), 0), count(v),
       min(v) filter (${ranged}), max(v) filter (${ranged}), coalesce(sum(n) filter (${ranged}), 0) from temp.tally`,
  );
  const commonest = await session.rows(
    `select {'value': v, 'rows': n} from temp.tally where v is not null order by n desc, v limit ${COMMONEST}`,
  );
  const between = await quantiles(session, treatment, Number(inRange));
  return [name, type, rows, nulls, distinct, min, ...between, max, commonest.map(([entry]) => entry)];
}

function describeCommonest(cell: Cell): string {
  return (cell as readonly ReadonlyMap<string, Cell>[])
    .map((entry) => `${cellText(entry.get('value') ?? null)} (${cellText(entry.get('rows') ?? null)})`)
    .join(', ');
}

const COLUMNS: readonly ResultColumn[] = [
  ...['column', 'type', 'rows', 'nulls', 'distinct', 'min', ...Object.keys(PERCENTILES), 'max'].map(
    (name) => ({ name }),
  ),
  { name: 'commonest', describe: describeCommonest },
];

/** A row for each column of each table. */
export function profile(session: SqlSession): QueryResult {
  const several = session.views.length > 1;
  async function* batches(): AsyncGenerator<Row[]> {
    for (const { name: table } of session.views.filter(isLoaded)) {
      // In full, since a user's table may be called tally.
      const view = `memory.main.${sqlName(table)}`;
      for (const [name, type] of await session.rows(`describe ${view}`)) {
        const row = await profileColumn(session, view, cellText(name), cellText(type));
        yield [several ? [table, ...row] : row];
      }
    }
  }
  return { columns: several ? [{ name: 'table' }, ...COLUMNS] : COLUMNS, batches: batches() };
}
