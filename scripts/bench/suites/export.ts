import { copyOf } from '../everyday/contenders.ts';
import { orderFiles, wholeMonth, type Input } from '../everyday/datasets.ts';
import { storesFor, type TableStore } from '../everyday/stores.ts';
import { exportedFile, type ExportedFile, type Extension } from '../export/output.ts';
import { CLI } from '../paths.ts';
import { peerContender } from '../peers/catalog.ts';
import { mongoTool } from '../peers/mongoimport.ts';
import { count } from '../report/units.ts';
import { runOnce } from '../runner.ts';
import { peakOf } from '../statistics.ts';
import type { Bench, Contender, Heat, Suite } from '../suite.ts';
import { entryOf, megabytesAtMost, ratio, speedAtLeast, timeAtMost } from '../targets.ts';

const FACTOR = 10;
const TO_LINES = 'to JSON Lines';

async function fill(bench: Bench, store: TableStore, input: Input): Promise<void> {
  bench.say(`Loading ${input.title} into ${store.title}`);
  await runOnce(bench, store, await copyOf(bench, input, store));
}

function exportOf(bench: Bench, store: TableStore, { table, files }: Input, out: ExportedFile): Contender {
  return {
    id: 'tripline',
    label: 'tripline',
    role: 'tripline',
    inputs: files,
    expected: out.expected,
    command: {
      argv: [process.execPath, CLI, 'export', table, out.path],
      env: { TRIPLINE_TO: store.to, TRIPLINE_DATA_DIR: bench.options.scratch },
    },
  };
}

/** The one that `--peers` has for this store, or mongoexport. */
async function peerOf(
  bench: Bench,
  store: TableStore,
  input: Input,
  path: string,
): Promise<Contender | undefined> {
  const { table, files } = input;
  if (path.endsWith('.jsonl')) {
    const tool = await mongoTool(bench, 'mongoexport', store.to);
    return tool?.(files[0], [`--collection=${table}`, `--out=${path}`, '--quiet']);
  }
  const [id, reader] =
    store.title === 'MongoDB' ? ['pymongoarrow', 'pymongoarrow'] : ['duckdb-postgres', 'duckdb'];
  const peer = bench.options.peers.find((one) => one.id === id);
  const script = ['to_parquet.py', reader, table];
  const contender = peer && peerContender(bench, { ...peer, script }, { ...files[0], path }, store.to);
  return contender && { ...contender, inputs: files };
}

async function besidePeer(
  bench: Bench,
  store: TableStore,
  month: Input,
  extension: Extension,
): Promise<Heat> {
  const out = await exportedFile(bench, store, month.source, extension);
  const peer = await peerOf(bench, store, month, out.path);
  return {
    title: `${month.title} from ${store.title} ${extension === 'jsonl' ? TO_LINES : 'to Parquet'}`,
    store: out,
    contenders: [exportOf(bench, store, month, out), ...(peer ? [{ ...peer, expected: out.expected }] : [])],
  };
}

/** Two tables side by side in one database, so that their exports can take turns. */
async function scaling(bench: Bench, store: TableStore, inputs: readonly Input[]): Promise<Heat> {
  await store.reset();
  const contenders: Contender[] = [];
  const outs: ExportedFile[] = [];
  for (const input of inputs) {
    await fill(bench, { ...store, reset: () => Promise.resolve() }, input);
    const out = await exportedFile(bench, store, input.source, 'parquet');
    const label = `${count(out.expected.rows)} rows`;
    contenders.push({ ...exportOf(bench, store, input, out), id: input.table, label });
    outs.push(out);
  }
  return { title: `Ten times the orders from ${store.title} to Parquet`, store: outs[0], contenders };
}

/** A month out of MongoDB and PostgreSQL beside their peers, and how time and memory grow with the rows. */
export const exportSuite: Suite = {
  name: 'export',
  sharesTable: true,

  async *heats(bench) {
    const { stores, exportRows } = bench.options;
    const servers = stores.filter((name) => name !== 'lake');
    const month = await wholeMonth(bench);
    for await (const store of storesFor(bench, servers, month)) {
      await fill(bench, store, month);
      yield await besidePeer(bench, store, month, 'parquet');
      if (store.title === 'MongoDB') yield await besidePeer(bench, store, month, 'jsonl');
    }
    const few = { ...(await orderFiles(bench, 'Parquet', 1, exportRows)), table: 'few' };
    const many = { ...(await orderFiles(bench, 'Parquet', 1, exportRows * FACTOR)), table: 'many' };
    for await (const store of storesFor(bench, servers, few)) yield await scaling(bench, store, [few, many]);
  },

  targets(heat) {
    const { title } = heat;
    const [ours, many, few] = ['tripline', 'many', 'few'].map((id) => entryOf(heat, id));
    if (few) {
      const time = timeAtMost(FACTOR + 1, `${title}: time`, many, few);
      return [
        time,
        { ...time, name: `${title}: memory`, value: ratio(many, few, peakOf), limit: 1.25, of: 'memory' },
      ];
    }
    const peer = heat.entries.find(({ role }) => role === 'peer');
    if (title.includes('PostgreSQL')) return [timeAtMost(1.5, title, ours, peer)];
    const speed = speedAtLeast(3, title, ours, peer);
    return title.endsWith(TO_LINES) ? [speed] : [speed, megabytesAtMost(600, title, ours)];
  },
};
