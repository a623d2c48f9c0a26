import { join } from 'node:path';
import { copyOf } from '../../everyday/contenders.ts';
import { events, wholeMonth } from '../../everyday/datasets.ts';
import { storesFor } from '../../everyday/stores.ts';
import { DUCKDB_COPY_PEER } from '../../paths.ts';
import type { Contender, Suite } from '../../suite.ts';
import { entryOf, timeAtMost } from '../../targets.ts';

/** A month, and the events, into a lake, beside DuckDB's COPY with the same codec. */
export const lake: Suite = {
  name: 'everyday-lake',

  async *heats(bench) {
    for (const input of [await wholeMonth(bench), await events(bench)]) {
      for await (const store of storesFor(bench, ['lake'], input)) {
        const ours = await copyOf(bench, input, store);
        const duckdb: Contender = {
          id: 'duckdb',
          label: "DuckDB's COPY",
          role: 'peer',
          inputs: input.files,
          expected: ours.expected,
          command: {
            argv: [process.execPath, DUCKDB_COPY_PEER, join(store.to, input.table), input.files[0].path],
          },
        };
        yield { title: `${input.title} into a lake`, store, contenders: [ours, duckdb] };
      }
    }
  },

  targets: (heat) => [timeAtMost(1.8, heat.title, entryOf(heat, 'tripline'), entryOf(heat, 'duckdb'))],
};
