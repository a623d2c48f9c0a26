import fc from 'fast-check';
import { planTasks } from '../src/plan-tasks.ts';

const POOL = { workers: 4, cores: 2, concurrency: 2 };
const MB = 1 << 20;

test('tasks cover every row once, in order, within the memory budget, and give every worker a share', () => {
  const groups = fc.array(fc.oneof(fc.nat(20), fc.nat(3_000_000)), { maxLength: 6 });
  const pool = fc.record({
    workers: fc.integer({ min: 1, max: 9 }),
    cores: fc.integer({ min: 1, max: 3 }),
    concurrency: fc.integer({ min: 1, max: 16 }),
  });
  const rowBytes = fc.integer({ min: 10, max: 5000 });
  fc.assert(
    fc.property(
      groups,
      rowBytes,
      pool,
      fc.integer({ min: 16 * MB, max: 2000 * MB }),
      (sizes, bytes, poolSize, memory) => {
        const { ranges, slots } = planTasks(sizes, bytes, poolSize, memory);
        const covered = sizes.map(() => 0);
        let nextRow = 1;
        for (const { group, offset, rows, firstRow } of ranges) {
          if (offset !== covered[group] || firstRow !== nextRow || rows < 1 || rows * bytes * slots > memory)
            return false;
          covered[group] += rows;
          nextRow += rows;
        }
        expect(covered).toEqual(sizes);
        return slots >= 1 && ranges.length >= Math.min(poolSize.workers, nextRow - 1);
      },
    ),
    { numRuns: 300 },
  );
});

test('a small month is split among all the threads', () => {
  expect(planTasks([56_551], 350, POOL, 512 * MB).ranges).toHaveLength(8);
});

test("a store's limit makes tasks smaller, and no more of them run at once", () => {
  const { ranges, slots } = planTasks([3_000_000], 400, POOL, 384 * MB, 0, 10 * MB);
  expect(Math.max(...ranges.map(({ rows }) => rows)) * 400).toBeLessThanOrEqual(10 * MB);
  expect(slots).toBe(3);
});
