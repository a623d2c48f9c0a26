import { UsageError, normalizeName } from '@tripline/core';
import type { KnownTable } from './record.ts';

const MAX_LISTED = 12;

/** `database.table`, which tells apart two tables of one name on one server. */
function qualifiedName({ kind, name, storeName }: KnownTable): string {
  return kind === 'mongodb' || kind === 'postgres' ? `${storeName.database}.${name}` : name;
}

export function tablesNamed(known: readonly KnownTable[], word: string): KnownTable[] {
  const named = known.filter(({ name }) => name === word);
  return named.length > 0 ? named : known.filter((table) => qualifiedName(table) === word);
}

/** Real rows stand before their pipeline's sample, and a warehouse's table before the gold one that fills it. */
function standsFor(table: KnownTable, other: KnownTable): boolean {
  if (table.pipeline !== other.pipeline) return false;
  if (other.isSample) return !table.isSample && table.address === other.address;
  return table.layer === 'warehouse' && other.layer === 'gold' && table.lake === other.lake;
}

/** The one table among those of a name. Throws a `UsageError` that lists them where there are several. */
export function soleTable(named: readonly KnownTable[]): KnownTable | undefined {
  const tables = named.filter((other) => !named.some((table) => standsFor(table, other)));
  if (tables.length < 2) return tables[0];
  const wordsFor = (table: KnownTable): string => {
    const sharesAddress = tables.some((other) => other !== table && other.address === table.address);
    const address = /^[\w@%+=:,./-]+$/.test(table.address) ? table.address : JSON.stringify(table.address);
    const note = table.lacks ? `, with its ${table.lacks}` : '';
    return `  ${sharesAddress ? qualifiedName(table) : table.name} --from ${address}${note}`;
  };
  const head = `The table ${tables[0].name} is in ${tables.length} places. Name one of them:`;
  throw new UsageError([head, ...tables.map(wordsFor)].join('\n'));
}

/** Whether one name is the other but for case, its ending, or one slip in the middle. */
function isNear(name: string, word: string): boolean {
  const [a, b] = [normalizeName(name), normalizeName(word)];
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  let end = 0;
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  if (start >= 3 && start === Math.min(a.length, b.length)) return true;
  const differing = Math.max(a.length, b.length) - start - end;
  return differing <= 2 && differing < start + end;
}

/** What to say of a word that names nothing: the table that was probably meant, or else all that there are. */
export function suggestTables(known: readonly KnownTable[], word: string): string {
  const names = [...new Set(known.map(({ name }) => name))];
  if (names.length === 0) return 'This data folder knows no tables.';
  if (names.includes(word)) return `\`tripline tables\` says where ${word} was loaded.`;
  const near = names.filter((name) => isNear(name, word));
  if (near.length > 0) return `Did you mean ${near.slice(0, 3).join(' or ')}?`;
  const more = names.length > MAX_LISTED ? ', and more that `tripline tables` lists' : '';
  return `This data folder knows ${names.slice(0, MAX_LISTED).join(', ')}${more}.`;
}
