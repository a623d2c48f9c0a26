import { availableParallelism } from 'node:os';
import {
  ResultReturnType,
  StatementType,
  type DuckDBConnection,
  type DuckDBPreparedStatement,
  type DuckDBResult,
} from '@duckdb/node-api';
import { TriplineError, UsageError, messageOf } from '@tripline/core';
import { EXPLAIN, sqlPath, sqlText } from '../duckdb.ts';
import type { QueryResult, ResultColumn, Row } from './result.ts';
import { cellReader } from './cells.ts';
import { notAQuery, tableList } from './sql-errors.ts';
import { selectStaged } from './staged-view.ts';
import { createView, isLoaded, sqlName, type View } from './views.ts';

/** With less for each thread, DuckDB fails where it could have spilled. */
const THREAD_BYTES = 192 << 20;
const COMMENTS = /--.*|\/\*[^]*?\*\//g;
const CREATE = /(^|;)\s*create\b/i;

function isBlank(sql: string): boolean {
  return /^[\s;]*$/.test(sql.replace(COMMENTS, ''));
}

/** A repeated name gets a number, as `price_2`, that no other column has. */
function distinctColumns(names: readonly string[]): ResultColumn[] {
  const taken = new Set(names);
  return names.map((given, i) => {
    if (names.indexOf(given) === i) return { name: given };
    let number = 2;
    while (taken.has(`${given}_${number}`)) number++;
    taken.add(`${given}_${number}`);
    return { name: `${given}_${number}` };
  });
}

async function* batchesOf(result: DuckDBResult): AsyncGenerator<Row[]> {
  const readers = result.columnTypes().map(cellReader);
  for await (const chunk of result) {
    const vectors = readers.map((_, i) => chunk.getColumnVector(i));
    yield Array.from({ length: chunk.rowCount }, (_, row) =>
      vectors.map((vector, i) => readers[i](vector.getItem(row))),
    );
  }
}

async function* planLines(statement: DuckDBPreparedStatement): AsyncGenerator<Row[]> {
  for (const [, plan] of await (await statement.run()).getRows())
    yield String(plan)
      .trimEnd()
      .split('\n')
      .map((line) => [line]);
}

/** SQL over a pipeline's tables, one statement at a time. It can open no other file. */
export class SqlSession {
  readonly views: readonly View[];
  readonly #connection: DuckDBConnection;
  readonly #signal: AbortSignal;

  constructor(connection: DuckDBConnection, views: readonly View[], signal: AbortSignal) {
    this.views = views;
    this.#connection = connection;
    this.#signal = signal;
  }

  async start(memoryBytes: number): Promise<void> {
    const threads = Math.max(1, Math.min(availableParallelism(), Math.floor(memoryBytes / THREAD_BYTES)));
    // DuckDB checks both the pattern and the file that it matches.
    const paths = this.views.flatMap(({ files }) => files.flatMap((file) => [sqlText(file), sqlPath(file)]));
    await this.rows(`set threads = ${threads}; set TimeZone = 'UTC'; set Calendar = 'gregorian';
      set allowed_paths = [${paths.join(', ')}]; set enable_external_access = false; set lock_configuration = true`);
    for (const view of this.views.filter(isLoaded)) {
      const select = view.staged && (await selectStaged(view, view.staged, (sql) => this.rows(sql)));
      await this.rows(select ? `create view ${sqlName(view.name)} as ${select}` : createView(view)).catch(
        (error: unknown) => {
          const [cause] = messageOf(error).split('\n');
          throw new TriplineError(`${view.name} cannot be read (${cause}). Check it with tripline verify.`);
        },
      );
    }
  }

  /** For tripline's own SQL, with few rows. */
  async rows(sql: string): Promise<Row[]> {
    this.#signal.throwIfAborted();
    const rows: Row[] = [];
    for await (const batch of batchesOf(await this.#connection.run(sql))) rows.push(...batch);
    return rows;
  }

  /** For anyone's SQL, with any number of rows. */
  async query(sql: string): Promise<QueryResult> {
    if (isBlank(sql)) throw new UsageError(`The query is empty. ${tableList(this.views)}`);
    const [explain = ''] = EXPLAIN.exec(sql) ?? [];
    // EXPLAIN ANALYZE runs its statement, so that is the one to check.
    const statement = await this.#prepare(sql.slice(explain.length));
    if (explain)
      return { columns: [{ name: 'plan' }], batches: planLines(await this.#connection.prepare(sql)) };
    const result = await statement.stream();
    return { columns: distinctColumns(result.columnNames()), batches: this.#toTheEnd(result, sql) };
  }

  /** Keeps the rows of anyone's query, in its order, as a temporary table. `name` is quoted already. */
  async createTable(name: string, sql: string): Promise<void> {
    if (isBlank(sql)) throw notAQuery();
    await this.#prepare(sql);
    await this.rows(`create temp table ${name} as ${sql}`);
  }

  /** The parser turns a PIVOT into a CREATE of a type, in memory, and then a SELECT. */
  async #prepare(sql: string): Promise<DuckDBPreparedStatement> {
    const statements = await this.#connection.extractStatements(sql);
    if (statements.count > 1 && CREATE.test(sql.replace(COMMENTS, ' '))) throw notAQuery();
    for (let i = 0; ; i++) {
      const statement = await statements.prepare(i);
      const isLast = i === statements.count - 1;
      if (statement.statementType !== (isLast ? StatementType.SELECT : StatementType.CREATE))
        throw notAQuery();
      if (isLast) return statement;
      await statement.run();
    }
  }

  /** The library ends a stream that fails as if it were complete, and keeps the cause to itself. */
  async *#toTheEnd(result: DuckDBResult, sql: string): AsyncGenerator<Row[]> {
    for await (const batch of batchesOf(result)) {
      this.#signal.throwIfAborted();
      yield batch;
    }
    if (result.returnType !== ResultReturnType.INVALID) return;
    await this.rows(`select max(hash(columns(*))) from query(${sqlText(sql)})`).catch((error: unknown) => {
      // query() takes fewer kinds of statement, and its refusal is not the cause.
      if (!messageOf(error).startsWith('Parser Error'))
        throw new Error(messageOf(error).split('\n\nLINE ')[0]);
    });
    throw new TriplineError('The query failed partway, so its rows are incomplete. Run it again.');
  }
}
