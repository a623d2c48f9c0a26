import { availableParallelism } from 'node:os';
import { copyOf } from '../../everyday/contenders.ts';
import { orderFiles } from '../../everyday/datasets.ts';
import { storesFor } from '../../everyday/stores.ts';
import { mongoimport } from '../../peers/mongoimport.ts';
import type { Suite } from '../../suite.ts';
import { entryOf, speedAtLeast } from '../../targets.ts';

/** One large CSV file into MongoDB, beside mongoimport. */
export const csv: Suite = {
  name: 'everyday-csv',

  async *heats(bench) {
    const { csvRows } = bench.options;
    const input = await orderFiles(bench, 'CSV', 1, csvRows);
    for await (const store of storesFor(bench, ['mongodb'], input)) {
      const ours = await copyOf(bench, input, store);
      // By default it has one, which waits for each batch.
      const peer = await mongoimport(bench, store.to, csvRows, [
        `--numInsertionWorkers=${2 * availableParallelism()}`,
      ]);
      const peers = peer ? [{ ...peer, expected: ours.expected }] : [];
      yield { title: `${input.title} into MongoDB`, store, contenders: [ours, ...peers] };
    }
  },

  targets: (heat) => [speedAtLeast(5, heat.title, entryOf(heat, 'tripline'), entryOf(heat, 'mongoimport'))],
};
