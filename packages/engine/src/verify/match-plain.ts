import type { Findings } from './findings.ts';
import { isCurrent, type LoadState } from './loads.ts';
import type { RecordSpill } from './record-spill.ts';
import { AT, rowOf } from './records.ts';
import { digestNumber } from './values/digest.ts';

const SLOT = 5;
const [LOW, HIGH, TAG, IN_FILES, IN_TABLE] = [0, 1, 2, 3, 4];

/** Counts each distinct row on both sides, so a million equal rows take the room of one. */
class RowCounts {
  slots = new Int32Array(SLOT << 10);
  #used = 0;

  /** Where the row's slot is, or would be. */
  find(low: number, high: number, tag: number): number {
    const { slots } = this;
    const mask = slots.length / SLOT - 1;
    for (let i = (high ^ tag) & mask; ; i = (i + 1) & mask) {
      const at = i * SLOT;
      if (
        slots[at + IN_FILES] === 0 ||
        (slots[at + LOW] === low && slots[at + HIGH] === high && slots[at + TAG] === tag)
      )
        return at;
    }
  }

  add(low: number, high: number, tag: number, count: number): void {
    const { slots } = this;
    const at = this.find(low, high, tag);
    if (slots[at + IN_FILES] === 0) this.#used++;
    slots[at + LOW] = low;
    slots[at + HIGH] = high;
    slots[at + TAG] = tag;
    slots[at + IN_FILES] += count;
    if (this.#used * 2 * SLOT < slots.length) return;
    this.slots = new Int32Array(slots.length * 4);
    this.#used = 0;
    for (let i = 0; i < slots.length; i += SLOT)
      if (slots[i + IN_FILES] > 0)
        this.add(slots[i + LOW], slots[i + HIGH], slots[i + TAG], slots[i + IN_FILES]);
  }
}

function eachRecord(blocks: Iterable<Int32Array>, visit: (words: Int32Array, record: number) => void): void {
  for (const words of blocks)
    for (let at = 0; at < words.length; at += words[at + AT.length]) visit(words, at);
}

/** Matches one part's rows by all their values, and by their load and number where the table keeps those. */
export function matchPlain(
  files: RecordSpill,
  table: RecordSpill,
  part: number,
  loads: readonly LoadState[],
  findings: Findings,
): void {
  const counts = new RowCounts();
  const tagOf = (words: Int32Array, record: number): number => {
    const load = loads[words[record + AT.load]] as LoadState | undefined;
    if (!load?.ownsRows) return 0;
    return (
      Math.imul(load.index + 1, 0x9e3779b1) ^
      (load.isNumbered ? Math.imul(words[record + AT.row], 0x85ebca77) : 0)
    );
  };
  const slotOf = (words: Int32Array, record: number): number =>
    counts.find(words[record + AT.digest], words[record + AT.digest + 1], tagOf(words, record));

  let unfound = 0;
  eachRecord(files.blocks(part), (words, record) => {
    if (!isCurrent(loads, words, record)) return;
    counts.add(words[record + AT.digest], words[record + AT.digest + 1], tagOf(words, record), 1);
    unfound++;
  });
  const { slots } = counts;
  eachRecord(table.blocks(part), (words, record) => {
    const load = loads[words[record + AT.load]] as LoadState | undefined;
    if (load?.ownsRows && load.uncompared) return;
    const slot = slotOf(words, record);
    const digest = digestNumber(words[record + AT.digest], words[record + AT.digest + 1]);
    if (slots[slot + IN_TABLE] < slots[slot + IN_FILES]) {
      slots[slot + IN_TABLE]++;
      findings.equal++;
      unfound--;
    } else if (load?.ownsRows && slots[slot + IN_FILES] > 0) findings.addDoubled(digest, load.index);
    else findings.addUnmatched(digest, load?.ownsRows ? load.index : -1);
  });
  if (unfound === 0) return;
  eachRecord(files.blocks(part), (words, record) => {
    if (isCurrent(loads, words, record) && slots[slotOf(words, record) + IN_TABLE]-- <= 0)
      findings.addDiffering({ load: words[record + AT.load], row: rowOf(words, record) });
  });
}
