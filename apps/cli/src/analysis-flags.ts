import { UsageError } from '@tripline/api/internal';
import { READ_FLAGS, type ReadFlags } from './command.ts';
import { number, text, toggle, type Flags } from './flags.ts';
import type { AnswerStyle } from './terminal/answer.ts';

export interface AnalysisFlags extends ReadFlags {
  readonly csv?: boolean;
  readonly limit?: number;
  readonly memory?: string;
}

const SHOWN_ROWS = 100;

export const ANALYSIS_FLAGS: Flags<AnalysisFlags> = {
  csv: toggle('Print the result as CSV that is safe to open in a spreadsheet'),
  limit: number('At most this many rows; 0 for all', `${SHOWN_ROWS}, and all with --json or --csv`),
  memory: text('What DuckDB may hold before it spills to disk', '1GB'),
  ...READ_FLAGS,
};

export function answerStyle({ json, csv, limit = json || csv ? 0 : SHOWN_ROWS }: AnalysisFlags): AnswerStyle {
  if (json && csv) throw new UsageError('Give --json or --csv, not both.');
  if (!Number.isInteger(limit) || limit < 0)
    throw new UsageError(`--limit must be a whole number, not ${limit}.`);
  return { format: json ? 'json' : csv ? 'csv' : 'table', limit: limit || Infinity };
}
