import { UsageError } from '@tripline/core';
import type { DestinationType, Store, StoreOptions } from '@tripline/engine';

/** By the scheme that was probably meant: how its misspellings and its other names begin, and its usual port. */
const MEANT: Readonly<Record<string, RegExp>> = {
  postgres: /^\W*(jdbc:)?(pos?t?g|postr|psql|pg)|:5432\b|\b(host|hostaddr|dbname|user|service|sslmode)\s*=/i,
  mongodb: /^\W*(jdbc:)?m[oa]n?g|:27017\b/i,
  bigquery: /^\W*(jdbc:)?(big.?q|bq)/i,
  gs: /^\W*gc?s\b/i,
  s3: /^\W*(s3[an]?|aws|minio|r2)\b|\bs3[.-].*amazonaws\.com/i,
};

/** What was given may hold a password, so only its scheme is repeated. */
function faultOf(address: string): string {
  const scheme = /^([a-z][a-z0-9+.-]*):\/\//i.exec(address)?.[1];
  if (scheme) return `does not take ${scheme}:// addresses`;
  if (/^[\s'"`‘“]+\S/.test(address)) return 'begins with a space or a quote';
  if (/^jdbc:/i.test(address)) return 'does not take JDBC addresses';
  if (/^[\w ]+=/.test(address)) return 'does not take keyword=value settings';
  return 'needs an address with its scheme';
}

/** Throws a `UsageError` when no type accepts the address. `flag` is where the user gave it. */
export function destinationType(
  types: readonly DestinationType[],
  address: string,
  flag: string,
): DestinationType {
  const type = types.find((candidate) => candidate.accepts(address));
  if (type) return type;
  const examples = types.flatMap(({ examples }) => examples);
  const meant = examples.find((example) => MEANT[example.split('://')[0]]?.test(address));
  const variable = `TRIPLINE_${flag.slice(2).toUpperCase()}`;
  throw new UsageError(
    `${process.env[variable] === address ? variable : flag} ${faultOf(address)}. ` +
      (meant ? `Did you mean ${meant}? ` : '') +
      `Give ${examples.slice(0, -1).join(', ')}, or ${examples.at(-1)}.`,
  );
}

function checkFormat(format: unknown, { name }: DestinationType): void {
  if (format === undefined) return;
  if (format !== 'delta' && format !== 'parquet') {
    throw new UsageError(
      `--format takes delta or parquet, not ${JSON.stringify(format)}. It says how a lake keeps the table; an ` +
        "input's format is told by its content.",
    );
  }
  if (name !== 'lake')
    throw new UsageError(
      `--format ${format} is for a lake, and this run goes to ${name}. Give --to a folder or a bucket.`,
    );
}

export function createStore(
  types: readonly DestinationType[],
  address: string,
  flag: string,
  options: StoreOptions,
): Promise<Store> {
  const type = destinationType(types, address, flag);
  if (flag === '--to') checkFormat(options.format, type);
  return type.createStore(address, flag, options);
}
