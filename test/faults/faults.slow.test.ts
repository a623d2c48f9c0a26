import { describeWithDeltalake } from '../support/readers.ts';
import { withRedis } from '../support/redis.ts';
import { withS3 } from '../support/s3.ts';
import { Suite } from './suite.ts';
import { FAULTS } from './targets.ts';

/**
 * What CI has time for: each store's own way to commit, and the engine's faults shared out among the stores. None of
 * these depends on a race. `pnpm faults` has the rest.
 */
const QUICK = [
  "MongoDB: cluster: a frozen worker's write lands late, and it wakes",
  'lake: cluster: Redis restarted empty',
  'PostgreSQL: cluster: a worker killed in a task',
  'MongoDB: kill -9 while replacing: old rows',
  'MongoDB: kill -9, and its write lands late',
  'MongoDB: every commit lands, and is answered with an error',
  'lake: every commit lands, and is answered with an error',
  'PostgreSQL: every commit lands, and is answered with an error',
  'PostgreSQL: a replacement lands, and is answered with an error',
  'MongoDB: kill -9 between a commit record and its entries',
  "MongoDB: merge: a dead run's update lands after the next run",
  'MongoDB: replace: every commit is answered with an error',
  'lake: merge: cluster: a worker killed in a task',
  'lake: replace: kill -9',
  'PostgreSQL: merge: connection cut',
  'PostgreSQL: replace: cluster: a worker killed in a task',
  'MongoDB: small files: kill -9, and its write lands late',
  'lake: small files: cluster: a worker killed in a task',
  'PostgreSQL: small files: connection cut',
  'MongoDB: JSON: kill -9',
  'PostgreSQL: JSON: cluster: a worker killed in a task',
  'MongoDB: Ctrl-C',
  'MongoDB: connection cut after a batch',
  'MongoDB: connection cut after a commit',
  'MongoDB: mongod killed and restarted',
  'MongoDB: the database is dropped in mid-load',
  'MongoDB: a unique index refuses a row',
  'MongoDB: a frozen holder wakes: other bytes',
  'MongoDB: a file changes, kill -9, it changes back',
  'lake: kill -9 between a commit and its renames',
  'lake: kill -9 during a schema rewrite',
  'lake: kill -9 in enriched, as suppressed rows come back',
  'lake: full disk: the lake',
  'lake: a reader polls throughout',
  'lake: two runs race for the lease',
  'lake: a frozen holder wakes: other bytes',
  'lake: a thread dies in a task',
  'lake: a damaged page',
  'Delta: kill -9 at the log entry',
  'Delta: a run that is frozen at its log entry wakes',
  'Delta: another writer appends and compacts before the log entry',
  'Delta: every commit lands, and is answered with an error',
  'Delta: merge: kill -9',
  'S3: kill -9 between a commit and its copies',
  'S3: one reply in six is lost',
  'S3: a frozen holder wakes: other bytes',
  'PostgreSQL: kill -9 while committing',
  'PostgreSQL: kill -9 in warehouse, at any layer',
  'PostgreSQL: connection cut after a commit',
  "PostgreSQL: a batch's COMMIT lands during its repeat",
  'PostgreSQL: the server killed and restarted',
  'PostgreSQL: a long reader during a swap',
  'PostgreSQL: a frozen holder wakes: same bytes',
  'PostgreSQL: a file changes while it is read',
];

/** With another seed a fault may miss, and is then tried again. */
const MAX_ROUNDS = 6;

const seed = Number(process.env.TEST_SEED ?? 20240101);
const suite = new Suite(seed);
beforeAll(() => suite.start());
afterAll(() => suite.stop());

describe(`survives, with seed ${seed}`, () => {
  for (const kind of QUICK) {
    const fault = FAULTS.find((known) => known.kind === kind);
    if (!fault) throw new Error(`There is no fault "${kind}".`);
    const strikes = async () => {
      let struck = false;
      for (let round = 1; !struck && round <= MAX_ROUNDS; round++) struck = await suite.attempt(fault, round);
      expect(struck).toBe(true);
    };
    const define = () => test.concurrent(kind, strikes, 600_000);
    if (kind.includes('cluster:')) withRedis(define);
    else if (kind.startsWith('Delta:')) describeWithDeltalake('with deltalake', () => void define());
    else if (kind.startsWith('S3:')) withS3(define);
    else define();
  }
});
