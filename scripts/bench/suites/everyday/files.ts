import { copyOf, copyRun } from '../../everyday/contenders.ts';
import { FORMATS, SMALL_FILE_ROWS, orderFiles, type Input } from '../../everyday/datasets.ts';
import { storesFor, type TableStore } from '../../everyday/stores.ts';
import { count } from '../../report/units.ts';
import type { Bench, Contender, Suite } from '../../suite.ts';
import { entryOf, timeAtMost, type Target } from '../../targets.ts';
import { rerun, verify } from '../../tripline.ts';

const GROWTH = 10;

async function loadThenRerun(
  bench: Bench,
  input: Input,
  store: TableStore,
  id: string,
  label: string,
): Promise<Contender> {
  const again = { ...copyRun(input, store), id: `${id}-rerun`, label: `a rerun of ${label}` };
  const rows = input.files.reduce((sum, file) => sum + file.rows, 0);
  const load = await copyOf(bench, input, store, { id, label });
  return { ...load, sequels: [rerun(bench, again, rows)] };
}

/** Many small files beside one file of the same rows, the reruns of both, and ten times as many files. */
export const files: Suite = {
  name: 'everyday-files',

  async *heats(bench) {
    const { smallFiles, stores } = bench.options;
    for (const format of FORMATS) {
      const one = await orderFiles(bench, format, 1, smallFiles * SMALL_FILE_ROWS);
      const many = await orderFiles(bench, format, smallFiles, SMALL_FILE_ROWS);
      const most = await orderFiles(bench, format, smallFiles * GROWTH, SMALL_FILE_ROWS);
      for await (const store of storesFor(bench, stores, one)) {
        const largest = await loadThenRerun(bench, most, store, 'most', `${count(most.files.length)} files`);
        const verified = verify(bench, { ...copyRun(most, store), id: 'most-verify', label: 'verify' });
        const sequels = [...(largest.sequels ?? []), verified].map((sequel) => ({ ...sequel, repeats: 1 }));
        const contenders = [
          await loadThenRerun(bench, one, store, 'one', 'one file'),
          await loadThenRerun(bench, many, store, 'many', `${count(smallFiles)} files`),
          { ...largest, sequels, repeats: 1 },
        ];
        yield { title: `${many.title} into ${store.title}`, store, contenders };
      }
    }
  },

  targets(heat) {
    const many = entryOf(heat, 'many');
    const outputs = many?.samples.flatMap(({ outputFiles }) => outputFiles ?? []) ?? [];
    const outputFiles: Target = {
      name: '… its output files',
      value: Math.max(...outputs),
      unit: ' files',
      bound: 'at most',
      limit: 100,
    };
    // Its time counts only once the rerun and `verify` have shown that the ledger works.
    const most = entryOf(heat, 'most-verify') && entryOf(heat, 'most');
    return [
      timeAtMost(3, heat.title, many, entryOf(heat, 'one')),
      ...(outputs.length > 0 ? [outputFiles] : []),
      timeAtMost(2, '… their rerun', entryOf(heat, 'many-rerun'), entryOf(heat, 'one-rerun')),
      timeAtMost(11, '… ten times as many, with the ledger checked', most, many),
    ];
  },
};
