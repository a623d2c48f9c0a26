import { TriplineError, type NamedType } from '@tripline/core';
import type {
  LakeStorage,
  OpenRowFilter,
  ScanPlan,
  ScanPool,
  ScanRequest,
  Scanner,
  SourceContext,
  SqlRowFilter,
} from '@tripline/engine';
import { cutRanges } from '@tripline/engine/plan-tasks';
import { pickColumns } from '@tripline/engine/scan/pick-columns';
import { RANGE_BYTES } from '@tripline/engine/scan/run-scan';
import { MAGIC, footerBytes } from '@tripline/formats/parquet/writer/footer';
import { isDeltaTable } from '../table-format.ts';
import { plainFiles } from './plain-files.ts';
import type { FilterStep, LakePart, LakeRange } from './reader.ts';
import { inFile, type ScanFile, type ScanFiles } from './scan-files.ts';

const RANGE_ROWS = { columns: 131_072, text: 32_768 };
const MAX_PARTS = 256;

/** The same rows twice: with the columns that are wanted, and with those that the filter needs. */
interface Cut {
  readonly wanted: LakePart[];
  readonly tested: LakePart[];
  readonly places: NonNullable<LakeRange['places']>[number][];
  rows: number;
  bytes: number;
}

async function* cutFiles(
  files: readonly ScanFile[],
  wanted: readonly NamedType[],
  maxRows: number,
  tested?: readonly NamedType[],
): AsyncGenerator<Cut> {
  let cut: Cut = { wanted: [], tested: [], places: [], rows: 0, bytes: 0 };
  for (const scanFile of files) {
    const file = { address: scanFile.address, path: scanFile.path, stamp: scanFile.stamp };
    const own = await inFile(file, () => scanFile.open(wanted));
    const filter = tested && (await inFile(file, () => scanFile.open(tested)));
    const rowBytes = Math.max(1, own.rowBytes, filter?.rowBytes ?? 0);
    for (const range of cutRanges(
      own.groups,
      0,
      Math.max(1, Math.min(maxRows, Math.floor(RANGE_BYTES / rowBytes))),
    )) {
      const { rows } = range;
      const isFull =
        cut.rows + rows > maxRows ||
        cut.bytes + rows * rowBytes > RANGE_BYTES ||
        cut.wanted.length === MAX_PARTS;
      if (isFull && cut.rows > 0) {
        yield cut;
        cut = { wanted: [], tested: [], places: [], rows: 0, bytes: 0 };
      }
      cut.wanted.push({
        file,
        rows,
        sources: own.sources,
        slice: await inFile(file, () => own.slice(range)),
      });
      if (filter)
        cut.tested.push({
          file,
          rows,
          sources: filter.sources,
          slice: await inFile(file, () => filter.slice(range)),
        });
      cut.places.push({ address: file.address, offset: range.firstRow - 1, rows });
      cut.rows += rows;
      cut.bytes += rows * rowBytes;
    }
  }
  if (cut.rows > 0) yield cut;
}

/** `matches` counts through all the parts. A part with none is not read again. */
function keptParts(parts: readonly LakePart[], matches: Int32Array): LakePart[] {
  let [firstRow, next] = [0, 0];
  return parts.flatMap((part) => {
    const start = next;
    while (next < matches.length && matches[next] < firstRow + part.rows) next++;
    const kept = matches.slice(start, next).map((row) => row - firstRow);
    firstRow += part.rows;
    return kept.length === 0 ? [] : kept.length === part.rows ? part : { ...part, kept };
  });
}

async function* allRanges(cuts: AsyncIterable<Cut>): AsyncGenerator<LakeRange> {
  for await (const { wanted, bytes, places } of cuts) yield { reader: 'lake', bytes, parts: wanted, places };
}

async function* matchingRanges(
  cuts: AsyncIterable<Cut>,
  columns: readonly NamedType[],
  filter: SqlRowFilter,
  pool: ScanPool,
): AsyncGenerator<LakeRange> {
  const waiting: Cut[] = [];
  async function* steps(): AsyncGenerator<FilterStep> {
    for await (const cut of cuts) {
      waiting.push(cut);
      yield { step: 'lake-filter', bytes: cut.bytes, parts: cut.tested, columns };
    }
  }
  for await (const input of pool.runSteps<Uint8Array>(steps())) {
    const [{ wanted, bytes }] = waiting.splice(0, 1);
    const parts = keptParts(wanted, await filter.matches(input));
    if (parts.length > 0) yield { reader: 'lake', bytes, parts };
  }
}

/** Every column that the SQL may mean. One too many costs only time. */
function namesIn(where: string, names: readonly string[]): readonly string[] {
  if (/\bcolumns\s*\(/i.test(where)) return names;
  const text = where.toLowerCase().replaceAll('""', '"');
  const found = names.filter((name) => text.includes(name.toLowerCase()));
  return found.length > 0 ? found : names.slice(0, 1);
}

/** Reads a folder of Parquet files or a Delta table. `--where` is a condition in DuckDB's SQL. */
export class LakeScanner implements Scanner {
  readonly address: string;
  readonly folder: string;
  readonly #storage: LakeStorage;
  readonly #context: SourceContext;
  readonly #openFilter?: OpenRowFilter;
  #filter?: Promise<SqlRowFilter>;

  constructor(storage: LakeStorage, context: SourceContext, openFilter?: OpenRowFilter) {
    this.address = this.folder = storage.address;
    this.#storage = storage;
    this.#context = context;
    this.#openFilter = openFilter;
  }

  async plan({ select, where, becomesText }: ScanRequest, pool: ScanPool): Promise<ScanPlan> {
    const table = await this.#findFiles();
    const { files, names } = table;
    const maxRows = RANGE_ROWS[becomesText ? 'text' : 'columns'];
    const columns = pickColumns(
      names.map((name) => ({ name })),
      select,
      [],
    ).map(({ name }) => table.columnOf(name));
    if (where === undefined || names.length === 0)
      return { columns, ranges: allRanges(cutFiles(files, columns, maxRows)) };
    if (!this.#openFilter) throw new Error('This lake was made with nothing to run a filter.');
    const tested = namesIn(where, names).map((name) => table.columnOf(name));
    const filter = await (this.#filter = this.#openFilter(where, names));
    // A wrong filter fails here, before any output is begun.
    await filter.matches(Buffer.concat([MAGIC, footerBytes(tested, [], { keepsNanoseconds: true })]));
    return {
      columns,
      ranges: matchingRanges(cutFiles(files, columns, maxRows, tested), tested, filter, pool),
    };
  }

  async close(): Promise<void> {
    await (await this.#filter?.catch(() => undefined))?.close();
  }

  async #findFiles(): Promise<ScanFiles> {
    const [storage, context] = [this.#storage, this.#context];
    if (await isDeltaTable(storage)) {
      const logged = await (await import('./delta-files.ts')).deltaFiles(storage, context);
      // Until a load brings a row, the table has no log, and no file of its folder counts.
      return logged ?? { files: [], names: [], columnOf: (name) => ({ name, type: { kind: 'null' } }) };
    }
    const found = await plainFiles(storage, context);
    if (found) return found;
    throw new TriplineError(
      `There is no table at ${this.address}: it has no .parquet file and no Delta log. Check the name and --from.`,
    );
  }
}
