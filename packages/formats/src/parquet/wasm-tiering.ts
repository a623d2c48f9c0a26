import { isMainThread } from 'node:worker_threads';

/** How much a function runs before V8 optimises it: in Node 20, and as tripline wants it. Later versions wait longer already. */
const BUDGET = { usual: 1_800_000, raised: 13_000_000 };

let compiling = 0;

function setBudget(budget: number): void {
  if (process.versions.node.startsWith('20.'))
    process.getBuiltinModule('node:v8').setFlagsFromString(`--wasm-tiering-budget=${budget}`);
}

/**
 * Compiles wasm so that a small file does not get it optimised, which takes up to a second that the exit waits for. A module
 * keeps the budget that it was compiled under. The flag is put back, since V8 refuses cached bytecode under changed flags.
 */
export async function withLateOptimising<T>(compile: () => Promise<T>): Promise<T> {
  // Only a large run has threads, and the flag is the whole process's.
  if (!isMainThread) return compile();
  if (compiling++ === 0) setBudget(BUDGET.raised);
  try {
    return await compile();
  } finally {
    if (--compiling === 0) setBudget(BUDGET.usual);
  }
}
