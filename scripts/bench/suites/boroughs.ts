import { basename } from 'node:path';
import { ReportStore } from '../boroughs/store.ts';
import { boroughOutlines, generatedFoil, type InputFile } from '../inputs.ts';
import { peerContender, peersFor } from '../peers/catalog.ts';
import { count, figure } from '../report/units.ts';
import { peakOf, timeOf } from '../statistics.ts';
import type { Contender, Suite } from '../suite.ts';
import { entryOf, ratio } from '../targets.ts';
import { tripline } from '../tripline.ts';

const ROWS_OF_2013 = 173_000_000;
/** Its arguments are those of `run`, which begin with Node and the command. */
const RUN_THEN_REPORT = '"$@" && "$1" "$2" report boroughs --json > "$BENCH_REPORTS"';

/** FOIL trips from CSV to all their reports: tripline against pandas with shapely, and against itself on a third. */
export const boroughs: Suite = {
  name: 'boroughs',

  async *heats(bench) {
    const store = new ReportStore(bench);
    const outlines = await boroughOutlines(bench);
    const whole = await generatedFoil(bench, bench.options.foilRows);
    const third = await generatedFoil(bench, Math.ceil(whole.rows / 3));

    function ours(id: string, label: string, input: InputFile): Contender {
      const job = { pipeline: 'boroughs', to: store.lake, flags: ['--boroughs', outlines] };
      const run = tripline(bench, { ...job, id, label, inputs: [input] });
      const argv = ['/bin/sh', '-c', RUN_THEN_REPORT, 'sh', ...run.command.argv];
      return { ...run, command: { argv, env: { ...run.command.env, BENCH_REPORTS: store.reports } } };
    }
    const peers = peersFor(bench, 'boroughs').map((peer) =>
      peerContender(bench, { ...peer, script: [...peer.script, outlines, store.reports] }, whole),
    );
    const contenders = [
      ours('tripline', 'tripline', whole),
      ours('third', 'tripline, a third of the rows', third),
      ...peers,
    ];
    const notes = bench.options.boroughs
      ? []
      : ['The outlines are made up, with few corners. --boroughs gives real ones.'];
    try {
      yield { title: `${whole.title} in ${basename(outlines)}`, store, contenders, notes };
    } finally {
      await store.remove();
    }
  },

  targets(heat) {
    const ours = entryOf(heat, 'tripline');
    const overPandas = ratio(entryOf(heat, 'pandas'), ours);
    const growth = ratio(ours, entryOf(heat, 'third'), (entry) => timeOf(entry) / entry.rows);
    return [
      { name: 'speed over pandas with shapely', value: overPandas, unit: '×', bound: 'at least', limit: 2.5 },
      { name: 'peak memory', value: ours && peakOf(ours) / 1e9, unit: ' GB', bound: 'at most', limit: 2 },
      { name: "time a row over a third's", value: growth, unit: '×', bound: 'at most', limit: 1.2 },
    ];
  },

  estimates(heat) {
    const ours = entryOf(heat, 'tripline');
    if (!ours) return [];
    const minutes = ((timeOf(ours) / ours.rows) * ROWS_OF_2013) / 60;
    return [
      `An estimate, not a measurement: at this time a row, the ${count(ROWS_OF_2013)} rows of 2013 take ${figure(minutes)} minutes.`,
    ];
  },
};
