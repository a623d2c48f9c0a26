import { selectColumns } from './bind-file.ts';
import type { Binder } from './binder.ts';
import type { ReadyFile } from './fetch-file.ts';
import type { OpenContext, OpenFile } from './format.ts';
import { sourceContext, type Job } from './job.ts';
import { KeptFiles } from './kept-files.ts';
import type { RunFile } from './listing.ts';
import { findColumn } from './named-columns.ts';
import type { PassthroughColumns } from './passthrough-columns.ts';
import { settleSchema, type ColumnEvidence, type FileSchema, type TableEvidence } from './settle-schema.ts';
import type { InputFile } from './source.ts';
import { refuseUnknownIndexes, refuseUnknownSelection, refuseUnknownTypes } from './unknown-columns.ts';

type SchemaJob = Pick<Job, 'table' | 'alternatives' | 'readOptions' | 'policy' | 'open' | 'emit' | 'signal'>;

interface ExaminedFile {
  readonly columns: ColumnEvidence[];
  readonly passthrough: PassthroughColumns;
}

interface DueFile {
  readonly file: InputFile;
  readonly fetched: ReadyFile;
}

/** How many numbers the run keeps in memory, to find one that two files spell differently. */
const MAX_SPELLINGS = 1 << 19;
const SLOW_PASS_MS = 3000;

const keyOf = ({ file, fetched }: DueFile): string => `${file.identity} ${fetched.fingerprint.sha256}`;

function dueFile({ file, fetched, comparison }: RunFile): DueFile[] {
  if (fetched?.kind !== 'ready' || !comparison || !('replaces' in comparison)) return [];
  const isRefused = comparison.kind === 'changed' && comparison.needsOnChange && !comparison.resumes;
  return isRefused ? [] : [{ file, fetched }];
}

/** Settles one schema for all the files that a run will load. It reads them when the first one needs the others. */
export class RunSchema {
  readonly #due: ReadonlyMap<string, DueFile>;
  readonly #job: SchemaJob;
  readonly #kept: KeptFiles;
  /** Some files are fetched only when their turn comes, so the pass cannot see them. */
  readonly #hasUnseen: boolean;
  #settled?: Promise<Map<string, FileSchema>>;

  constructor(files: readonly RunFile[], job: SchemaJob) {
    this.#due = new Map(files.flatMap(dueFile).map((due) => [keyOf(due), due]));
    this.#hasUnseen = files.length > 1 && files.some(({ fetched }) => !fetched);
    this.#job = job;
    this.#kept = new KeptFiles(job.open);
  }

  /** The file, if it is still open from the pass over them all. The caller closes it. */
  takeOpened(fetched: ReadyFile, context: OpenContext): OpenFile | undefined {
    return this.#kept.take(fetched, context);
  }

  close(): Promise<void> {
    return this.#kept.close();
  }

  settlerOf(file: InputFile, fetched: ReadyFile): NonNullable<Binder['settleInRun']> {
    const key = keyOf({ file, fetched });
    let examined: Promise<ColumnEvidence[]> | undefined;
    return async ({ examine, passthrough }, table) => {
      // A grown file may be bound twice.
      const own = (): Promise<ColumnEvidence[]> => (examined ??= examine());
      if (!this.#settled && this.#due.has(key) && this.#needsOthers(await own()))
        this.#settled = this.#settleAll(key, { columns: await own(), passthrough }, table);
      const settled = (await this.#settled)?.get(key);
      const isAlone = this.#due.size === 1;
      if (settled && !isAlone) return this.#job.table.mixesLayouts ? withOwnColumns(settled) : settled;
      if (this.#due.size === 0) this.#refuseUnknownColumns([passthrough], table);
      return settleSchema([await own()], table)[0];
    };
  }

  /** A pipeline's own columns have their types, so other files matter to them only where a date or a number is ambiguous. */
  #needsOthers(columns: readonly ColumnEvidence[]): boolean {
    const { table, readOptions } = this.#job;
    if (table.carriesAll && (!table.mixesLayouts || readOptions.types)) return true;
    return columns.some(
      ({ text, stored, isPassthrough }) =>
        stored.shape ?? (text && (isPassthrough || text.inference.isInDoubt(text.siblings))),
    );
  }

  /** Undefined for a file that cannot be read. It fails when its turn comes, with its own message. */
  async #examine({ file, fetched }: DueFile): Promise<ExaminedFile | undefined> {
    const job = this.#job;
    try {
      return await this.#kept.peek(fetched, file, job.signal, async (opened) => {
        const { examine, passthrough } = await selectColumns(opened, { ...job, warn() {}, beside: [] });
        return { columns: await examine(), passthrough };
      });
    } catch {
      job.signal.throwIfAborted();
      return undefined;
    }
  }

  async #settleAll(
    firstKey: string,
    first: ExaminedFile,
    table: TableEvidence,
  ): Promise<Map<string, FileSchema>> {
    const evidence = new Map<string, ExaminedFile>();
    const notice = 'Reading the files, to find one schema for them all.';
    const timer = setTimeout(() => sourceContext(this.#job).info(notice), SLOW_PASS_MS);
    let room = MAX_SPELLINGS;
    try {
      for (const [key, due] of this.#due) {
        const examined = key === firstKey ? first : await this.#examine(due);
        // In a merge, a file that will fail holds back those after it, so none of them may shape the table.
        if (key !== firstKey && this.#job.table.merge && !this.#canMerge(examined)) break;
        if (!examined) continue;
        evidence.set(key, examined);
        for (const { text } of examined.columns) room -= text?.inference.compact(room) ?? 0;
      }
    } finally {
      clearTimeout(timer);
    }
    const files = [...evidence.values()];
    this.#refuseUnknownColumns(
      files.map(({ passthrough }) => passthrough),
      table,
    );
    const settled = settleSchema(
      files.map(({ columns }) => columns),
      table,
    );
    return new Map([...evidence.keys()].map((key, i) => [key, settled[i]]));
  }

  #canMerge(examined: ExaminedFile | undefined): boolean {
    if (!examined) return false;
    const { merge, fields } = this.#job.table;
    const columns = [...examined.columns.filter(({ isPassthrough }) => isPassthrough), ...fields];
    const needed = [...(merge?.key ?? []), ...(merge?.orderBy === undefined ? [] : [merge.orderBy])];
    // A file with no columns is empty, and is skipped.
    return examined.columns.length === 0 || needed.every((name) => findColumn(columns, name));
  }

  #refuseUnknownColumns(files: readonly PassthroughColumns[], table: TableEvidence): void {
    if (!this.#job.table.carriesAll) return;
    refuseUnknownSelection(files, table, this.#job, this.#hasUnseen);
    if (this.#hasUnseen) return;
    refuseUnknownTypes(files, table, this.#job);
    refuseUnknownIndexes(files, table, this.#job);
  }
}

/** A table of many layouts takes a column only with a file that has it. */
function withOwnColumns(settled: FileSchema): FileSchema {
  return 'error' in settled ? settled : { ...settled, runColumns: [] };
}
