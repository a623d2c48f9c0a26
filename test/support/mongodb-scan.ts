import { mongodb } from '@tripline/destinations/mongodb/index';
import { describeType, isNullAt, valueText } from '@tripline/core';
import { COLUMNS_SINK, columnsSink } from '@tripline/engine/scan/columns-sink';
import { planScan, runScan } from '@tripline/engine/scan/run-scan';
import { scanServer } from '@tripline/engine/scan/serve-scan';
import type { Sandbox } from './sandbox.ts';

function linesSink() {
  let text = '';
  return { appendLines: ({ jsonLines }) => (text += Buffer.from(jsonLines).toString()), finish: () => text };
}

/** Plans a scan of a collection in this thread. `values` then gives each column's cells as text, and `lines` its JSON Lines. */
export async function openScan(box: Sandbox, table: string, request = {}, uri = box.uri) {
  const { signal } = new AbortController();
  const store = await mongodb.createStore(uri, '--from', { dataDir: box.path('data'), signal } as never);
  const scanner = await store.openScanner({ database: box.database, table }, { signal } as never);
  const server = scanServer([mongodb], {
    columns: async () => columnsSink(),
    lines: async () => linesSink() as never,
  });
  box.defer(() => Promise.all([scanner.close(), server.close()]));
  const [warnings, steps] = [[], []];
  let turn: Promise<unknown> = Promise.resolve();
  const runScanJob = (job) => {
    if (job.step) steps.push(job.step);
    return (turn = turn.then(() => server.serve(job))) as never;
  };
  const executor = { pool: { concurrency: 1 }, expectScan() {}, runScanJob, close: server.close };
  const context = { executor, signal, warn: (message) => warnings.push(message) };
  const plan = await planScan(scanner, request, context);
  return {
    scanner,
    warnings,
    steps,
    types: Object.fromEntries(plan.columns.map(({ name, type }) => [name, describeType(type)])),
    async values() {
      const values = Object.fromEntries(plan.columns.map(({ name }) => [name, []]));
      for await (const { result } of runScan(plan, COLUMNS_SINK, context))
        for (const { rows, columns } of result)
          for (const [i, { name, type }] of plan.columns.entries())
            for (let row = 0; row < rows; row++)
              values[name].push(isNullAt(columns[i], row) ? null : valueText(columns[i], row, type));
      return values;
    },
    async lines() {
      let text = '';
      for await (const { result } of runScan(plan, { sink: 'lines' }, context)) text += result;
      return text;
    },
  };
}

export const scanValues = async (box: Sandbox, table: string, request = {}, uri = box.uri) =>
  (await openScan(box, table, request, uri)).values();

export const scanLines = async (box: Sandbox, table: string, request = {}, uri = box.uri) =>
  (await openScan(box, table, { ...request, acceptsJsonLines: true }, uri)).lines();
