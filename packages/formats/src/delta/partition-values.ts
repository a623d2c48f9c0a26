import { NULL_COLUMN, TriplineError, describeType, repeatedText } from '@tripline/core';
import type { DataType, SourceColumn, TextColumn } from '@tripline/core';
import { parseColumn } from '@tripline/core/passthrough/parse';
import type { MappedField } from './layout.ts';

/** delta-rs spells each byte of a binary value so. Spark writes the bytes themselves, as UTF-8. */
const ESCAPED_BYTES = /^(\\u00[0-9a-f]{2})+$/i;
const HAS_ZONE = /\d:\d\d(\.\d+)?\s*(Z|[+-]\d\d(:?\d\d)?)$/;

function binaryColumn(text: string, rows: number): SourceColumn {
  const one = ESCAPED_BYTES.test(text) ? Buffer.from(text.replace(/\\u00/gi, ''), 'hex') : Buffer.from(text);
  const offsets = new Int32Array(rows + 1).map((_, row) => row * one.length);
  return { kind: 'binary', offset: 0, offsets, bytes: Buffer.alloc(one.length * rows, one) };
}

/** Undefined where the text is not of that type. */
function typedColumn(text: string, type: DataType, rows: number): SourceColumn | undefined {
  switch (type.kind) {
    case 'text':
      return repeatedText(text, rows);
    case 'binary':
      return binaryColumn(text, rows);
    case 'float': {
      const value = Number(text.replace(/inf$/i, 'Infinity'));
      const values = new (type.bits === 32 ? Float32Array : Float64Array)(rows).fill(value);
      return Number.isNaN(value) && text !== 'NaN' ? undefined : { kind: 'float', offset: 0, values };
    }
    case 'boolean':
    case 'integer':
    case 'decimal':
    case 'date':
    case 'timestamp': {
      // An instant with no zone is taken as UTC, since the log does not record its writer's zone.
      const parsedAs = type.kind === 'timestamp' ? { ...type, zoned: HAS_ZONE.test(text) } : type;
      const column = parseColumn(repeatedText(text, rows) as TextColumn, rows, parsedAs, {}, true);
      return column.faults?.size || column.validity?.[0] === 0 ? undefined : column;
    }
    default:
      return undefined;
  }
}

/** A column of `rows` rows that all hold a partition value, as the log spells it. */
export function partitionColumn(
  text: string | null,
  { name, type }: MappedField,
  rows: number,
): SourceColumn {
  if (text === null || text === '') return NULL_COLUMN;
  const column = typedColumn(text, type, rows);
  if (column) return column;
  throw new TriplineError(
    `the Delta log gives its partition column "${name}" the value ${JSON.stringify(text)}, which is not a valid ` +
      `${describeType(type)}. Write that partition again.`,
  );
}
