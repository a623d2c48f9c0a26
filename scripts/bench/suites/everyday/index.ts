import type { Suite } from '../../suite.ts';
import { csv } from './csv.ts';
import { eventsIntoMongo } from './events.ts';
import { files } from './files.ts';
import { boroughsBesidePandas, enrichedBesideDuckDb } from './jobs.ts';
import { lake } from './lake.ts';
import { month } from './month.ts';
import { postgres } from './postgres.ts';
import { start } from './start.ts';

/** The suites that `--suites everyday` runs, in the order of their one table. */
export const EVERYDAY: readonly Suite[] = [
  files,
  start,
  month,
  eventsIntoMongo,
  postgres,
  lake,
  csv,
  enrichedBesideDuckDb,
  boroughsBesidePandas,
].map((suite) => ({ ...suite, sharesTable: true }));
