import type { DataType } from '../data-type.ts';
import { TriplineError } from '../errors.ts';
import type { TextColumn } from '../source-column.ts';
import type { ValueType } from '../vector.ts';
import { CellEvidence, type InferenceHints } from './cell-evidence.ts';
import { CellRuns } from './cell-runs.ts';
import type { DateOrderInference } from './date-inference.ts';
import { typeFlag, type Guess } from './guess.ts';
import type { DecimalInference } from './number-inference.ts';
import { NO_PRECEDENTS, type Precedent, type Precedents } from './reading.ts';

/** Guesses from the cells of a column of text how to read them as the type `wanted`, or with none, their type too. */
export class ColumnInference {
  readonly #name: string;
  readonly #evidence: CellEvidence;
  readonly #runs: CellRuns;

  constructor(name: string, wanted: ValueType | undefined, hints: InferenceHints) {
    this.#name = name;
    this.#evidence = new CellEvidence(name, wanted, hints);
    this.#runs = new CellRuns(this.#evidence);
  }

  /** Whether more cells could change the guess. */
  get wantsMore(): boolean {
    return this.#evidence.wantsMore;
  }

  add(column: TextColumn, rows: number): void {
    this.#evidence.serials?.add(column, rows);
    this.#runs.add(column, rows);
  }

  /** Frees what served only the reading, and the values remembered beyond `maxValues`. Returns how many it keeps. */
  compact(maxValues: number): number {
    this.#runs.compact();
    return this.#evidence.compact(maxValues);
  }

