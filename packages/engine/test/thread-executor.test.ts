import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { ThreadExecutor } from '../src/thread-executor.ts';

const folder = mkdtempSync(join(tmpdir(), 'tripline-threads-'));
const filename = join(folder, 'thread.cjs');
writeFileSync(
  filename,
  `module.exports = () => ({ threadId: require('node:worker_threads').threadId, output: { by: 'thread' } });`,
);
afterAll(() => rmSync(folder, { recursive: true }));

const inline = async () => ({ threadId, output: { by: 'coordinator' } });

/** Runs tasks of these sizes in turn, and says what served each. */
async function serve(sizes: (number | undefined)[], { inputs = [], serveInline = inline } = {}) {
  const pool = { workers: 1, cores: 1, concurrency: 1 };
  const executor = new ThreadExecutor({
    pool,
    filename,
    serveInline,
    taskTimeoutMs: 60_000,
  });
  const seen = [];
  const observer = {
    started() {},
    failed: (_, error, willRetry) => seen.push(`${error}, retry ${willRetry}`),
  };
  try {
    for (const bytes of inputs) executor.expectInput(bytes);
    for (const bytes of sizes) {
      const result = await executor.run(
        { task: { range: { rows: 1 } }, bytes },
        observer,
        new AbortController().signal,
      );
      expect(result).toMatchObject({ worker: 'worker-1', thread: 1 });
      seen.push(result.by);
    }
    return seen;
  } finally {
    await executor.close();
  }
}

test('a run that turns out large goes on in threads, and stays there', async () => {
  expect(await serve([3 << 20, 3 << 20, 1])).toEqual(['coordinator', 'thread', 'thread']);
});

test('so does a run of many tiny tasks', async () => {
  expect((await serve(Array(65).fill(1))).slice(-2)).toEqual(['coordinator', 'thread']);
});

test('a thousand small files start in threads', async () => {
  expect(await serve([1], { inputs: Array(1000).fill(5000) })).toEqual(['thread']);
});

test('a task of unknown size goes to a thread', async () => {
  expect(await serve([undefined])).toEqual(['thread']);
});

test('a task that crashes in the coordinator is tried again in a thread', async () => {
  const serveInline = () => Promise.reject(new Error('a trap'));
  expect(await serve([1], { serveInline })).toEqual(['a trap, retry true', 'thread']);
});
