import { copyOf } from '../everyday/contenders.ts';
import { jsonEvents } from '../everyday/datasets.ts';
import { storesFor } from '../everyday/stores.ts';
import { mongoimportOf } from '../peers/mongoimport.ts';

import type { Suite } from '../suite.ts';
import { entryOf, megabytesAtMost, speedAtLeast } from '../targets.ts';

const IN_MONGODB = 'into MongoDB';

/** Events as Extended JSON: into MongoDB beside mongoimport, with and without `_id`, and as columns elsewhere. */
export const json: Suite = {
  name: 'json',
  sharesTable: true,

  async *heats(bench) {
    for (const hasIds of [false, true]) {
      const input = await jsonEvents(bench, hasIds);
      for await (const store of storesFor(
        bench,
        hasIds ? ['mongodb'] : ['mongodb', 'postgres', 'lake'],
        input,
      )) {
        const ours = await copyOf(bench, input, store, { isLoad: true });
        const title = `${input.title} into ${store.title}`;
        const flags = [`--collection=${input.table}`, '--numInsertionWorkers=4'];
        const peer =
          title.endsWith(IN_MONGODB) &&
          (await mongoimportOf(bench, store.to, () => Promise.resolve(input.files[0]), flags));
        yield { title, store, contenders: peer ? [ours, { ...peer, expected: ours.expected }] : [ours] };
      }
    }
  },

  targets(heat) {
    const ours = entryOf(heat, 'tripline');
    const memory = megabytesAtMost(600, heat.title, ours);
    return heat.title.endsWith(IN_MONGODB)
      ? [speedAtLeast(3, heat.title, ours, entryOf(heat, 'mongoimport')), memory]
      : [memory];
  },
};
