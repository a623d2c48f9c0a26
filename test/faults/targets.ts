import type { Fault, Target } from './destination.ts';
import { CLUSTER, DIRECT_WRITES } from './cluster/scenarios.ts';
import { DELTA, DeltaDestination } from './lake/delta.ts';
import { LakeDestination } from './lake/destination.ts';
import { S3Destination, S3_LAKE } from './lake/s3.ts';
import { LAKE } from './lake/scenarios.ts';
import { MongoDestination } from './mongodb/destination.ts';
import { MONGODB } from './mongodb/scenarios.ts';
import { PostgresDestination } from './postgres/destination.ts';
import { POSTGRES } from './postgres/scenarios.ts';
import { CONNECTIONS } from './scenarios/connections.ts';
import { FILES } from './scenarios/files.ts';
import { JSON_FILES } from './scenarios/json.ts';
import { MERGES_IN_PLACE, MODES, MODES_ON_SERVERS } from './scenarios/modes.ts';
import { PIPELINES } from './scenarios/pipelines.ts';
import { RIVALS } from './scenarios/rivals.ts';
import { SIGNALS } from './scenarios/signals.ts';
import { SMALL_FILES, SMALL_FILES_ON_SERVERS } from './scenarios/small-files.ts';
import { THREADS } from './scenarios/threads.ts';
import { UNCLEAR_COMMITS } from './scenarios/unclear-commits.ts';

const GENERAL = [
  ...SIGNALS,
  ...THREADS,
  ...FILES,
  ...RIVALS,
  ...PIPELINES,
  ...UNCLEAR_COMMITS,
  ...MODES,
  ...SMALL_FILES,
  ...JSON_FILES,
  ...CLUSTER,
];

const TARGETS: Target[] = [
  {
    name: 'MongoDB',
    create: () => new MongoDestination(),
    scenarios: [
      ...GENERAL,
      ...CONNECTIONS,
      ...MODES_ON_SERVERS,
      ...SMALL_FILES_ON_SERVERS,
      ...DIRECT_WRITES,
      ...MERGES_IN_PLACE,
      ...MONGODB,
    ],
  },
  { name: 'lake', create: () => new LakeDestination(), scenarios: [...GENERAL, ...LAKE] },
  { name: 'Delta', create: () => new DeltaDestination(), scenarios: [...GENERAL, ...DELTA] },
  { name: 'S3', create: () => new S3Destination(), scenarios: [...GENERAL, ...S3_LAKE] },
  {
    name: 'PostgreSQL',
    create: () => new PostgresDestination(),
    scenarios: [
      ...GENERAL,
      ...CONNECTIONS,
      ...MODES_ON_SERVERS,
      ...SMALL_FILES_ON_SERVERS,
      ...DIRECT_WRITES,
      ...POSTGRES,
    ],
  },
];

export const FAULTS: Fault[] = TARGETS.flatMap((target) =>
  target.scenarios.map((scenario) => ({ ...scenario, target, kind: `${target.name}: ${scenario.kind}` })),
);