  /** What this column shows of how its dates or numbers are written. `all` holds the file's inferences. */
  precedent(all: readonly ColumnInference[]): Precedent | undefined {
    const { dateOrder, decimal, usualDecimal } = this.#evidence.hints;
    if (this.#evidence.mayBe.time && this.#evidence.dates.dependsOnOrder)
      return { dateOrders: dateOrder ? [dateOrder] : this.#evidence.dates.narrow(this.#dateSiblings(all)) };
    const { shown } = this.#evidence.marks;
    if (!this.#evidence.mayBe.number || !shown || this.#listLike(all) !== undefined) return undefined;
    return { decimal: decimal ?? shown, usualDecimal };
  }

  /** Whether other files could change how the cells are read. */
  isInDoubt(all: readonly ColumnInference[]): boolean {
    if (this.#evidence.mayBe.time) return (this.precedent(all)?.dateOrders?.length ?? 1) > 1;
    return (
      !this.#evidence.hints.decimal &&
      !this.#evidence.marks.shown &&
      this.#evidence.marks.doubtful !== undefined
    );
  }

  guess(all: readonly ColumnInference[], precedents: Precedents = NO_PRECEDENTS): Guess {
    const { mayBe, sample } = this.#evidence;
    if (!this.#evidence.wanted && sample === undefined)
      return { reading: {}, cells: this.#evidence.seen.word ? 'words' : 'none' };
    if (mayBe.boolean) return { reading: {}, cells: { kind: 'boolean' }, sample };
    if (!mayBe.time && !mayBe.number) return this.#guessText();
    try {
      return {
        sample,
        ...(mayBe.time ? this.#guessTime(all, precedents) : this.#guessNumber(all, precedents)),
      };
    } catch (error) {
      if (!(error instanceof TriplineError)) throw error;
      return {
        reading: {},
        cells: mayBe.time ? this.#timeType() : this.#evidence.ranges['.'],
        sample,
        error,
      };
    }
  }

  #dateSiblings(all: readonly ColumnInference[]): DateOrderInference[] {
    return all.filter((other) => other.#evidence.mayBe.time).map((other) => other.#evidence.dates);
  }

  #markSiblings(all: readonly ColumnInference[]): DecimalInference[] {
    return all.filter((other) => other.#evidence.mayBe.number).map((other) => other.#evidence.marks);
  }

  #keptAsText(cause: string, advice: string): string {
    return `its column "${this.#name}" is kept as text: ${cause}. ${advice}`;
  }

  #asText(cause: string, advice: string): Guess {
    return {
      reading: {},
      cells: 'text',
      sample: this.#evidence.sample,
      whyText: this.#keptAsText(cause, advice),
    };
  }

  #guessText(): Guess {
    const { strays, ranges, seen, sample } = this.#evidence;
    const { word, among, hasFractions } = strays;
    if (!among) return { reading: {}, cells: 'text', sample: word ?? sample, word };
    const isWhole = !hasFractions && ranges['.'].isWhole && ranges[','].isWhole;
    const timeType = seen.clock ? 'timestamp' : 'date';
    const flag = typeFlag(this.#name, among === 'dates' ? timeType : isWhole ? 'int64' : 'double');
    const advice = `${flag} rejects such rows, and ${typeFlag(this.#name, 'string')} keeps the text.`;
    return { ...this.#asText(`among its ${among} is ${JSON.stringify(word)}`, advice), sample: word, word };
  }

  #timeType(): DataType {
    const { clock, zoned, unzoned } = this.#evidence.seen;
    return clock ? { kind: 'timestamp', unit: 'microsecond', zoned: zoned && !unzoned } : { kind: 'date' };
  }

  #guessTime(all: readonly ColumnInference[], precedents: Precedents): Guess {
    const name = this.#name;
    const { hints, dates, seen, wanted, sample } = this.#evidence;
    const cell = JSON.stringify(sample);
    const asString = typeFlag(name, 'string');
    const mayBeCodes = !wanted && !seen.plainDate && !hints.dateOrder;
    const toSettle = `${typeFlag(name, 'date')} reads them as dates, and ${asString} keeps the text.`;
    if (mayBeCodes && dates.cells > 0 && dates.candidates().length === 0)
      return this.#asText(`cells such as ${cell} look like dates, but fit no one order`, toSettle);

    const siblings = this.#dateSiblings(all);
    const dateOrder = hints.dateOrder ?? dates.decide(name, siblings, precedents, mayBeCodes ? asString : '');
    const precedent = dateOrder && dates.dependsOnOrder ? { dateOrders: [dateOrder] } : undefined;
    const found = { reading: { dateOrder }, cells: this.#timeType(), precedent };
    if (wanted && !hints.isDeclared) {
      const loss = `the times in its column "${name}" are loaded as written, without their zone offsets.`;
      return { ...found, loss: seen.offset ? loss : undefined };
    }
    if (!wanted && ((dateOrder && dates.valid[dateOrder] < dates.cells) || (seen.zoned && seen.unzoned))) {
      return this.#asText(
        `its dates, such as ${cell}, are not all of one order, or only some have a zone`,
        `${typeFlag(name, seen.clock ? 'timestamp' : 'date')} rejects the rows that do not fit.`,
      );
    }

    const future = dates.futureCentury(dateOrder);
    let loss =
      future && `the century of ${JSON.stringify(future.cell)} is a guess, and it is read as ${future.year}`;
    if (this.#evidence.fineTime && !wanted)
      loss ??= `${JSON.stringify(this.#evidence.fineTime)} is cut to a microsecond`;
    const isOddOrder = sample?.includes('.') && dateOrder === 'mdy';
    return {
      ...found,
      prefersText: mayBeCodes && (isOddOrder || future !== undefined),
      whyText: mayBeCodes
        ? this.#keptAsText(`cells such as ${cell} may be codes or dates`, toSettle)
        : undefined,
      doubt: mayBeCodes
        ? `its column "${name}" is read as dates, but cells such as ${cell} may be codes. ${toSettle}`
        : undefined,
      loss: loss && `in its column "${name}", ${loss}. ${asString} keeps the cells as they are written.`,
    };
  }

  /** A cell such as 1,2 that may be a list, in a file where nothing else shows that a comma is the decimal mark. */
  #listLike(all: readonly ColumnInference[]): string | undefined {
    const { decimal, usualDecimal } = this.#evidence.hints;
    if (this.#evidence.wanted ?? decimal ?? (usualDecimal !== '.' || this.#evidence.marks.shown !== ','))
      return undefined;
    return this.#markSiblings(all).some(({ isSurelyComma }) => isSurelyComma)
      ? undefined
      : this.#evidence.marks.pair;
  }

  #guessNumber(all: readonly ColumnInference[], precedents: Precedents): Guess {
    const name = this.#name;
    const { hints, marks, seen, wanted, sample } = this.#evidence;
    const siblings = this.#markSiblings(all);
    const decimal = hints.decimal ?? marks.decide(name, siblings, hints.usualDecimal, precedents);
    const range = this.#evidence.ranges[decimal];
    const hasMarks = marks.shown !== undefined || marks.doubtful !== undefined;
    const precedent = hasMarks ? { decimal, usualDecimal: hints.usualDecimal } : undefined;
    const found = { reading: { decimal }, cells: range, precedent };
    if (wanted) return found;

    const asString = typeFlag(name, 'string');
    const toSettle = `--decimal comma reads a comma as the decimal mark, and ${asString} keeps the text.`;
    // In a file that also has 2.5, the cell "1,2" is a list and not a number.
    const isOdd =
      !hints.decimal &&
      marks.shown === ',' &&
      hints.usualDecimal === '.' &&
      siblings.some(({ shown }) => shown === '.');
    if (isOdd || !range.isNumeric) {
      const cell = JSON.stringify(marks.pair ?? marks.doubtful ?? sample);
      const advice = isOdd ? toSettle : `Give the mark with --decimal, or keep the text with ${asString}.`;
      return this.#asText(`its numbers, such as ${cell}, do not have the file's decimal mark`, advice);
    }
    const isConfirmed = precedents.sameColumn
      .flat()
      .some((other) => other.decimal === ',' && other.usualDecimal === '.');
    const pair = isConfirmed ? undefined : this.#listLike(all);
    if (pair !== undefined) {
      const cause = `${JSON.stringify(pair)} may be a list or a number`;
      return {
        ...found,
        precedent: undefined,
        prefersText: marks.pairsVary,
        whyText: this.#keptAsText(cause, toSettle),
        doubt: `its column "${name}" is read as numbers, but ${cause}. ${toSettle}`,
      };
    }
    if (hints.isFolder && /\.\d+0$/.test(sample ?? '')) {
      const doubt = `its folder's ${name}=${sample} is read as a number, without its last zero. ${asString} keeps the text.`;
      return { ...found, prefersText: true, doubt };
    }
    // A writer that leaves numbers bare says by quoting "250.10" that it is text.
    const leavesNumbersBare = all.some(
      (other) => other.#evidence.mayBe.number && other.#evidence.seen.bareNumber,
    );
    const prefersText = seen.quotedNumber && !seen.bareNumber && leavesNumbersBare;
    return { ...found, prefersText, doubt: this.#evidence.serials?.warning(sample, range.isWhole) };
  }
}
