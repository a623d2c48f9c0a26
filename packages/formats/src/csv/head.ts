import { TriplineError, distinctNames, normalizeName, parseTime, type DecimalMark } from '@tripline/core';
import { refuseJsonAmongText } from '../json/among-text.ts';
import { MAX_COLUMNS } from '../limits.ts';
import type { ReadOptions } from '../read-options.ts';
import { hasRowNames, refuseLateTable, refuseUnnamedFields } from './header-fit.ts';
import { isUnderline } from './printed-lines.ts';
import { isOftenUnquoted } from './quote-evidence.ts';
import { isValue, median, sample, type Position, type Row, type Sample } from './sample.ts';
import { INCOMPLETE, LF, QUOTE, RecordScanner, type Dialect } from './scanner.ts';
import { isSparkPart } from './spark-parts.ts';

export type HeadOptions = Pick<
  ReadOptions,
  | 'delimiter'
  | 'header'
  | 'headerLine'
  | 'knownNames'
  | 'headerless'
  | 'nulls'
  | 'quote'
  | 'escape'
  | 'fileName'
>;

/** How a CSV file is laid out. */
export interface Layout {
  readonly dialect: Dialect;
  readonly names: readonly string[];
  /** Where its rows begin: the byte, in UTF-8, and the line. */
  readonly firstByte: number;
  readonly firstLine: number;
  readonly usualDecimal?: DecimalMark;
  /** The names come from a row that nothing shows to be a header. */
  readonly isHeaderInDoubt?: boolean;
  /** The header has quotes, so the file's writer uses them. */
  readonly isHeaderQuoted?: boolean;
  readonly warnings: readonly string[];
}

const EMPTY_LAYOUT: Layout = {
  dialect: { delimiter: ','.charCodeAt(0), backslashes: false, padded: false },
  names: [],
  firstByte: 0,
  firstLine: 1,
  warnings: [],
};

const DELIMITERS = [',', ';', '\t', '|'];
/** The number of title rows that may come before the header. */
const MAX_TITLE_ROWS = 50;
/** How far to look for a table under more titles than that, in order to name its line. */
const MAX_SEARCHED_ROWS = 2000;
/** In a dialect's score: how much rows of one column count, and what each column adds. */
const ONE_COLUMN_WEIGHT = 1 / 4;
const WEIGHT_OF_A_COLUMN = 1 / 100_000;

/** Where the rows are looked for, and the delimiter that Excel's first line names. */
type Start = Position & { readonly delimiter?: string };

function knownCells({ cells }: Row, known: ReadonlySet<string>): number {
  if (known.size === 0) return 0;
  return new Set(cells.map(normalizeName).filter((name) => known.has(name))).size;
}

/** The first row that belongs to the table: its header, if it has one. */
function firstOfTable(rows: readonly Row[], known: ReadonlySet<string>, headerLine?: number): number {
  if (headerLine !== undefined || hasRowNames(rows)) return 0;
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const matches = top.map((row) => knownCells(row, known));
  const best = Math.max(...matches);
  if (best >= 2) return matches.indexOf(best);

  const filled = median(rows.map((row) => row.filled));
  const length = median(rows.map(({ cells }) => cells.length));
  const isTitle = (row: Row, i: number): boolean => {
    const next = rows.at(i + 1);
    if (!next || row.filled >= Math.max(filled, next.filled)) return false;
    // pandas leaves its index unnamed.
    if (row.cells.length === length && row.filled === length - 1 && row.cells[0].trim() === '') return false;
    // A header with unnamed columns counts only if its data starts on the very next line.
    const isOnData = next.line === row.line + 1 && next.filled * 2 > filled && next.cells.some(isValue);
    if (isOnData && row.filled > 1 && !row.cells.some(isValue)) return false;
    if (
      row.filled * 2 <= filled &&
      (row.filled === 1 || row.filled * 2 < filled || row.cells.length < length)
    )
      return true;
    // Skips a row of group names, or of export details, above the real column names.
    return (
      row.filled < next.filled - 1 &&
      !next.cells.some(isValue) &&
      (rows.at(i + 2)?.cells.some(isValue) ?? false)
    );
  };
  return Math.max(
    0,
    top.findIndex((row, i) => !isTitle(row, i)),
  );
}

