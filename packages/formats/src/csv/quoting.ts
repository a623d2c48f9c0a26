import type { Bytes } from '../compression/decompress.ts';
import type { HeadOptions, Layout } from './head.ts';
import { QuoteEvidence, isOftenUnquoted, type Example } from './quote-evidence.ts';
import type { Checkpoint } from '../text/checkpoints.ts';
import { indexRows } from './row-index.ts';
import { SIGNS, type Dialect } from './scanner.ts';
import { isSparkPart } from './spark-parts.ts';

/** Where a file's rows are under one layout, and how well its quotes fit that layout. */
export interface RowScan {
  readonly layout: Layout;
  readonly checkpoints: readonly Checkpoint[];
  readonly evidence: QuoteEvidence;
}

/** Quotes are plain text only if no more than so many rows look properly quoted, for each that does not. */
const MAX_QUOTED_ROWS_PER_TROUBLE = 10;

function withDialect(layout: Layout, change: Partial<Dialect>): Layout {
  return { ...layout, dialect: { ...layout.dialect, ...change } };
}

async function scanAs(text: Bytes, layout: Layout): Promise<RowScan> {
  const evidence = new QuoteEvidence();
  return { layout, evidence, checkpoints: await indexRows(text, layout, undefined, evidence) };
}

/** Counts the rows. Quotes are taken for quotes unless the user says otherwise, whatever the head suggested. */
export function scanRows(text: Bytes, layout: Layout, { quote }: HeadOptions): Promise<RowScan> {
  return scanAs(text, withDialect(layout, { literalQuotes: quote === 'none' }));
}

function describe({ line, field, text }: Example, { names }: Layout): string {
  return `on line ${line}, its column "${names[field] ?? names.at(-1)}" holds ${text.trim()}`;
}

/** Takes the other way to escape a quote, if that leaves fewer lines malformed. */
async function settleEscape(scan: RowScan, reread: () => Bytes): Promise<RowScan> {
  const { evidence, layout } = scan;
  if (evidence.troubles === 0 || !((evidence.signs | evidence.troubleSigns) & SIGNS.backslashQuote))
    return scan;
  const other = await scanAs(reread(), withDialect(layout, { backslashes: !layout.dialect.backslashes }));
  const [doubling, escaping] = layout.dialect.backslashes ? [other, scan] : [scan, other];
  return escaping.evidence.troubles < doubling.evidence.troubles ? escaping : doubling;
}

/** `\\` within quotes is one backslash or two. Warns unless the file's other cells show which. */
function settleBackslashes(scan: RowScan, options: HeadOptions, warn: (message: string) => void): RowScan {
  const { signs, firstDoubledBackslash } = scan.evidence;
  if (!firstDoubledBackslash) return scan;
  const showsDoubling = signs & (SIGNS.doubledQuote | SIGNS.loneBackslash);
  const isEscaping = scan.layout.dialect.backslashes;
  if (isEscaping ? !showsDoubling : showsDoubling || signs & SIGNS.backslashQuote) return scan;
  // Where no quote follows a backslash, both ways find the same rows.
  const backslashes = isEscaping || isSparkPart(options.fileName);
  warn(
    `${describe(firstDoubledBackslash, scan.layout)} within quotes, where \\\\ is read as ` +
      (backslashes
        ? 'one backslash. If it is two, give --escape double.'
        : 'two backslashes. If it is one, as Spark writes it, give --escape backslash.'),
  );
  return { ...scan, layout: withDialect(scan.layout, { backslashes }) };
}

/** The scan with quotes as plain text, if that mends the malformed lines and little speaks against it. */
async function literalScan(
  { layout, evidence, checkpoints }: RowScan,
  reread: () => Bytes,
): Promise<RowScan | undefined> {
  const { troubles, quotedRows, signs } = evidence;
  if (troubles === 0 || layout.isHeaderQuoted || signs & SIGNS.doubledQuote) return undefined;
  if (quotedRows > troubles && quotedRows * 2 > checkpoints[checkpoints.length - 1].rows) return undefined;
  const literal = await scanAs(reread(), withDialect(layout, { literalQuotes: true, backslashes: false }));
  return literal.evidence.faults * 2 < troubles ? literal : undefined;
}

/**
 * Settles from the whole file how it quotes and escapes, so that a late quote counts as an early one does. The text is
 * read again only if the first scan found malformed lines.
 */
export async function settleQuoting(
  first: RowScan,
  reread: () => Bytes,
  options: HeadOptions,
  warn: (message: string) => void,
): Promise<RowScan> {
  if (options.quote === 'none') return first;
  const scan = options.escape ? first : await settleEscape(first, reread);
  const { layout, evidence } = scan;
  const { firstTrouble, firstQuoted, faults, troubles, quotedRows } = evidence;
  const literal = (options.quote ?? options.escape) ? undefined : await literalScan(scan, reread);
  if (literal && firstTrouble) {
    if (isOftenUnquoted(layout.dialect) && quotedRows <= troubles * MAX_QUOTED_ROWS_PER_TROUBLE) {
      // With only malformed lines, no cell has another reading.
      if (quotedRows > 0 || faults < troubles) {
        const example = firstQuoted ? { ...firstQuoted, text: `"${firstQuoted.text}"` } : firstTrouble;
        warn(
          `its quotes are kept as plain text, since those on line ${firstTrouble.line} do not enclose a cell. So ` +
            `${describe(example, layout)}. If that is right, give --quote none, and if not, --quote double.`,
        );
      }
      return literal;
    }
    // Two columns are too few to tell two rows from a text with a line break and a comma.
    if (faults > 0 || layout.names.length > 2) {
      const outcome =
        faults === troubles ? 'that line is rejected' : 'lines that look like rows are joined into one cell';
      warn(
        `${describe(firstTrouble, layout)}, so ${outcome}. If its quotes are plain text, give --quote none.`,
      );
    }
  }
  return options.escape ? scan : settleBackslashes(scan, options, warn);
}
