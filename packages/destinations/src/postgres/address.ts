import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import { UsageError } from '@tripline/core';
import type { TablePlace } from '@tripline/engine';
import { checkName } from './names.ts';

export { checkName };

/** The options of libpq that an address may have, and the variable that stands in for each. */
const VARIABLES = {
  host: 'PGHOST',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  channel_binding: 'PGCHANNELBINDING',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
} as const;

/** `schema` is tripline's own. */
const OPTIONS = [...Object.keys(VARIABLES), 'sslpassword', 'schema'];
const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

type Option = keyof typeof VARIABLES | 'sslpassword' | 'schema';
export type Settings = Readonly<Partial<Record<Option, string>> & Record<'host' | 'port' | 'user', string>>;

export interface PostgresAddress {
  /** Holds the password, if there is one. Never show it. */
  readonly settings: Settings;
  /** The scheme, user, host and port. */
  readonly server: string;
  readonly database: string;
  /** The user chose the database, so it is not tripline's to create. */
  readonly namesDatabase: boolean;
  readonly table: string;
}

const URI =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?(?:\[(?<ipv6>[\da-f:.]+)\]|(?<host>[^:@/?,#]*))(?::(?<port>\d+))?(?:\/(?<dbname>[^?@]*))?(?:\?(?<query>.*))?$/i;

/** An unescaped / or ? in a password moves the rest of it into other parts, so no message quotes any of them. */
function parse(uri: string): [string, string][] {
  try {
    const { ipv6, host = ipv6, query = '', ...parts } = URI.exec(uri)!.groups!;
    const pairs = query.split('&').map((pair) => pair.split(/=(.*)/s));
    return [...Object.entries({ host, ...parts }), ...pairs]
      .filter(([name, value]) => name && value !== '' && (value !== undefined || !OPTIONS.includes(name)))
      .map(([name, value = '']) => [name, decodeURIComponent(value)]);
  } catch {
    throw new UsageError(
      'The PostgreSQL address is not valid. Write it as postgres://user:password@host:5432/database, with one ' +
        'host, and any : / ? # [ ] @ % in the user or password percent-encoded.',
    );
  }
}

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return 'postgres';
  }
}

function readSettings(uri: string, env: NodeJS.ProcessEnv): Settings {
  const given = parse(uri).map(([name, value]) =>
    name === 'ssl' && value === 'true' ? ['sslmode', 'require'] : [name, value],
  );
  if (given.some(([name]) => !OPTIONS.includes(name))) {
    throw new UsageError(
      `The PostgreSQL address has an option that tripline does not take. It takes ${OPTIONS.join(', ')}. ` +
        'Percent-encode any ? or & in the password.',
    );
  }
  const inherited = Object.entries(VARIABLES).flatMap(([name, variable]) =>
    env[variable] ? [[name, env[variable]]] : [],
  );
  const chosen = Object.fromEntries([...inherited, ...given]) as Partial<Settings>;
  const settings = { host: 'localhost', port: '5432', ...chosen, user: chosen.user ?? accountName() };
  if (!/^[1-9]\d*$/.test(settings.port) || Number(settings.port) > 65_535)
    throw new UsageError('The PostgreSQL port must be a number from 1 to 65535.');
  if (settings.sslmode !== undefined && !SSL_MODES.includes(settings.sslmode))
    throw new UsageError(`sslmode must be one of ${SSL_MODES.join(', ')}.`);
  return settings;
}

/** Reads an address as psql does. A database that it or `env` names wins over `defaultDatabase`. */
export function postgresAddress(
  uri: string,
  defaultDatabase: string,
  table: string,
  env: NodeJS.ProcessEnv,
): PostgresAddress {
  const settings = readSettings(uri, env);
  const { user, host, port, dbname, schema } = settings;
  const database = dbname ?? defaultDatabase;
  checkName('database', database);
  if (schema !== undefined) checkName('schema', schema);
  checkName('table', table);
  const shownHost = host.includes(':') ? `[${host}]` : encodeURIComponent(host);
  const server = `postgres://${encodeURIComponent(user)}@${shownHost}:${port}`;
  return { settings, server, database, namesDatabase: dbname !== undefined, table };
}

const PUBLIC_OPTIONS = [
  'schema',
  'sslmode',
  'channel_binding',
  'sslrootcert',
  'sslcert',
  'sslkey',
  'options',
] as const;
/** Any other setting in `options` could be a token. */
const SEARCH_PATH = /^(-c ?|--)search_path=[\w$",]+$/;

/** The address has all that the environment gave, so that it means the same in another shell. */
export function postgresPlace({ settings, server, database }: PostgresAddress): TablePlace {
  const { options, password, sslpassword, schema } = settings;
  const hidesOptions = options !== undefined && !SEARCH_PATH.test(options);
  const query = PUBLIC_OPTIONS.flatMap((name) => {
    const value = settings[name];
    if (value === undefined || (name === 'options' && hidesOptions)) return [];
    const isFile = /cert$|key$/.test(name) && value !== 'system';
    return `${name}=${encodeURIComponent(isFile ? resolve(value) : value)}`;
  }).join('&');
  return {
    address: `${server}/${encodeURIComponent(database)}${query && `?${query}`}`,
    where: `${server.replace(/\/\/.*@/, '//')}/${database}${schema === undefined ? '' : `.${schema}`}`,
    lacks:
      hidesOptions || sslpassword !== undefined
        ? 'private options'
        : password === undefined
          ? undefined
          : 'password',
  };
}
