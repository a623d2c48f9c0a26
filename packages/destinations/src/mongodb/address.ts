import { UsageError } from '@tripline/core';
import type { TablePlace } from '@tripline/engine';
import { ConnectionString } from 'mongodb-connection-string-url';

export interface MongoAddress {
  /** Holds the password, if there is one. Never show it. */
  readonly uri: string;
  /** The scheme and hosts alone. */
  readonly server: string;
  readonly database: string;
  readonly table: string;
  /** The names of the options that the URI sets, in lower case. */
  readonly options: ReadonlySet<string>;
}

export const LEDGER_COLLECTION = 'tripline_ledger';
export const LEASE_COLLECTION = 'tripline_leases';
export const ARTIFACT_COLLECTION = 'tripline_attachments';
export const STAGING_PREFIX = 'tripline_staging_';

const MAX_NAMESPACE_BYTES = 255;

function parse(uri: string): { parsed: ConnectionString; database: string } {
  try {
    const parsed = new ConnectionString(uri);
    // An unescaped / ? or @ in a password moves the rest of it into parts that are shown.
    if (
      /@/.test(parsed.hosts.join() + parsed.pathname) ||
      parsed.hosts.some((host) => /:\D[^\]]*$|:$/.test(host) && !host.endsWith(']'))
    ) {
      throw new SyntaxError('misplaced credentials');
    }
    return { parsed, database: decodeURIComponent(parsed.pathname.slice(1)) };
  } catch {
    // The parser's own message may quote the address.
    throw new UsageError(
      'The MongoDB address is not valid. Write it as mongodb://user:password@host:27017/database, ' +
        'with any : / ? # [ ] @ % in the user or password percent-encoded.',
    );
  }
}

export function checkNames(database: string, table: string): void {
  if (!/^[^/\\. "$\0]{1,63}$/.test(database)) {
    throw new UsageError(
      `"${database}" cannot name a MongoDB database: use up to 63 characters, and none of / \\ . " $ or space.`,
    );
  }
  if (
    !/^[^$\0]+$/.test(table) ||
    /^(system)?\.|\.$|\.\./.test(table) ||
    [LEDGER_COLLECTION, LEASE_COLLECTION, ARTIFACT_COLLECTION].includes(table)
  ) {
    throw new UsageError(
      `"${table}" cannot name the collection: it is empty or reserved, or has a $ or a stray dot. Give another --table.`,
    );
  }
  if (Buffer.byteLength(`${database}.${table}`) > MAX_NAMESPACE_BYTES) {
    throw new UsageError(
      `The database and table together may have ${MAX_NAMESPACE_BYTES} bytes. Give a shorter --table.`,
    );
  }
}

/** The URI's own database wins over `defaultDatabase`. */
export function mongoAddress(uri: string, defaultDatabase: string, table: string): MongoAddress {
  const { parsed, database: named } = parse(uri);
  const database = named || defaultDatabase;
  checkNames(database, table);
  const options = new Set([...parsed.searchParams.keys()].map((name) => name.toLowerCase()));
  return { uri, server: `${parsed.protocol}//${parsed.hosts.join(',')}`, database, table, options };
}

/** In lower case. These say how to reach the server, and are no secret. */
const PUBLIC_OPTIONS =
  /^(replicaset|directconnection|loadbalanced|srvservicename|tls|ssl|tlscafile|tlsinsecure|tlsallowinvalid(certificates|hostnames)|readpreference)$/;
/** Without these a connection would fail, or take another way. */
const PRIVATE_OPTIONS = /^(proxy|tlscertificatekey|authmechanism)/;

export function mongoPlace(uri: string, defaultDatabase: string): TablePlace {
  const { parsed, database: named } = parse(uri);
  const server = `${parsed.protocol}//${parsed.hosts.join(',')}`;
  const database = named || defaultDatabase;
  const options = [...parsed.searchParams.entries()];
  const query = new URLSearchParams(
    options.filter(([name]) => PUBLIC_OPTIONS.test(name.toLowerCase())),
  ).toString();
  const hasPrivateOptions = options.some(([name]) => PRIVATE_OPTIONS.test(name.toLowerCase()));
  return {
    address: `${server}/${encodeURIComponent(database)}${query && `?${query.replaceAll('+', '%20')}`}`,
    where: `${server}/${database}`,
    lacks: parsed.username ? 'password' : hasPrivateOptions ? 'private options' : undefined,
  };
}
