import { UsageError, describeType, growSchema, type NamedType } from '@tripline/core';
import { fetchFile } from '../fetch-file.ts';
import { describeFileError } from '../file-error.ts';
import type { Dialect } from '../format.ts';
import { compareAlone, listRun, type RunFile } from '../listing.ts';
import { planFile, type LoadPlan, type PlanContext } from '../plan-load.ts';
import { RunSchema } from '../run-schema.ts';
import { firstRows, type ReadSlice, type ShownRow } from './first-rows.ts';
import { reasonIn, type Reason } from './reasons.ts';

export interface InspectedFile {
  readonly name: string;
  readonly format?: string;
  /** Outermost first. */
  readonly compression?: readonly string[];
  readonly dialect?: Dialect;
  readonly rows?: number;
  /** Why a load would leave it out. */
  readonly skipped?: string;
  /** Why a load would fail it. */
  readonly error?: string;
}

/** What a load of some files into a new table would find. */
export interface Inspection {
  readonly files: readonly InspectedFile[];
  readonly columns: readonly { readonly name: string; readonly type: string; readonly why: string }[];
  /** With those that a load would reject. */
  readonly rows: number;
  readonly warnings: readonly string[];
  /** Each value is text, so that no digit is lost. */
  readonly firstRows: readonly Readonly<Record<string, string | null>>[];
}

async function fetchAll(job: PlanContext): Promise<RunFile[]> {
  const listing = await listRun(job.ledger, job, { fetchesAll: true });
  const listed = [...listing.files];
  for await (const file of listing.later) listed.push({ file });
  const files: RunFile[] = [];
  for (const runFile of listed) {
    const { file } = runFile;
    const fetched = runFile.fetched ?? (await fetchFile(file, job.ledger, job));
    files.push(
      runFile.fetched
        ? runFile
        : { file, fetched, comparison: compareAlone({ file, fetched }, job.ledger, job) },
    );
  }
  return files;
}

/** Plans each file as a load does, so the types are the load's. It writes to no table. */
export async function inspectFiles(
  request: PlanContext,
  read: ReadSlice,
  shownRows: number,
): Promise<Inspection> {
  const { signal } = request;
  const warnings = new Set<string>();
  const job: PlanContext = {
    ...request,
    emit: (event) =>
      event.type === 'notice' && event.level === 'warning'
        ? void warnings.add(event.message)
        : request.emit(event),
  };
  const inputs = await fetchAll(job);
  const runSchema = new RunSchema(inputs, job);
  const files: InspectedFile[] = [];
  const reasons = new Map<string, Reason>();
  const shown: ShownRow[] = [];
  let schema: readonly NamedType[] = [];

  const look = async (name: string, plan: LoadPlan): Promise<InspectedFile> => {
    const { passthrough } = plan.binding.table;
    const warn = (message: string): void => void warnings.add(`${name}: ${message}`);
    if (shown.length < shownRows)
      shown.push(...(await firstRows(plan, shownRows - shown.length, read, warn)));
    schema = growSchema(schema, passthrough).schema;
    const prefix = inputs.length > 1 ? `in ${name}, ` : '';
    for (const [index, column] of passthrough.entries()) {
      const key = column.name;
      const reason = reasons.get(key)?.isFinal
        ? undefined
        : await reasonIn(plan, index, { read, signal, prefix });
      if (reason && (reason.isFinal || !reasons.has(key))) reasons.set(key, reason);
    }
    const { format, compression, dialect } = plan.opened.about ?? {};
    return { name, format, compression: compression?.(), dialect: await dialect?.(), rows: plan.load.read };
  };

  try {
    for (const { file, fetched, comparison } of inputs) {
      const { name } = file;
      try {
        const planned = await planFile(
          { index: 0, file, fetched: fetched!, comparison },
          { ...job, runSchema },
        );
        if (planned.status !== 'due') files.push({ name, skipped: planned.reason });
        else files.push(await look(name, planned.plan).finally(() => planned.plan.opened.close()));
      } catch (error) {
        signal.throwIfAborted();
        if (error instanceof UsageError) throw error;
        files.push({ name, error: describeFileError(name, error) });
      }
    }
  } finally {
    await runSchema.close();
  }
  return {
    files,
    columns: schema.map(({ name, type }) => ({
      name,
      type: describeType(type),
      why: reasons.get(name)?.text ?? 'no file that can be read has a value in it',
    })),
    rows: files.reduce((sum, { rows = 0 }) => sum + rows, 0),
    warnings: [...warnings],
    firstRows: shown,
  };
}
