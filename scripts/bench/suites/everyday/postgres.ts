import { copyOf } from '../../everyday/contenders.ts';
import { events, wholeMonth } from '../../everyday/datasets.ts';
import { storesFor } from '../../everyday/stores.ts';
import { peerContender, peersFor } from '../../peers/catalog.ts';
import { fastest } from '../../statistics.ts';
import type { Suite } from '../../suite.ts';
import { entryOf, megabytesAtMost, speedAtLeast } from '../../targets.ts';

/** A month into PostgreSQL beside ADBC and DuckDB's extension, and the memory that the events take. */
export const postgres: Suite = {
  name: 'everyday-postgres',

  async *heats(bench) {
    const month = await wholeMonth(bench);
    for await (const store of storesFor(bench, ['postgres'], month)) {
      const ours = await copyOf(bench, month, store);
      const peers = peersFor(bench, 'copy into PostgreSQL').map((peer) => ({
        ...peerContender(bench, { ...peer, script: [...peer.script, month.table] }, month.files[0], store.to),
        expected: ours.expected,
      }));
      yield { title: `${month.title} into PostgreSQL`, store, contenders: [ours, ...peers] };
    }

    const nested = await events(bench);
    for await (const store of storesFor(bench, ['postgres'], nested)) {
      // Memory varies little from turn to turn.
      const ours = { ...(await copyOf(bench, nested, store, { id: 'events' })), repeats: 1 };
      yield { title: `${nested.title} into PostgreSQL`, store, contenders: [ours] };
    }
  },

  targets(heat) {
    const nested = entryOf(heat, 'events');
    if (nested) return [megabytesAtMost(600, heat.title, nested)];
    const peers = heat.entries.filter(({ role }) => role === 'peer');
    // The target is against the faster of the two, which one alone does not tell.
    const faster = peers.length > 1 ? fastest(peers) : undefined;
    return [speedAtLeast(1.3, heat.title, entryOf(heat, 'tripline'), faster)];
  },
};
