import { copyOf, lateLimit } from '../../everyday/contenders.ts';
import { events } from '../../everyday/datasets.ts';
import { storesFor } from '../../everyday/stores.ts';
import { removeDump } from '../../mongodb/limit.ts';
import type { Suite } from '../../suite.ts';
import { entryOf, timeAtMost } from '../../targets.ts';

/** Nested events into MongoDB, beside the limit. */
export const eventsIntoMongo: Suite = {
  name: 'everyday-events',

  async *heats(bench) {
    const input = await events(bench);
    for await (const store of storesFor(bench, ['mongodb'], input)) {
      const ours = await copyOf(bench, input, store);
      try {
        yield {
          title: `${input.title} into MongoDB`,
          store,
          contenders: [ours],
          latecomers: () => lateLimit(bench, ours, input),
        };
      } finally {
        await removeDump(bench);
      }
    }
  },

  targets: (heat) => [timeAtMost(1.5, heat.title, entryOf(heat, 'tripline'), entryOf(heat, 'limit'))],
};
