import { UsageError } from '@tripline/core';
import type { ScanPlan } from '@tripline/engine';
import type { ScanContext } from '@tripline/engine/scan/run-scan';
import type { OutputPiece } from '../sinks/parquet-output.ts';
import type { ExportFormat, ExportOptions } from './options.ts';

export type FormatOptions = Pick<ExportOptions, 'out' | 'format' | 'allowFormulas' | 'plain'>;

export interface OutputFormat {
  readonly name: ExportFormat;
  /** A store of documents may give its own Extended JSON. */
  readonly acceptsJsonLines: boolean;
  pieces(plan: ScanPlan, context: ScanContext): Promise<AsyncIterable<OutputPiece>>;
}

const FORMATS = new Map<unknown, ExportFormat>([
  ['parquet', 'parquet'],
  ['csv', 'csv'],
  ['tsv', 'tsv'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'json'],
]);
const NAMES = 'parquet, csv, tsv, jsonl or json';
const OTHER_PACKINGS = /\.(zst|zstd|zip|bz2|xz|lz4|br|7z|tgz)$/i;

function formatName({ out, format }: FormatOptions): ExportFormat {
  const given = FORMATS.get(format);
  if (format !== undefined && !given)
    throw new UsageError(`--format takes ${NAMES}, not ${JSON.stringify(format)}.`);
  if (OTHER_PACKINGS.test(out))
    throw new UsageError(
      `${out} would not be what its name says: tripline packs only with gzip. End the name in .gz.`,
    );
  const ending = FORMATS.get(/\.(\w+?)(\.gz)?$/.exec(out.toLowerCase())?.[1]);
  // JSON Lines often go by .json, as mongoexport's do.
  if (given && ending && given !== ending && !(given === 'jsonl' && ending === 'json'))
    throw new UsageError(`${out} is named as ${ending}, and --format says ${given}. Change one of them.`);
  const name = given ?? ending ?? (out === '-' ? 'csv' : undefined);
  if (name) return name;
  throw new UsageError(
    `The name ${out} does not tell a format. End it in .parquet, .csv, .tsv, .jsonl or .json, or give --format.`,
  );
}

/** Throws a `UsageError` for a name or a flag that does not fit. */
export function outputFormat(options: FormatOptions): OutputFormat {
  const { out, allowFormulas: allowsFormulas = false, plain = false } = options;
  const name = formatName(options);
  const isGzipped = /\.gz$/i.test(out);
  const isJson = name === 'json' || name === 'jsonl';
  if (name === 'parquet' && isGzipped)
    throw new UsageError(`Parquet is compressed already. Leave .gz off ${out}.`);
  return {
    name,
    acceptsJsonLines: isJson && !plain,
    async pieces(plan, context) {
      if (name === 'parquet')
        return (await import('../sinks/parquet-output.ts')).parquetPieces(plan, context);
      const { csvPieces, jsonPieces } = await import('../sinks/text-output.ts');
      if (isJson)
        return jsonPieces(plan, { isGzipped, isExtended: !plain, isArray: name === 'json' }, context);
      return csvPieces(plan, { isGzipped, allowsFormulas, delimiter: name === 'tsv' ? '\t' : ',' }, context);
    },
  };
}