/** Scores a dialect by how many rows are as wide as the first. A tie goes to the dialect with more columns. */
function score({ rows, faults }: Sample, known: ReadonlySet<string>, headerLine?: number): number {
  const first = firstOfTable(rows, known, headerLine);
  const head = rows[first] as Row | undefined;
  if (!head) return -1;
  const table = rows.slice(first);
  const fitting = table.filter(
    ({ cells, width }) => cells.length >= head.width && width <= head.cells.length,
  );
  // Rows that agree with each other, though not with the header, still show the delimiter.
  const usual = median(table.map(({ cells }) => cells.length));
  const agreeing =
    usual > 1 && head.cells.length > 1 ? table.filter(({ cells }) => cells.length === usual) : [];
  const share = Math.max(fitting.length, agreeing.length / 2) / (rows.length + faults.length);
  return (
    (hasRowNames(table) ? 1 : head.cells.length > 1 ? share : share * ONE_COLUMN_WEIGHT) +
    Math.min(knownCells(head, known), 2) +
    Math.min(head.width, 99) * WEIGHT_OF_A_COLUMN
  );
}

function refuseOtherText(text: Buffer): void {
  const start = text.toString('utf8', 0, 4096);
  // eslint-disable-next-line no-control-regex -- these are what tells binary from text
  if ((start.match(/[\0-\x08\x0e-\x1a]/g)?.length ?? 0) > start.length / 50) {
    throw new TriplineError(
      'it is neither Parquet nor CSV: it holds binary data. Check that it is the right file.',
    );
  }
  if (/^\s*<(!doctype|html|head|body|\?xml)/i.test(start)) {
    throw new TriplineError(
      'it is a web page, not Parquet or CSV: a download saved an error page. Download it again.',
    );
  }
  if (
    /^(\s{500}|\s*(```\w*|\/\*.{0,500}?\*\/|((\/\/|#)[^\n]*\n){1,20}))\s*(\[\s*)?\{\s*"[^"]*"\s*:/s.test(
      start,
    )
  )
    throw new TriplineError(
      'it is JSON under a comment, a code fence or much blank space. Remove what is not JSON.',
    );
  if (start.startsWith('version https://git-lfs'))
    throw new TriplineError('it is a Git LFS pointer. Fetch the file with `git lfs pull`.');
}

/** Where the rows are looked for: after Excel's line that names the delimiter, or from `--header-line` on. */
function startOf(text: Buffer, isWhole: boolean, headerLine = 1): Start {
  const declared = /^"?sep=([!-~\t])"?[,;\t]*(\r\n|\r|\n)/i.exec(text.toString('latin1', 0, 256));
  let [start, line] = declared ? [declared[0].length, 2] : [0, 1];
  const end = text.length - 1;
  const scanner = new RecordScanner({ delimiter: LF, backslashes: false, padded: false });
  for (; line < headerLine && start < end; line++) {
    const next = scanner.skipLine(text, start, end, isWhole);
    start = next === INCOMPLETE ? end : next;
  }
  return { start, line, delimiter: declared?.[1] };
}

function isPadded({ rows }: Sample): boolean {
  const spaced = rows.filter(
    ({ cells }) =>
      cells.every((cell, i) => i === 0 || cell === '' || cell.startsWith(' ')) &&
      cells.slice(1).some(Boolean),
  );
  return spaced.length > 1 && spaced.length * 2 > rows.length;
}

/** The delimiters that the options and the file's first line leave open. */
function delimitersOf(text: Buffer, from: Start, options: HeadOptions): readonly string[] {
  const given = options.delimiter ?? from.delimiter;
  if (given !== undefined) return [given];
  // R's write.table puts a space between quoted names.
  const isSpaced =
    text[from.start] === QUOTE &&
    /^"[^"\r\n]*"( "[^"\r\n]*")+\r?\n/.test(text.toString('latin1', from.start, from.start + 65_536));
  return isSpaced ? [...DELIMITERS, ' '] : DELIMITERS;
}

/** The head, as each dialect with this delimiter that the options leave open would read it. */
function samples(
  text: Buffer,
  from: Start,
  isWhole: boolean,
  delimiter: string,
  options: HeadOptions,
): Sample[] {
  const { quote, escape, nulls } = options;
  const read = (dialect: Dialect): Sample => {
    const plain = sample(text, from, isWhole, dialect);
    return isPadded(plain) ? sample(text, from, isWhole, { ...dialect, padded: true }) : plain;
  };
  const mayEscape = escape === undefined && quote !== 'none' && text.includes('\\"');
  const dialect: Dialect = {
    delimiter: delimiter.charCodeAt(0),
    backslashes: escape === 'backslash',
    padded: false,
    literalQuotes: quote === 'none',
    nulls,
  };
  const found = [read(dialect), ...(mayEscape ? [read({ ...dialect, backslashes: true })] : [])];
  // Quotes that are plain text must not hide the table. The whole file decides later whether they are.
  const isHidden = found.every(
    ({ rows, faults }) => faults.length >= rows.length || faults[0] < rows[0].line,
  );
  const mayBeLiteral = (quote ?? escape) === undefined && isOftenUnquoted(dialect) && isHidden;
  return mayBeLiteral ? [...found, read({ ...dialect, literalQuotes: true })] : found;
}

/** The sample with the highest score, and a way to get all the candidates. */
function chooseSample(
  text: Buffer,
  isWhole: boolean,
  known: ReadonlySet<string>,
  options: HeadOptions,
): { best: Sample; candidates: () => Sample[] } {
  const from = startOf(text, isWhole, options.headerLine);
  const delimiters = delimitersOf(text, from, options);
  const samplesOf = (delimiter: string): Sample[] => samples(text, from, isWhole, delimiter, options);
  const maxOfOneColumn = ONE_COLUMN_WEIGHT + Math.min(known.size, 1) + WEIGHT_OF_A_COLUMN;
  const scored: Sample[] = [];
  const points: number[] = [];
  for (const delimiter of delimiters) {
    // A delimiter that the text lacks gives one column, which seldom has a chance.
    if (Math.max(...points) > maxOfOneColumn && !text.includes(delimiter.charCodeAt(0))) continue;
    for (const one of samplesOf(delimiter)) {
      scored.push(one);
      points.push(score(one, known, options.headerLine));
    }
  }
  return {
    best: scored[points.indexOf(Math.max(...points))],
    candidates: () => delimiters.flatMap(samplesOf),
  };
}

/** Whole numbers may be names, as years are. A fraction or a time of day is not, and neither is a date above a date. */
function looksLikeData({ cells, filled }: Row, next: Row | undefined): boolean {
  const values = cells.filter(isValue).map((cell) => cell.trim());
  const counts = cells.every((cell, i) => cell === String(i));
  const isDate = (cell = ''): boolean => isValue(cell) && parseTime(cell.trim()) !== undefined;
  const hasDateColumn = cells.some((cell, i) => isDate(cell) && (!next || isDate(next.cells[i])));
  const hasFraction = values.some((cell) => /\d:\d|^[^.,]*[.,]\d+$/.test(cell));
  return !counts && (values.length === filled || hasFraction || hasDateColumn);
}

/** Spark writes no header unless asked, so there any value is data, but for a pivot's run of years or months. */
function looksLikeSparkData({ cells }: Row): boolean {
  const values = cells.filter(isValue).map(Number);
  const isPivot =
    !isValue(cells[0]) && values.length > 1 && values.every((value, i) => value === values[0] + i);
  return !isPivot && (values.length > 0 || cells.some((cell) => /^(true|false)$/.test(cell)));
}

/** A word above a column of numbers or times is a name. Without one, a header looks like any other row. */
function standsOut({ cells }: Row, below: readonly Row[]): boolean {
  return cells.some(
    (cell, i) =>
      !/^(|NA|NULL|None|\\N)$/i.test(cell.trim()) &&
      !isValue(cell) &&
      below.filter((row) => isValue(row.cells[i] ?? '')).length * 2 > below.length,
  );
}

/** Works out a file's layout from its first bytes, which are UTF-8. Undefined if it needs more of them. */
export function inspectHead(head: Buffer, isWhole: boolean, options: HeadOptions): Layout | undefined {
  if (head.length === 0) return EMPTY_LAYOUT;
  refuseOtherText(head);
  if ((options.header ?? options.headerLine ?? options.delimiter) === undefined)
    refuseJsonAmongText(head, isWhole);
  const known = new Set(options.knownNames);
  const text = Buffer.concat([head, Buffer.of(LF)]);
  const { headerLine } = options;
  const { best, candidates } = chooseSample(text, isWhole, known, options);
  const { dialect, rows, faults } = best;
  if (rows.length < 3 && !isWhole) return undefined;
  if (rows.length === 0 && headerLine !== undefined)
    throw new TriplineError(`it has no line ${headerLine}, or no rows from there on. Check --header-line.`);
  if (rows.length === 0) throw new TriplineError('it has no header and no rows. Export it again.');

  let index = firstOfTable(rows, known, headerLine);
  const isData =
    looksLikeData(rows[index], rows.at(index + 1)) ||
    (isSparkPart(options.fileName) && looksLikeSparkData(rows[index]));
  const hasHeader =
    options.header ?? (headerLine !== undefined || knownCells(rows[index], known) > 0 || !isData);
  // With no header in between, a sparse row above the data is data too.
  const isSparseRow = ({ cells }: Row): boolean =>
    cells.length === rows[index].cells.length && (options.header === false || cells.some(isValue));
  while (!hasHeader && headerLine === undefined && index > 0 && isSparseRow(rows[index - 1])) index--;
  const first = rows[index];
  if (faults[0] < first.line && knownCells(first, known) === 0 && (!hasHeader || first.cells.some(isValue))) {
    throw new TriplineError(
      `line ${faults[0]}, which may be its header or its first row, has a quote that is not closed. Mend that line.`,
    );
  }
  const isGuessed = (options.header ?? headerLine) === undefined && knownCells(first, known) === 0;
  if (isGuessed) {
    // A first row of one cell may be a title, whatever the delimiter, and then the table may begin far below.
    const further = (one: Sample): readonly Row[] =>
      sample(text, first, isWhole, one.dialect, MAX_SEARCHED_ROWS).rows;
    for (const below of first.filled === 1 ? candidates().map(further) : [rows.slice(index)])
      refuseLateTable(first, below);
  }
  const underline =
    hasHeader && isUnderline(rows.at(index + 1)?.cells ?? [], first.cells) ? rows[index + 1] : undefined;
  const rowNames = hasHeader && hasRowNames(rows.slice(index));
  if (hasHeader && !rowNames) refuseUnnamedFields(rows.slice(index));
  const filledWidth = Math.max(...rows.slice(index).map((row) => row.width));
  // A name may be missing at the end, as for a trailing delimiter, but it counts if rows have values there.
  const width = hasHeader
    ? Math.min(first.cells.length, filledWidth)
    : median(rows.map(({ cells }) => cells.length));
  if (width > MAX_COLUMNS)
    throw new TriplineError(`it has over ${MAX_COLUMNS} columns. Check its line ends, or split it.`);

  // A delimiter at the end of every line adds a field with nothing in it.
  const assumed = hasHeader
    ? undefined
    : [width, filledWidth]
        .map((fields) => options.headerless?.find(({ length }) => length === fields))
        .find(Boolean);

  const warnings: string[] = [];
  if (headerLine === undefined && (index > 0 || faults[0] < first.line)) {
    const title =
      index > 0 ? `, from ${JSON.stringify(rows[0].cells.filter(Boolean).join(' ').slice(0, 60))} on,` : '';
    warnings.push(
      `its table begins on line ${first.line}. What stands above that${title} is taken for a title, and left out. ` +
        'If the header is there, give its line with --header-line.',
    );
  }
  if (!assumed && isGuessed) {
    if (!hasHeader)
      warnings.push(
        `line ${first.line} looks like data, so its columns are named column1, column2 and so on. If it is a header, give --header.`,
      );
    else if (first.cells.some(isValue))
      warnings.push(
        `line ${first.line} is taken for the header, though it has numbers. If it is data, give --no-header.`,
      );
  }
  const { start: firstByte, line: firstLine } = hasHeader ? (underline ?? first).next : first;
  const cells = Array.from({ length: width }, (_, i) => (hasHeader ? first.cells[i].trim() : ''));
  const header = rowNames ? ['', ...cells] : cells;
  return {
    dialect: { ...dialect, header: hasHeader ? header : undefined, underlined: underline !== undefined },
    names: assumed ?? distinctNames(header),
    firstByte,
    firstLine,
    isHeaderInDoubt:
      hasHeader && isGuessed && !underline && !rowNames && !standsOut(first, rows.slice(index + 1)),
    isHeaderQuoted: hasHeader && first.quoted.includes(1),
    warnings,
    // Semicolons are what spreadsheets use where the comma is the decimal mark.
    usualDecimal: dialect.delimiter === ';'.charCodeAt(0) ? undefined : '.',
  };
}
