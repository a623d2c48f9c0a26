import { describeType } from '@tripline/core';
import { describeFileError } from './file-error.ts';
import { warnOfFolderChanges } from './folder-changes.ts';
import type { TableAccess } from './job.ts';
import { rowsRead } from './ledger/versions.ts';
import { listRun, type RunFile } from './listing.ts';
import { countEachLoad } from './load-queries.ts';
import { planFile, type PlanContext } from './plan-load.ts';
import { chooseKept, type CountRows } from './replace/choose-kept.ts';
import { RunSchema } from './run-schema.ts';
import { retryFor } from './session.ts';
import { IdKeyFound, inSettledMode } from './settle-mode.ts';
import { withoutLeaving } from './tables/table-changes.ts';

export interface PlannedFile {
  readonly name: string;
  /** `fetch` is a file that has to be downloaded, or checked with its host, before more can be said. */
  readonly action: 'load' | 'replace' | 'merge' | 'resume' | 'skip' | 'fetch' | 'fail' | 'remove';
  readonly reason?: string;
  readonly rows?: number;
  readonly rowGroups?: number;
  readonly tasks?: number;
  /** The file's columns that would be read. */
  readonly columns?: readonly string[];
  /** The columns that would pass through as they are, with their types. */
  readonly carried?: readonly { readonly name: string; readonly type: string }[];
}

async function previewFile({ file, fetched, comparison }: RunFile, job: PlanContext): Promise<PlannedFile> {
  const { name } = file;
  if (!fetched) return { name, action: 'fetch', reason: `from ${file.location}` };
  const planned = await planFile({ index: 0, file, fetched, comparison }, job);
  if (planned.status !== 'due') return { name, action: 'skip', reason: planned.reason };
  const { opened, prepared, load, needs, tasks, binding, merge, allFields } = planned.plan;
  const fields = await Promise.resolve(allFields?.()).finally(() => opened.close());
  return {
    name,
    action:
      merge && load.mode === 'merge'
        ? 'merge'
        : load.id !== undefined
          ? 'resume'
          : load.replaces.length > 0 && !load.continues
            ? 'replace'
            : 'load',
    reason: load.continues && `it has grown: the rows after its first ${load.continues.rows}`,
    rows: rowsRead(load),
    rowGroups: prepared.groups.length,
    tasks: tasks.ranges.length,
    carried:
      binding.table.carriesAll && !binding.table.documents
        ? binding.table.passthrough.map((column) => ({
            name: column.name,
            type:
              job.tableState?.columns?.find(({ name }) => name === column.name)?.typeName ??
              describeType(column.type),
          }))
        : undefined,
    columns: fields ?? [...new Set(needs.map(({ index }) => opened.columns[index].name))],
  };
}

async function previewFiles(job: PlanContext, countRows: CountRows): Promise<PlannedFile[]> {
  const listing = await listRun(job.ledger, job, { fetchesAll: true });
  warnOfFolderChanges(listing, job);
  const listed = [...listing.files];
  for await (const file of listing.later) listed.push({ file });
  const replaces = job.policy.mode === 'replace';
  const { kept: ledger, files } = replaces
    ? await chooseKept(listed, job.ledger, job, countRows)
    : { kept: withoutLeaving(listing.ledger, listing.tables), files: listed };

  const context = { ...job, ledger, runSchema: new RunSchema(files, job) };
  const planned: PlannedFile[] = [];
  try {
    for (const runFile of files) {
      const { name, identity } = runFile.file;
      const plan = await previewFile(runFile, context).catch((error: unknown): PlannedFile => {
        if (error instanceof IdKeyFound) throw error;
        return { name, action: 'fail', reason: describeFileError(name, error) };
      });
      const hasRows = job.ledger.liveLoads(job.ledger.entry(identity)).length > 0;
      planned.push(replaces && hasRows && plan.action === 'load' ? { ...plan, action: 'replace' } : plan);
    }
  } finally {
    await context.runSchema.close();
  }
  const named = new Set(files.map(({ file }) => file.identity));
  const leaving = job.ledger.entries.filter(
    ({ identity, loads }) => replaces && loads.length > 0 && !named.has(identity),
  );
  const reason = 'it is not among the inputs';
  const removed = listing.tables.flatMap(({ table, version, leaving: entries }) =>
    entries.map(({ filename: name }): PlannedFile => ({
      name,
      action: 'remove',
      reason: `version ${version} of ${table.name} does not have it`,
    })),
  );
  return [
    ...planned,
    ...removed,
    ...leaving.map(({ filename: name }) => ({ name, action: 'remove' as const, reason })),
  ];
}

/**
 * What a run would do, by the same comparison. It takes no lease, and asks no web host for a file. There is no `access`
 * before the local server has been set up.
 */
export async function previewJob(job: PlanContext, access?: TableAccess): Promise<PlannedFile[]> {
  const retry = access && retryFor(access);
  const tableState = await retry?.(async () => access?.destination.describe?.());
  const countRows: CountRows = async (loads) =>
    access && retry ? countEachLoad(access.destination, loads, retry) : new Map();
  return inSettledMode({ ...job, tableState }, job.ledger, (settled) => previewFiles(settled, countRows));
}
