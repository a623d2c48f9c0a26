import { execFile, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { needing } from './needs.ts';

const { TRIPLINE_CACHE_DIR, XDG_CACHE_HOME } = process.env;
const CACHE = TRIPLINE_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'tripline');
const PACKAGES = join(CACHE, 'parquet-readers-1', 'packages');
const DELTALAKE = join(CACHE, 'deltalake-1', 'packages');

/** For `python3`, so that it finds pyarrow, DuckDB, Polars, Spark and fastparquet. */
export const READERS_ENV = {
  PYTHONPATH: PACKAGES,
  SPARK_LOCAL_IP: '127.0.0.1',
  TZ: 'UTC',
  PYTHONDONTWRITEBYTECODE: '1',
};

export const describeWithReaders = needing(
  'Java, or what scripts/parquet-readers installs,',
  existsSync(PACKAGES) && spawnSync('java', ['-version']).status === 0,
  describe,
);

export const describeWithDeltalake = needing(
  'deltalake, which scripts/parquet-readers installs,',
  existsSync(PACKAGES) && existsSync(DELTALAKE),
  describe,
);

export const DELTALAKE_ENV = { ...READERS_ENV, PYTHONPATH: PACKAGES + delimiter + DELTALAKE };

/** Python that keeps pyarrow from importing pandas, which takes longer than most of these scripts. */
export const WITHOUT_PANDAS = `
import sys
class NoPandas:
  def find_spec(self, name, *_):
    if name == 'pandas': raise ImportError(name)
sys.meta_path.insert(0, NoPandas())
`;

const DELTALAKE_PRELUDE = `${WITHOUT_PANDAS}
import json, os, sys
import pyarrow as pa
from deltalake import DeltaTable, write_deltalake
args = json.loads(sys.argv[1])
result = None
`;

// deltalake's threads can abort an interpreter that is shutting down, so it exits at once.
const DELTALAKE_ENDING = `
print(json.dumps(result, default=str), flush=True)
os._exit(0)
`;

/**
 * Runs Python with `pa`, `DeltaTable`, `write_deltalake` and `args` defined, and returns what it leaves in `result`.
 * It does not block, so it can reach a server in the test's own process.
 */
export async function deltalake(script: string, args: unknown = {}, env = {}) {
  const { stdout } = await promisify(execFile)(
    'python3',
    ['-c', DELTALAKE_PRELUDE + script + DELTALAKE_ENDING, JSON.stringify(args)],
    {
      env: { ...process.env, ...DELTALAKE_ENV, ...env },
      maxBuffer: 256 << 20,
    },
  );
  return JSON.parse(stdout);
}
