import { count } from '../../report/units.ts';
import type { Bench, Heat, Suite } from '../../suite.ts';
import { entryOf, speedAtLeast, timeAtMost } from '../../targets.ts';
import { boroughs } from '../boroughs.ts';
import { enriched } from '../enriched.ts';

/** Another suite's first heat, with tripline and one peer alone. */
async function* firstHeat(bench: Bench, suite: Suite, peer: string): AsyncGenerator<Heat> {
  for await (const heat of suite.heats(bench)) {
    const contenders = heat.contenders.filter(({ id }) => id === 'tripline' || id === peer);
    yield { ...heat, title: `\`${suite.name}\`, ${count(contenders[0].inputs[0].rows)} trips`, contenders };
    return;
  }
}

export const enrichedBesideDuckDb: Suite = {
  name: 'everyday-enriched',
  heats: (bench) => firstHeat(bench, enriched, 'duckdb'),
  targets: (heat) => [timeAtMost(1.8, heat.title, entryOf(heat, 'tripline'), entryOf(heat, 'duckdb'))],
};

export const boroughsBesidePandas: Suite = {
  name: 'everyday-boroughs',
  heats: (bench) => firstHeat(bench, boroughs, 'pandas'),
  targets: (heat) => [speedAtLeast(2.5, heat.title, entryOf(heat, 'tripline'), entryOf(heat, 'pandas'))],
};
