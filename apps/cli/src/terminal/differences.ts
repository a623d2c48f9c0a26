import type { DeepVerification } from '@tripline/api/internal';
import { count, plural } from './units.ts';

type RowDifference = DeepVerification['differences'][number];

const MAX_UNCOMPARED = 50;
const MAX_ROW_LENGTH = 240;

function describeRow({ kind, file, row, line, columns }: RowDifference): string[] {
  const place = [file, row !== undefined && `row ${row}`, line !== undefined && `line ${line}`]
    .filter(Boolean)
    .join(', ');
  if (kind === 'changed') {
    return columns.map(
      ({ column, inFile, inTable }) =>
        `  ${place}, column ${column}: the file has ${inFile ?? 'no such field'}, and the table ${inTable ?? 'no such field'}`,
    );
  }
  const values = columns.map(({ column, inFile, inTable }) => `${column}=${inFile ?? inTable}`).join(' ');
  const shown = values.length > MAX_ROW_LENGTH ? `${values.slice(0, MAX_ROW_LENGTH)}…` : values;
  return [
    `  ${place}: ${kind === 'missing' ? 'missing from the table' : 'an extra row in the table'}: ${shown}`,
  ];
}

function conclusion({ result, equal, differing, extra }: DeepVerification): string {
  if (result === 'equal') return `Every value agrees with the files, in ${plural(equal, 'row')}.`;
  if (result === 'incomplete')
    return `NOT PROVED: no difference was found in ${plural(equal, 'row')}, but not everything could be compared.`;
  return `The table DIFFERS from its files. Rows changed or missing: ${count(differing)}. Extra: ${count(extra)}. Equal: ${count(equal)}.`;
}

/** What `verify --deep` adds to the counts. */
export function describeValues(deep: DeepVerification): string[] {
  const { differences, uncompared, others, undecided, warnings } = deep;
  const unnamed = uncompared.length - MAX_UNCOMPARED;
  return [
    ...(differences.length > 0 ? ['The first rows that differ:', ...differences.flatMap(describeRow)] : []),
    ...(uncompared.length > 0 ? ['Not compared:'] : []),
    ...uncompared.slice(0, MAX_UNCOMPARED).map(({ file, reason }) => `  ${file}: ${reason}`),
    ...(unnamed > 0 ? [`  and ${count(unnamed)} more, which --json lists`] : []),
    ...(others > 0
      ? [`Rows that no compared file accounts for, such as other programs': ${count(others)}.`]
      : []),
    ...(undecided > 0 ? [`Rows that could not be decided: ${count(undecided)}.`] : []),
    ...warnings,
    conclusion(deep),
  ];
}
