import { months, zoneLookup } from '../inputs.ts';
import { LakeStore } from '../lake/store.ts';
import { DUCKDB_PEER } from '../paths.ts';
import { peerContender, peersFor } from '../peers/catalog.ts';
import { peakOf } from '../statistics.ts';
import type { Contender, Suite } from '../suite.ts';
import { entryOf, ratio } from '../targets.ts';
import { tripline } from '../tripline.ts';

/** One month into an empty lake table: tripline against one DuckDB statement, and Spark. */
export const enriched: Suite = {
  name: 'enriched',

  async *heats(bench) {
    const store = new LakeStore(bench);
    const zones = await zoneLookup(bench);
    try {
      for (const month of await months(bench)) {
        const job = { pipeline: 'enriched', inputs: [month], to: store.folder, flags: ['--zones', zones] };
        const duckdb: Contender = {
          id: 'duckdb',
          label: 'one DuckDB statement',
          role: 'peer',
          inputs: [month],
          command: { argv: [process.execPath, DUCKDB_PEER, zones, store.table, month.path] },
        };
        const peers = peersFor(bench, 'enriched').map((peer) =>
          peerContender(bench, { ...peer, script: [...peer.script, zones, store.table] }, month),
        );
        const ours = tripline(bench, { ...job, id: 'tripline', label: 'tripline' });
        yield { title: month.title, store, contenders: [ours, duckdb, ...peers] };
      }
    } finally {
      await store.reset();
    }
  },

  targets(heat) {
    const ours = entryOf(heat, 'tripline');
    const overSpark = ratio(entryOf(heat, 'spark'), ours);
    const overDuckDb = ratio(ours, entryOf(heat, 'duckdb'));
    return [
      { name: "speed over Spark's", value: overSpark, unit: '×', bound: 'at least', limit: 4 },
      { name: "time over DuckDB's", value: overDuckDb, unit: '×', bound: 'at most', limit: 1.8 },
      { name: 'peak memory', value: ours && peakOf(ours) / 1e9, unit: ' GB', bound: 'at most', limit: 1.5 },
    ];
  },
};
