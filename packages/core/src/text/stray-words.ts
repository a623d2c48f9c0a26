import { isCode } from './number-range.ts';
import { parseNumber } from './numbers.ts';
import { parseTime } from './times.ts';

/** So few different words, such as `n/a` and `#DIV/0!`, stand for missing values however often they come. */
const MAX_PLACEHOLDERS = 3;
/** How far one kind of cell must lead before the rest of the column is not worth reading. */
const LEAD = 2000;
const LEAD_OF_PROSE = 100;

/** Tells a column of numbers or dates that has a few words in it from a column of text, wherever the words stand. */
export class StrayWords {
  /** The first cell that is neither a number nor a date. */
  word?: string;
  numbers = 0;
  dates = 0;
  hasFractions = false;
  #words = 0;
  #hasCodes = false;
  readonly #distinct = new Set<string>();

  add(text: string): void {
    const number = parseNumber(text, '.') ?? parseNumber(text, ',');
    if (number) {
      this.numbers++;
      this.hasFractions ||= /\D/.test(number.plain.replace('-', ''));
      this.#hasCodes ||= isCode(number, text);
    } else if (parseTime(text)) this.dates++;
    else {
      this.#words++;
      this.word ??= text.slice(0, 60);
      if (this.#distinct.size <= MAX_PLACEHOLDERS) this.#distinct.add(text);
    }
  }

  /** Counts a cell that is surely a word, unless its text is still needed. Returns whether it did. */
  addWord(): boolean {
    if (this.#distinct.size > MAX_PLACEHOLDERS) this.#words++;
    return this.#distinct.size > MAX_PLACEHOLDERS;
  }

  get wantsMore(): boolean {
    const lead = this.numbers + this.dates - this.#words;
    const isProse = this.#distinct.size > MAX_PLACEHOLDERS;
    return !this.#hasCodes && lead < LEAD && -lead < (isProse ? LEAD_OF_PROSE : LEAD);
  }

  /** What the column would hold but for its words. */
  get among(): 'numbers' | 'dates' | undefined {
    const values = Math.max(this.numbers, this.dates);
    if (this.word === undefined || values === 0 || this.#hasCodes) return undefined;
    if (values < this.#words && this.#distinct.size > MAX_PLACEHOLDERS) return undefined;
    return this.numbers >= this.dates ? 'numbers' : 'dates';
  }
}
