import {
  UsageError,
  parseDeclaredTypes,
  type DateOrder,
  type DecimalMark,
  type DeclaredTypes,
  type TypeOption,
} from '@tripline/core';

/** How the user says that files are to be read, as typed. */
export interface ReadFlags {
  readonly delimiter?: string;
  readonly encoding?: string;
  /** Whether the file has a row of names. Default: what it looks like. */
  readonly header?: boolean;
  /** The line on which the table begins. Default: the first that is not a title. */
  readonly headerLine?: number;
  readonly null?: string | readonly string[];
  readonly quote?: string;
  readonly escape?: string;
  readonly dateFormat?: string;
  readonly decimal?: string;
  readonly type?: TypeOption;
}

/** The same, checked. Each format uses the options that apply to it. */
export interface UserReadOptions extends Omit<ReadFlags, 'dateFormat' | 'null' | 'type'> {
  /** The words that are null where they have no quotes. Sorted, and never an empty list. */
  readonly nulls?: readonly string[];
  readonly quote?: 'double' | 'none';
  readonly escape?: 'double' | 'backslash';
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly types?: DeclaredTypes;
}

export interface ReadOptions extends UserReadOptions {
  /** The column names that the pipeline looks for, normalised. */
  readonly knownNames: readonly string[];
  /** The names that the pipeline gives the columns of a file with no header: one list for each column count. */
  readonly headerless?: readonly (readonly string[])[];
  /** The destination takes whole documents, so a format that has them need not make columns. */
  readonly asDocuments?: boolean;
  /** The name of the file that is being opened, which may show what wrote it. */
  readonly fileName?: string;
  /** For a table's data file: what the table's log says of it. */
  readonly layout?: unknown;
  /** Holds decompressed and converted copies of files while they load. */
  readonly stagingDir: string;
}

const NAMED_CHARACTERS = new Map(
  Object.entries({
    tab: '\t',
    '\\t': '\t',
    comma: ',',
    semicolon: ';',
    pipe: '|',
    space: ' ',
    point: '.',
    dot: '.',
  }),
);

function character(given: string): string {
  return NAMED_CHARACTERS.get(given.toLowerCase()) ?? given;
}

function delimiterOf(given: string): string {
  const delimiter = character(given);
  if (delimiter.length === 1 && delimiter < '\x80' && !/["\r\n\\a-z0-9]/i.test(delimiter)) return delimiter;
  throw new UsageError(`--delimiter must be one ASCII sign, such as ";" or "|", or "tab", not "${given}".`);
}

function decimalOf(given: string): DecimalMark {
  const mark = character(given);
  if (mark === '.' || mark === ',') return mark;
  throw new UsageError(`--decimal must be point or comma, not "${given}".`);
}

function quoteOf(given: string): UserReadOptions['quote'] {
  if (/^(double|")$/i.test(given)) return 'double';
  if (/^none$/i.test(given)) return 'none';
  throw new UsageError(`--quote must be double or none, not "${given}".`);
}

function escapeOf(given: string): UserReadOptions['escape'] {
  if (/^(double|")$/i.test(given)) return 'double';
  if (/^(backslash|\\)$/i.test(given)) return 'backslash';
  throw new UsageError(`--escape must be double or backslash, not "${given}".`);
}

function nullsOf(given: ReadFlags['null']): string[] | undefined {
  const words = given === undefined ? [] : [given].flat();
  if (words.some((word) => typeof word !== 'string'))
    throw new UsageError(`--null takes words as text, such as "NA" or "-999", not ${JSON.stringify(given)}.`);
  return words.length > 0 ? [...new Set(words.map((word) => word.trim()))].sort() : undefined;
}

/** Only the order is in doubt, so of a pattern such as `DD/MM/YYYY` or `%m/%d/%y %H:%M`, only the order is taken. */
function dateOrderOf(given: string): DateOrder {
  const text = given
    .toLowerCase()
    .replace(/^day-?first$/, 'dmy')
    .replace(/^month-?first$/, 'mdy')
    .replace(/^(year-?first|iso)$/, 'ymd');
  const order = /^(?:%?-?([dmy])\1*[-/. ]?)(?:%?-?([dmy])\2*[-/. ]?)%?-?([dmy])\3*(?:[ t'].*)?$/
    .exec(text.slice(0, 100))
    ?.slice(1)
    .join('');
  if (order === 'dmy' || order === 'mdy' || order === 'ymd') return order;
  throw new UsageError(
    `--date-format must be dmy, mdy or ymd, or a pattern such as DD/MM/YYYY, not "${given}".`,
  );
}

export function parseReadFlags({
  delimiter,
  encoding,
  header,
  headerLine,
  null: nulls,
  quote,
  escape,
  dateFormat,
  decimal,
  type,
}: ReadFlags): UserReadOptions {
  if (headerLine !== undefined && !(Number.isInteger(headerLine) && headerLine >= 1)) {
    throw new UsageError(`--header-line must be a whole number from 1, not ${headerLine}.`);
  }
  return {
    delimiter: delimiter === undefined ? undefined : delimiterOf(delimiter),
    encoding,
    header,
    headerLine,
    dateOrder: dateFormat === undefined ? undefined : dateOrderOf(dateFormat),
    types: parseDeclaredTypes(type),
    decimal: decimal === undefined ? undefined : decimalOf(decimal),
    nulls: nullsOf(nulls),
    quote: quote === undefined ? undefined : quoteOf(quote),
    escape: escape === undefined ? undefined : escapeOf(escape),
  };
}
