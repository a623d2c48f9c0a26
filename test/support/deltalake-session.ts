import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { DELTALAKE_ENV, WITHOUT_PANDAS } from './readers.ts';

const SERVER = `${WITHOUT_PANDAS}
import datetime, decimal, json, os, sys, traceback, uuid, warnings
import pyarrow as pa, pyarrow.parquet as pq
from deltalake import DeltaTable, QueryBuilder, write_deltalake
warnings.simplefilter('ignore')

def sql(path, query='select * from t'):
    return pa.table(QueryBuilder().register('t', DeltaTable(path)).execute(query).read_all())

def plain(value):
    if isinstance(value, datetime.datetime): return {'$date': value.replace(tzinfo=None).isoformat() + 'Z'}
    if isinstance(value, datetime.date): return {'$date': value.isoformat()}
    return float(value) if isinstance(value, decimal.Decimal) else str(value)

for line in sys.stdin:
    script, args = json.loads(line)
    scope = {**globals(), 'result': None, **args}
    try:
        exec(script, scope)
        print(json.dumps({'result': scope['result']}, default=plain), flush=True)
    except BaseException:
        print(json.dumps({'error': traceback.format_exc()}), flush=True)
os._exit(0)
`;

/** One Python with deltalake, for tests that ask it often. It starts when first used. */
export class DeltalakeSession {
  #python;
  readonly #waiting: ((line: string) => void)[] = [];

  /** Runs a script with each of `args` as a variable, and returns what it leaves in `result`. */
  async run(script: string, args: object = {}) {
    this.#python ??= this.#start();
    this.#python.stdin.write(`${JSON.stringify([script, args])}\n`);
    const line = await new Promise<string>((resolve) => this.#waiting.push(resolve));
    const { result, error } = JSON.parse(line, (_, value) => (value?.$date ? new Date(value.$date) : value));
    if (error) throw new Error(error);
    return result;
  }

  /** None where there is no table. */
  rows(path: string) {
    return this.run('result = sql(path).to_pylist() if DeltaTable.is_deltatable(path) else []', { path });
  }

  async stop(): Promise<void> {
    this.#python?.stdin.end();
    this.#python = undefined;
  }

  #start() {
    const python = spawn('python3', ['-c', SERVER], {
      env: { ...process.env, ...DELTALAKE_ENV },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    createInterface({ input: python.stdout }).on('line', (line) => this.#waiting.shift()(line));
    python.on('close', () =>
      this.#waiting.splice(0).forEach((answer) => answer('{"error":"Python has ended"}')),
    );
    return python;
  }
}
