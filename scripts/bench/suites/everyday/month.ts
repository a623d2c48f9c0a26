import { lateLimit } from '../../everyday/contenders.ts';
import { yellowTrips } from '../../everyday/datasets.ts';
import { storesFor } from '../../everyday/stores.ts';
import { months } from '../../inputs.ts';
import { removeDump } from '../../mongodb/limit.ts';
import { peerContender } from '../../peers/catalog.ts';
import type { Contender, Suite } from '../../suite.ts';
import { entryOf, megabytesAtMost, speedAtLeast, timeAtMost } from '../../targets.ts';
import { tripline } from '../../tripline.ts';

/** Without `--force`, `--mode replace` would keep the rows of an unchanged file, and load nothing. */
const REPLACEMENTS = [
  { id: 'force', flags: ['--force'] },
  { id: 'replace', flags: ['--mode', 'replace', '--force'] },
];

/** Each month into MongoDB, beside the limit and PyMongoArrow. The first is then replaced, in both ways. */
export const month: Suite = {
  name: 'everyday-month',

  async *heats(bench) {
    const mongo = await bench.mongo();
    for (const [index, file] of (await months(bench)).entries()) {
      const input = yellowTrips(file);
      for await (const store of storesFor(bench, ['mongodb'], input)) {
        const expected = await store.expected(input.source);
        const job = { pipeline: 'yellow', inputs: [file], to: store.to };
        const replacements = REPLACEMENTS.map(({ id, flags }) => ({
          ...tripline(bench, { ...job, id, label: flags.join(' '), flags }),
          repeats: Math.ceil(bench.options.repeats / 2),
        }));
        const ours: Contender = {
          ...tripline(bench, { ...job, id: 'tripline', label: 'the first load' }),
          expected,
          sequels: index === 0 ? replacements : [],
        };
        const peers = bench.options.peers
          .filter(({ id }) => id === 'pymongoarrow')
          .map((peer) => ({
            ...peerContender(bench, peer, file, store.to),
            expected,
            prepare: () => mongo.createClustered(),
          }));
        try {
          yield {
            title: `${input.title} into MongoDB`,
            store,
            contenders: [...peers, ours],
            latecomers: () => lateLimit(bench, ours, input),
          };
        } finally {
          await removeDump(bench);
        }
      }
    }
  },

  targets(heat) {
    const ours = entryOf(heat, 'tripline');
    const replacements = REPLACEMENTS.flatMap(({ id }) => entryOf(heat, id) ?? []);
    return [
      timeAtMost(1.2, heat.title, ours, entryOf(heat, 'limit')),
      speedAtLeast(4.5, '… the same', ours, entryOf(heat, 'pymongoarrow')),
      megabytesAtMost(500, '… its memory', ours),
      ...replacements.map((entry) => timeAtMost(1.9, `… again, with \`${entry.label}\``, entry, ours)),
    ];
  },
};
