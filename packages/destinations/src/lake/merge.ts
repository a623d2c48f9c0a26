import { randomBytes } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { TriplineError, columnsIn } from '@tripline/core';
import type { MergeContext, MergeSpec } from '@tripline/engine';
import { mayShareKeys } from '@tripline/formats/parquet/merge/key-ranges';
import { describeRow, matchKeys, type MergeSides } from '@tripline/formats/parquet/merge/match-keys';
import { arrivingPieces, remainder, splitIntoFiles } from '@tripline/formats/parquet/merge/pieces';
import { numberRows } from '@tripline/formats/parquet/merge/row-numbers';
import type { SourceGroup } from '@tripline/formats/parquet/merge/source-group';
import { writePieces, type Piece } from '@tripline/formats/parquet/merge/write-pieces';
import type { Month } from '@tripline/formats/parquet/writer/months';
import type { CommitContext, RewrittenFiles, StagedFile } from './commit.ts';
import { stagingOf } from './layout.ts';
import type { LoadPlace } from './load-writer.ts';
import type { OpenedFile } from './merge-files.ts';
import type { MergeTarget } from './merge-target.ts';
import type { TableSchema } from './table-schema.ts';

/** Half of a load's limit, since one changed key has the whole file written again. */
const FILE_BYTES = 128 << 20;

export interface MergeJob extends CommitContext, LoadPlace {
  readonly spec: MergeSpec;
  readonly target: MergeTarget;
  readonly staged: readonly StagedFile[];
  readonly checksAllKeys: boolean;
  /** Receives the path of every local file that the merge writes. */
  readonly scratch: string[];
}

export interface PlannedMerge {
  readonly updated: number;
  readonly superseded: number;
  /** Stages the new files. Undefined when the load shares no key with the table, so that its own files will do. */
  rewrite(retry: MergeContext['retry']): Promise<RewrittenFiles | undefined>;
}

function columnRoles(
  { own, older }: TableSchema,
  spec: MergeSpec,
): Pick<MergeSides, 'key' | 'orderBy' | 'kept'> {
  const indexOf = (name: string): number =>
    own.sources.indexOf(own.from.findIndex((column) => column.name === name));
  const given = new Set(spec.columns.map(indexOf));
  return {
    key: spec.key.map(indexOf),
    orderBy: spec.orderBy === undefined ? undefined : indexOf(spec.orderBy),
    kept: older.sources.flatMap((at, i) =>
      at === null || older.from[at].type.kind === 'null' || given.has(i) ? [] : i,
    ),
  };
}

/** The file has none of the columns that give a row its month, so an updated row stays in its folder. */
function lacksPartitionTime({ table, spec }: MergeJob): boolean {
  const missing = table.fields.flatMap(({ name, value }) =>
    spec.columns.includes(name) ? [] : columnsIn(value),
  );
  const used = table.partitionTime ? columnsIn(table.partitionTime) : [];
  return used.length > 0 && used.every((name) => missing.includes(name));
}

/** By the number of each month's first row. A month's files come together. */
function monthStarts({ table }: MergeSides, { monthOf }: MergeTarget): Map<number, Month> {
  const firsts = table.filter(
    ({ group }, i) => i === 0 || monthOf(group.file) !== monthOf(table[i - 1].group.file),
  );
  return new Map(firsts.map(({ first, group }) => [first, monthOf(group.file)]));
}

function scratchPath({ workFolder, scratch }: MergeJob): string {
  scratch.push(join(workFolder, `${randomBytes(6).toString('hex')}.staged`));
  return scratch[scratch.length - 1];
}

/** The files that the footers do not rule out. */
async function openCandidates(
  job: MergeJob,
  key: readonly number[],
  mayHoldKeys: (group: SourceGroup) => boolean,
): Promise<OpenedFile[]> {
  const candidates: OpenedFile[] = [];
  for (const path of job.target.paths) {
    job.signal.throwIfAborted();
    const file = await job.target.open(path, key);
    if (file?.groups.some(mayHoldKeys)) candidates.push(file);
  }
  return candidates;
}

