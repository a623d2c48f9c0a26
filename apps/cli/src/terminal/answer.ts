import {
  ExactNumber,
  cellJson,
  cellText,
  type QueryResult,
  type Cell,
  type Row,
} from '@tripline/api/internal';
import { csvRecord } from './csv.ts';
import { lineWidth } from './fit.ts';
import { print, printPaced, writePaced } from './output.ts';
import { table, type Column } from './table.ts';
import { plural } from './units.ts';

export interface AnswerStyle {
  readonly format: 'table' | 'json' | 'csv';
  /** At most this many rows. */
  readonly limit: number;
}

/** A table is held whole, to line up its columns. */
export const MAX_TABLE_ROWS = 10_000;
const WIDEST_CELL = 80;
const COLUMN_GAP = 2;

export async function* first(limit: number, batches: QueryResult['batches']): QueryResult['batches'] {
  let left = limit;
  for await (const batch of batches) {
    yield batch.slice(0, left);
    if ((left -= batch.length) <= 0) return;
  }
}

/** Rows of one answer or of several, as one array. Unless it is closed, no program takes a part for the whole. */
export class JsonArray {
  #held?: string;

  async add({ columns, batches }: QueryResult): Promise<void> {
    const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
    for await (const batch of batches) {
      const lines = [];
      for (const row of batch) {
        lines.push(this.#held === undefined ? '[' : `${this.#held},`);
        this.#held = `{${row.map((cell, i) => keys[i] + cellJson(cell)).join(',')}}`;
      }
      if (!(await printPaced(lines))) return;
    }
  }

  close(): void {
    print(this.#held === undefined ? '[]' : [this.#held, ']']);
  }
}

async function printJsonRows(answer: QueryResult): Promise<void> {
  const array = new JsonArray();
  await array.add(answer);
  array.close();
}

async function printCsv({ columns, batches }: QueryResult): Promise<void> {
  // A file gets each cell as it is, line breaks included. A terminal must not be steered by one.
  const send = process.stdout.isTTY ? printPaced : writePaced;
  await send([csvRecord(columns.map(({ name }) => name))]);
  for await (const batch of batches) if (!(await send(batch.map(csvRecord)))) return;
}

function isNumeric(cell: Cell): boolean {
  return cell === null || typeof cell === 'number' || cell instanceof ExactNumber;
}

export function clipped(text: string): string {
  return text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1).replace(/\p{Cs}$/u, '')}…` : text;
}

/** On a terminal, the columns that would pass its edge follow in a block of their own. A pipe gets whole lines. */
function fitted(rows: readonly Row[], layout: readonly Column<Row>[]): string[] {
  if (!process.stdout.isTTY || !process.stdout.columns) return table(rows, layout);
  const blocks: Column<Row>[][] = [];
  let room = 0;
  for (const column of layout) {
    const width = table(rows, [column]).reduce((widest, line) => Math.max(widest, line.length), 0);
    if (width > room || blocks.length === 0) {
      blocks.push([]);
      room = lineWidth();
    }
    blocks[blocks.length - 1].push(column);
    room -= width + COLUMN_GAP;
  }
  return blocks.flatMap((block, i) => [...(i > 0 ? [''] : []), ...table(rows, block)]);
}

async function printTable({ columns, batches }: QueryResult, limit: number): Promise<void> {
  const rows: Row[] = [];
  for await (const batch of first(limit + 1, batches)) rows.push(...batch);
  const shown = rows.slice(0, limit);
  const layout = columns.map(({ name, describe = cellText }, i): Column<Row> => ({
    title: name,
    numeric: shown.every((row) => isNumeric(row[i])),
    // Clipping keeps the next column in sight.
    cell: (row) => (columns.length > 1 ? clipped(describe(row[i])) : describe(row[i])),
  }));
  const rowCount = plural(shown.length, 'row');
  const footer =
    rows.length > limit ? `Showing the first ${rowCount}. --csv and --json give all.` : `${rowCount}.`;
  await printPaced([...fitted(shown, layout), '', footer]);
}

export function printAnswer(answer: QueryResult, { format, limit }: AnswerStyle): Promise<void> {
  if (format === 'table') return printTable(answer, Math.min(limit, MAX_TABLE_ROWS));
  const limited = { ...answer, batches: first(limit, answer.batches) };
  return format === 'json' ? printJsonRows(limited) : printCsv(limited);
}
