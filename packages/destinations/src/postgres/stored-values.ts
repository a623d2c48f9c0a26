import type { ParsedType, StoredValues } from '@tripline/engine/verify/contract';
import type { Catalog } from './catalog.ts';
import { select, type Client } from './connection.ts';
import { LOAD_COLUMN } from './names.ts';
import { readOwnColumns } from './own-table/columns.ts';
import type { ValueRule } from './own-table/value-rules.ts';
import { describe } from './rows.ts';
import { findTable, schemaFor } from './table-schema.ts';

export const POSTGRES_VALUES: StoredValues = { conversions: { normalizesJson: true } };

function parsedType(rule: ValueRule, typeName: string, timeZone: string): ParsedType {
  switch (rule.kind) {
    case 'integer':
    case 'numeric':
      return { kind: typeName.startsWith('money') ? 'other' : 'number' };
    case 'bytea':
      return { kind: 'bytes' };
    case 'text':
      return { kind: /^(character\(|bpchar)/.test(typeName) ? 'padded' : 'text' };
    case 'float':
      return rule;
    case 'timestamp':
      return { kind: 'timestamp', timeZone: rule.zoned ? timeZone : undefined };
    case 'time':
      return { kind: rule.zoned ? 'other' : 'time' };
    case 'array':
      return { kind: 'array', item: parsedType(rule.item, typeName, timeZone) };
    case 'interval':
    case 'range':
      return { kind: 'other' };
    default:
      return { kind: rule.kind };
  }
}

/** How the table holds what was loaded, for `verify --deep`. */
export async function storedValues(client: Client, catalog: Catalog): Promise<StoredValues> {
  const { exists, isUsersOwn } = await describe(client, catalog);
  if (isUsersOwn) {
    const [{ zone }] = await select<{ zone: string }>(client, "SELECT current_setting('TimeZone') AS zone");
    const columns = await readOwnColumns(client, catalog.table);
    const parsedTypes = new Map(
      columns.map(({ name, rule, typeName }) => [name, parsedType(rule, typeName, zone)]),
    );
    return { ...POSTGRES_VALUES, parsedTypes };
  }
  const found = exists ? await findTable(client, catalog) : undefined;
  const held = found?.kind === 'made' ? found.schema : undefined;
  return {
    ...POSTGRES_VALUES,
    loadColumn: LOAD_COLUMN,
    storedNames: (passthrough) =>
      schemaFor({ columns: [], rules: [], fields: [], passthrough }, held).columns.map(({ name }) => name),
    refusingEncoding: () => ({ codec: 'postgres-copy' }),
  };
}
