import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runHeat } from '../../scripts/bench/runner.ts';
import { rerun } from '../../scripts/bench/tripline.ts';

const bench = {
  options: { repeats: 2, scratch: join(tmpdir(), randomUUID()) },
  signal: new AbortController().signal,
  say() {},
};
const expected = { rows: 2, price: 7 };

/** Runs one contender and its sequel on a store that holds `totals`, and gives what happened in order. */
async function stepsOf(totals, count = totals.rows) {
  const steps = [];
  const step = (name, result) => async () => (steps.push(name), result);
  const store = {
    reset: step('reset'),
    settle: step('settle'),
    totals: step('totals', totals),
    count: step('count', count),
    cpuSeconds: async () => undefined,
  };
  const contender = (id, more) => ({
    id,
    label: id,
    inputs: [],
    command: { argv: ['true'] },
    prepare: step(id),
    ...more,
  });
  const contenders = [contender('load', { expected, sequels: [contender('replace', { repeats: 1 })] })];
  for await (const entries of runHeat(bench, { store, contenders }, 'now'))
    expect(entries[0].id).toBe('load');
  return steps;
}

test('a sequel runs on what its contender left, and only first turns get the full check', async () => {
  expect((await stepsOf(expected)).join(' ')).toBe(
    'reset load totals settle replace totals reset load count',
  );
});

test("a turn fails unless it leaves the input's totals, or later its count", async () => {
  await expect(stepsOf({ rows: 2, price: 8 })).rejects.toThrow(/same rows as its input.*price is 8, not 7/);
  await expect(stepsOf(expected, 4)).rejects.toThrow('rows is 4, not 2');
});

test('a rerun fails if it loads a file', () => {
  const { account } = rerun(bench, { label: 'The rerun', inputs: [] }, 2);
  const summary = (status) => JSON.stringify({ files: [{ name: 'a.csv', status }] });
  expect(account(summary('skipped')).loaded).toBe(2);
  expect(() => account(summary('loaded'))).toThrow('a.csv was loaded');
});
