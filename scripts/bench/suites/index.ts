import type { Suite } from '../suite.ts';
import { bigCsv } from './big-csv.ts';
import { bigGroup } from './big-group.ts';
import { boroughs } from './boroughs.ts';
import { cluster } from './cluster.ts';
import { copy } from './copy.ts';
import { csv } from './csv.ts';
import { enrichedMonths } from './enriched-months.ts';
import { enriched } from './enriched.ts';
import { EVERYDAY } from './everyday/index.ts';
import { exportSuite } from './export.ts';
import { fhvhv } from './fhvhv.ts';
import { json } from './json.ts';
import { load } from './load.ts';
import { merge, mergeMemory } from './merge.ts';
import { manyMonths } from './months.ts';
import { page } from './page.ts';
import { postgres } from './postgres.ts';
import { tasks } from './tasks.ts';
import { workers } from './workers.ts';

export const SUITES: readonly Suite[] = [
  load,
  workers,
  manyMonths,
  bigGroup,
  page,
  csv,
  bigCsv,
  copy,
  enriched,
  enrichedMonths,
  postgres,
  boroughs,
  fhvhv,
  cluster,
  tasks,
  merge,
  mergeMemory,
  json,
  exportSuite,
  ...EVERYDAY,
];
