import { setImmediate as nextTurn } from 'node:timers/promises';
import { TypeWitness, describeType, reasonWithoutWitness, type DataType } from '@tripline/core';
import type { LoadPlan } from '../plan-load.ts';
import { rangesOf, type ReadSlice } from './first-rows.ts';

const SLICE_ROWS = 20_000;

/** Why a column has its type. One that `isFinal` names the cause, and later files need not be asked. */
export interface Reason {
  readonly text: string;
  readonly isFinal: boolean;
}

const JSON_VALUES: Partial<Record<DataType['kind'], string>> = {
  null: 'all null',
  text: 'strings',
  boolean: 'true or false',
  integer: 'whole numbers',
  float: 'numbers, not all written as integers',
  decimal: 'numbers that need exact digits',
  struct: 'objects',
  map: 'objects whose keys vary',
  list: 'arrays',
  json: 'of more than one kind or shape',
};

/** Reads the cells of a column of text until one shows why it has no narrower type. */
async function findWitness(
  { prepared, needs }: LoadPlan,
  sliceIndex: number,
  witness: TypeWitness,
  read: ReadSlice,
  signal: AbortSignal,
): Promise<string | undefined> {
  const unread = [...needs.keys()].filter((index) => index !== sliceIndex);
  for (const range of rangesOf(prepared.groups, SLICE_ROWS)) {
    await nextTurn(undefined, { signal });
    const data = await read(prepared.slice(range, unread));
    try {
      const column = data.columns[sliceIndex];
      const found = column.kind === 'text' ? witness.find(column, range.rows) : undefined;
      if (!found) continue;
      const line = data.lines?.numbers[found.row];
      return `${line ? `line ${line}` : `row ${range.firstRow + found.row}`} has ${found.cause}`;
    } finally {
      data.release();
    }
  }
  return undefined;
}

/** What one file shows of the table's column at `index`. Undefined if the file lacks it. `prefix` names the file. */
export async function reasonIn(
  plan: LoadPlan,
  index: number,
  {
    read,
    signal,
    prefix,
  }: { readonly read: ReadSlice; readonly signal: AbortSignal; readonly prefix: string },
): Promise<Reason | undefined> {
  const { binding, needs, opened } = plan;
  const source = binding.passthrough[index];
  if (!source) return undefined;
  const { name, type } = binding.table.passthrough[index];
  const { sliceIndex, reading = {} } = source;
  const need = needs[sliceIndex];
  if (need.declared) return { text: '--type gives it', isFinal: true };

  const { format, ownColumns = Infinity } = opened.about ?? {};
  if (need.index >= ownColumns)
    return {
      text: `it comes from the names of the ${opened.columns[need.index].name}=... folders`,
      isFinal: false,
    };
  if (format === 'json')
    return { text: `its JSON values are ${JSON_VALUES[type.kind] ?? `each a ${type.kind}`}`, isFinal: false };
  if (format !== 'csv') {
    const stored = describeType(source.type ?? type);
    if (stored !== describeType(type))
      return {
        text: `${prefix}it is stored as ${stored}, and another file needs a wider type`,
        isFinal: true,
      };
    return {
      text: format === 'delta' ? "the table's schema says so" : 'it is stored so in the file',
      isFinal: false,
    };
  }
  const cause =
    TypeWitness.explains(type) &&
    (await findWitness(plan, sliceIndex, new TypeWitness(name, type, reading), read, signal));
  if (cause) return { text: prefix + cause, isFinal: true };
  const warned = /is kept as text: (.*?)\. (?=--|[A-Z])/s.exec(
    plan.prepared.columns[sliceIndex].warning ?? '',
  );
  return warned
    ? { text: prefix + warned[1], isFinal: true }
    : { text: reasonWithoutWitness(type, reading), isFinal: false };
}
