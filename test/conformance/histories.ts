import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { DestinationType } from '@tripline/engine';
import fc from 'fast-check';
import { runInProcess } from './in-process.ts';
import type { World } from './world.ts';

interface ModelFile {
  name: string;
  /** The numbers of its whole rows. No two files share one. */
  rows: number[];
  /** A last line that is not all there yet. */
  partial?: { n: number; length: number };
  isCompressed: boolean;
  /** Every name by which the ledger may know it. */
  names: Set<string>;
}

const lineOf = (n: number) => `${n},"row, ${n}",end\n`;

/** A folder of CSV files that people add to, rename, compress and delete, and the rows that its table should have. */
class Folder {
  path: string;
  files: ModelFile[] = [];
  /** The rows that a finished run has seen, and that any run has. */
  due = new Set<number>();
  allowed = new Set<number>();
  /** Without --on-change append, a new file cannot take the name of a deleted one. */
  #retired = new Set<string>();
  #serial = 100;

  constructor(
    readonly box: World['box'],
    readonly root: string,
    readonly reusesNames: boolean,
  ) {
    this.path = `${root}/0`;
    mkdirSync(box.path(this.path), { recursive: true });
    this.add(0);
  }

  add(choice: number, name = this.#freeName(choice)) {
    const file = {
      name,
      rows: [++this.#serial, ++this.#serial],
      isCompressed: false,
      names: new Set([name]),
    };
    this.files.push(file);
    this.#write(file);
  }

  grow(file: ModelFile, choice: number) {
    if (file.partial) file.rows.push(file.partial.n);
    file.partial = undefined;
    for (let i = 0; i < choice % 3; i++) file.rows.push(++this.#serial);
    this.#write(file);
  }

  writeHalfALine(file: ModelFile, choice: number) {
    this.grow(file, 0);
    const n = ++this.#serial;
    // Up to the whole line but for its end.
    file.partial = { n, length: lineOf(n).length - 1 - (choice % (lineOf(n).length - 1)) };
    this.#write(file);
  }

  rename(file: ModelFile, choice: number, name = this.#freeName(choice)) {
    renameSync(this.#pathOf(file.name), this.#pathOf(name));
    file.names.add((file.name = name));
  }

  rotate(file: ModelFile, choice: number) {
    const { name } = file;
    this.rename(file, choice);
    this.add(choice, name);
  }

  swap(file: ModelFile, choice: number) {
    const other = this.files[choice % this.files.length];
    const [ours, theirs] = [file.name, other.name];
    if (other === file) return;
    this.rename(file, choice, 'swapping');
    this.rename(other, choice, ours);
    this.rename(file, choice, theirs);
  }

  compress(file: ModelFile) {
    const name = file.isCompressed ? file.name.replace(/\.gz$/, '') : `${file.name}.gz`;
    if (name !== file.name && this.#isFree(name)) this.rename(file, 0, name);
    file.isCompressed = !file.isCompressed;
    this.#write(file);
  }

  delete(file: ModelFile) {
    const isNameTaken = this.files.some((other) => other !== file && file.names.has(other.name));
    if (this.files.length === 1 || (isNameTaken && !this.reusesNames)) return;
    rmSync(this.#pathOf(file.name));
    this.files = this.files.filter((other) => other !== file);
    if (!this.reusesNames) for (const name of file.names) this.#retired.add(name);
  }

  moveFolder() {
    const path = `${this.root}/${++this.#serial}`;
    renameSync(this.box.path(this.path), this.box.path(path));
    this.path = path;
  }

  noteRun(isFinished: boolean) {
    for (const { rows, partial } of this.files) {
      const isWhole = partial && partial.length === lineOf(partial.n).length - 1;
      for (const n of isWhole ? [...rows, partial.n] : rows) (isFinished ? this.due : this.allowed).add(n);
      if (partial) this.allowed.add(partial.n);
    }
  }

  #isFree = (name: string) => !this.#retired.has(name) && !this.files.some((file) => file.name === name);
  #pathOf = (name: string) => this.box.path(`${this.path}/${name}`);

  #freeName(choice: number): string {
    const free = [...'abcde'].map((letter) => `${letter}.csv`).filter(this.#isFree);
    return free[choice % free.length] ?? `${++this.#serial}.csv`;
  }

  #write({ name, rows, partial, isCompressed }: ModelFile) {
    const text = `n,note,last\n${rows.map(lineOf).join('')}${partial ? lineOf(partial.n).slice(0, partial.length) : ''}`;
    writeFileSync(this.#pathOf(name), isCompressed ? gzipSync(text) : text);
  }
}

const ACTIONS = [
  'add',
  'grow',
  'grow',
  'writeHalfALine',
  'rename',
  'rotate',
  'swap',
  'compress',
  'delete',
  'moveFolder',
];

const histories = fc.record({
  onChange: fc.constantFrom(undefined, 'replace', 'append'),
  hasTokens: fc.boolean(),
  groupsEarly: fc.boolean(),
  days: fc.array(
    fc.record({
      actions: fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(99), fc.nat(99)), {
        minLength: 1,
        maxLength: 4,
      }),
      kill: fc.option(fc.record({ call: fc.integer({ min: 2, max: 25 }), applied: fc.boolean() }), {
        nil: undefined,
        freq: 2,
      }),
    }),
    { minLength: 4, maxLength: 7 },
  ),
});

/** Random histories of a folder, with a run after each day. After every run that finishes, each row is in the table once. */
export async function checkHistories(
  world: World,
  type: DestinationType | undefined,
  numRuns: number,
): Promise<void> {
  let serial = 0;
  await fc.assert(
    fc.asyncProperty(histories, async ({ onChange, hasTokens, groupsEarly, days }) => {
      const table = `history${++serial}`;
      const folder = new Folder(world.box, table, onChange === 'append');
      for (const { actions, kill } of [...days, { actions: [], kill: undefined }]) {
        for (const [action, which, choice] of actions) {
          if (action === 'add') folder.add(choice);
          else folder[action](folder.files[which % folder.files.length], choice);
        }
        const run = await runInProcess(world, type, {
          inputs: [folder.path],
          table,
          options: { onChange },
          kill,
          hasTokens,
          groupsEarly,
        });
        folder.noteRun(!run.isKilled);
        if (run.isKilled) continue;

        expect(run.files.flatMap(({ error }) => error ?? [])).toEqual([]);
        const rows = await world.store.rows(table);
        const numbers = rows.map(({ n }) => Number(n)).sort();
        // A half-written row has its number too, so it cannot stay beside its whole one.
        expect(numbers).toEqual([...new Set(numbers)]);
        expect(numbers.filter((n) => !folder.due.has(n) && !folder.allowed.has(n))).toEqual([]);
        const whole = rows
          .filter(({ n, note, last }) => note === `row, ${n}` && last === 'end')
          .map(({ n }) => Number(n));
        expect([...folder.due].filter((n) => !whole.includes(n))).toEqual([]);
        const counted = run.entries
          .flatMap(({ loads }) => loads)
          .reduce((sum, { loaded }) => sum + loaded, 0);
        expect(counted).toBe(rows.length);
      }
    }),
    { numRuns: Number(process.env.TEST_HISTORIES ?? numRuns) },
  );
}
