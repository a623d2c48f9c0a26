import { findBaseline } from '../../everyday/baseline.ts';
import { copyOf } from '../../everyday/contenders.ts';
import { FORMATS, SMALL_FILE_ROWS, orderFiles } from '../../everyday/datasets.ts';
import { storesFor } from '../../everyday/stores.ts';
import type { Suite } from '../../suite.ts';
import { entryOf, timeAtMost } from '../../targets.ts';

/** A turn is short, so it is both cheap and noisy. */
const EXTRA_TURNS = 2;

/** One small file, from start to exit, beside an earlier build. */
export const start: Suite = {
  name: 'everyday-start',

  async *heats(bench) {
    const baseline = await findBaseline(bench);
    const repeats = bench.options.repeats + EXTRA_TURNS;
    for (const format of FORMATS) {
      const input = { ...(await orderFiles(bench, format, 1, SMALL_FILE_ROWS)), folder: undefined };
      for await (const store of storesFor(bench, bench.options.stores, input)) {
        const builds = [
          {},
          ...(baseline ? [{ id: 'baseline', label: baseline.name, cli: baseline.cli }] : []),
        ];
        const contenders = [];
        for (const build of builds)
          contenders.push({ ...(await copyOf(bench, input, store, build)), repeats });
        yield { title: `${input.title} into ${store.title}`, store, contenders };
      }
    }
  },

  targets: (heat) => [timeAtMost(0.6, heat.title, entryOf(heat, 'tripline'), entryOf(heat, 'baseline'))],
};