async function stageFiles(
  job: MergeJob,
  { columns }: TableSchema,
  months: ReadonlyMap<Month, readonly Piece[]>,
  retry: MergeContext['retry'],
): Promise<StagedFile[]> {
  const files: StagedFile[] = [];
  for (const [month, all] of months) {
    for (const pieces of splitIntoFiles(all, FILE_BYTES)) {
      const path = scratchPath(job);
      const key = `${stagingOf(job.loadId)}/${basename(path)}`;
      await retry(() => writePieces(path, columns, pieces));
      await retry(() => job.storage.put(key, path, { consume: true }));
      files.push({ key, month, rows: pieces.reduce((sum, { rows }) => sum + rows, 0) });
    }
  }
  return files;
}

/** Compares the load's keys with the table's. Throws if they cannot be merged, and changes nothing that readers see. */
export async function planMerge(job: MergeJob): Promise<PlannedMerge> {
  const { target, signal } = job;
  const { schema } = target;
  const roles = columnRoles(schema, job.spec);
  await mkdir(job.workFolder, { recursive: true });

  const load = new Map<SourceGroup, Month>();
  for (const { key, month } of job.staged) {
    const file = await target.openStaged(key);
    if (!file) throw new TriplineError(`its staged file ${key} was deleted before the commit. Run again.`);
    for (const group of file.groups) load.set(group, month);
  }
  const loadGroups = [...load.keys()];
  const mayHoldKeys = job.checksAllKeys ? () => true : mayShareKeys(loadGroups, schema.columns, roles.key);
  const candidates = await openCandidates(job, roles.key, mayHoldKeys);
  if (candidates.length === 0)
    return { updated: 0, superseded: 0, rewrite: () => Promise.resolve(undefined) };

  const sides: MergeSides = {
    ...roles,
    signal,
    columns: schema.columns,
    load: numberRows(loadGroups),
    table: numberRows(candidates.flatMap(({ groups }) => groups.filter(mayHoldKeys))),
    scratchPath: () => scratchPath(job),
  };
  const matches = await matchKeys(sides, job);
  const remainders = new Map(
    sides.table.map((numbered) => [numbered.group, remainder(numbered, matches.replaced)]),
  );
  const touched = candidates.filter(({ groups }) => groups.some((group) => remainders.get(group)?.positions));
  for (const { groups, whyFixed } of touched) {
    if (!whyFixed) continue;
    let row = sides.table.find(({ group }) => groups.includes(group))?.first ?? 0;
    while (!matches.replaced.has(row)) row++;
    const { key, file } = await describeRow(sides, row);
    throw new TriplineError(
      `it changes the row with ${key}, which lies in ${file}. ${whyFixed} Move that file out of ` +
        `${job.storage.address}, merge it with the same --key, and run this again.`,
    );
  }

  return {
    updated: matches.replaced.size,
    superseded: matches.superseded.size,
    async rewrite(retry) {
      if (touched.length === 0 && matches.superseded.size === 0) return undefined;
      const months = new Map<Month, Piece[]>();
      const add = (month: Month, piece: Piece): unknown =>
        months.get(month)?.push(piece) ?? months.set(month, [piece]);
      for (const { path, groups } of touched) {
        for (const group of groups)
          add(target.monthOf(path), remainders.get(group) ?? { group, rows: group.rows });
      }
      const firstScratch = job.scratch.length;
      const starts = lacksPartitionTime(job) ? monthStarts(sides, target) : new Map<number, Month>();
      const arriving = await retry(() => arrivingPieces(sides, matches, [...starts.keys()]));
      const gathered = job.scratch.slice(firstScratch);
      for (const piece of arriving)
        add(piece.cut === undefined ? load.get(piece.group) : starts.get(piece.cut), piece);
      const files = await stageFiles(job, schema, months, retry);
      await Promise.all(gathered.map((path) => rm(path, { force: true })));
      return { files, replaces: touched.map(({ path }) => path) };
    },
  };
}
