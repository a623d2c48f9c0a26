// An updated row keeps its values in the columns that the load lacks. Those values lie anywhere in the table. The
// load's rows are therefore written in the order of the rows that they replace, and the table is read from its start.
import { ChunkWriter } from '../writer/chunk-writer.ts';
import { writeParquetFile, type RowGroupBytes } from '../writer/file.ts';
import { readRowGroups } from '../writer/footer.ts';
import { leavesOf } from '../writer/schema.ts';
import { loadZstd } from '../zstd.ts';
import type { Matches, MergeSides } from './match-keys.ts';
import { NO_ROW, type NumberedGroup } from './row-numbers.ts';
import { ownGroups, type SourceGroup } from './source-group.ts';
import { addRows, rowGroupOf } from './write-pieces.ts';

/** The limits of one pass over a column of the table, which fills that column for several of the load's row groups. */
const PASS_BYTES = 64 << 20;
const PASS_GROUPS = 64;

/** The rows of one of the load's groups that join the table, and replace a row whose number is in a range. */
export interface Arrivals extends NumberedGroup {
  readonly from: number;
  /** Not in the range. New rows count as `NO_ROW`. */
  readonly to: number;
}

export function positionsOf(arrivals: Arrivals, { superseded, predecessors }: Matches): Int32Array {
  const { first, from, to } = arrivals;
  return superseded
    .others(arrivals)
    .filter((i) => predecessors[first + i] >= from && predecessors[first + i] < to);
}

/** The updates, in the order of the rows that they replace, and then the new rows. */
export function inTableOrder(
  arrivals: Arrivals,
  matches: Matches,
): { positions: Int32Array; replaces: Uint32Array } {
  const positions = positionsOf(arrivals, matches);
  // Each pair is sorted as one 64-bit number, whose high word is the second.
  const pairs = new Uint32Array(positions.length * 2);
  for (let i = 0; i < positions.length; i++) {
    pairs[2 * i] = positions[i];
    pairs[2 * i + 1] = matches.predecessors[arrivals.first + positions[i]];
  }
  new BigUint64Array(pairs.buffer).sort();
  const replaces = new Uint32Array(positions.length);
  for (let i = 0; i < positions.length; i++) {
    positions[i] = pairs[2 * i];
    replaces[i] = pairs[2 * i + 1];
  }
  return { positions, replaces };
}

function planPasses(sides: MergeSides, groups: readonly Arrivals[], column: number): Arrivals[][] {
  const widest = sides.table.reduce(
    (max, { group }) => Math.max(max, group.columnBytes(column) / group.rows),
    0,
  );
  const passes: Arrivals[][] = [];
  let bytes = Infinity;
  for (const arrivals of groups) {
    // The row's two numbers take 8 bytes.
    const own = arrivals.group.rows * (widest + 8);
    if (bytes + own > PASS_BYTES || passes[passes.length - 1].length === PASS_GROUPS) {
      passes.push([]);
      bytes = 0;
    }
    passes[passes.length - 1].push(arrivals);
    bytes += own;
  }
  return passes;
}

async function* filledGroups(
  sides: MergeSides,
  matches: Matches,
  groups: readonly Arrivals[],
  column: number,
): AsyncIterable<RowGroupBytes> {
  const [compress, [leaves]] = [await loadZstd(), leavesOf([sides.columns[column]])];
  for (const pass of planPasses(sides, groups, column)) {
    const targets = pass.map((arrivals) => ({
      ...inTableOrder(arrivals, matches),
      group: arrivals.group,
      writers: leaves.map((leaf) => new ChunkWriter(leaf, compress)),
      done: 0,
    }));
    for (const { group, first } of sides.table) {
      const isDue = ({ replaces, done }: (typeof targets)[number]): boolean =>
        (replaces.at(done) ?? NO_ROW) < first + group.rows;
      if (!targets.some(isDue)) continue;
      await group.decode([column], ([values]) => {
        for (const target of targets) {
          const start = target.done;
          while (isDue(target)) target.done++;
          const rows = target.replaces.subarray(start, target.done).map((row) => row - first);
          addRows(target.writers, values, new Int32Array(rows.buffer));
        }
      });
    }
    for (const { group, positions, writers, done } of targets) {
      await group.decode([column], ([values]) => addRows(writers, values, positions.subarray(done)));
      yield rowGroupOf(
        positions.length,
        writers.map((writer) => writer.finish()),
      );
    }
  }
}

/** For each of `groups`, one kept column of its rows `inTableOrder`. The values go to a scratch file. */
export async function gatherKeptColumn(
  sides: MergeSides,
  matches: Matches,
  groups: readonly Arrivals[],
  column: number,
): Promise<SourceGroup[]> {
  const [path, columns] = [sides.scratchPath(), [sides.columns[column]]];
  await writeParquetFile(path, columns, filledGroups(sides, matches, groups, column));
  const source = { name: path, signal: sides.signal, localPath: () => Promise.resolve(path) };
  const footer = await readRowGroups(path);
  const gathered = footer && ownGroups(source, footer, { from: columns, to: columns, sources: [0] });
  if (!gathered) throw new Error(`${path} was damaged as soon as it was written`);
  return gathered;
}
