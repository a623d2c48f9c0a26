import { TriplineError } from '@tripline/core';

// The actions of a Delta log, under the names that Delta's PROTOCOL.md gives them. Times are milliseconds since 1970.

export interface Protocol {
  readonly minReaderVersion: number;
  readonly minWriterVersion: number;
  readonly readerFeatures?: readonly string[];
  readonly writerFeatures?: readonly string[];
}

export interface Metadata {
  /** It changes when a table is dropped and made again. */
  readonly id: string;
  readonly name?: string;
  readonly description?: string;
  readonly format: { readonly provider: string; readonly options?: Readonly<Record<string, string>> };
  /** See `parseSchema`. */
  readonly schemaString: string;
  readonly partitionColumns: readonly string[];
  readonly configuration: Readonly<Record<string, string>>;
  readonly createdTime?: number;
}

/** Says where to find the numbers of a file's deleted rows. */
export interface DeletionVector {
  /** `u`: a file named by a UUID. `p`: a file at an absolute path. `i`: inline. */
  readonly storageType: string;
  readonly pathOrInlineDv: string;
  readonly offset?: number;
  readonly sizeInBytes: number;
  readonly cardinality: number;
}

interface FileAction {
  /** A percent-encoded URI, either absolute or relative to the table's folder. */
  readonly path: string;
  readonly dataChange: boolean;
  /** JSON, with `numRecords` and each column's bounds. */
  readonly stats?: string;
  readonly tags?: Readonly<Record<string, string | null>>;
  readonly deletionVector?: DeletionVector;
  readonly baseRowId?: number;
  readonly defaultRowCommitVersion?: number;
}

/** Both null and the empty string stand for null. */
export type PartitionValues = Readonly<Record<string, string | null>>;

export interface AddFile extends FileAction {
  readonly partitionValues: PartitionValues;
  readonly size: number;
  readonly modificationTime: number;
}

export interface RemoveFile extends FileAction {
  readonly deletionTimestamp?: number;
  readonly extendedFileMetadata?: boolean;
  readonly partitionValues?: PartitionValues;
  readonly size?: number;
}

/** How far an application has got, in its own numbering. */
export interface Txn {
  readonly appId: string;
  readonly version: number;
  readonly lastUpdated?: number;
}

export interface DomainMetadata {
  readonly domain: string;
  readonly configuration: string;
  readonly removed: boolean;
}

/** A writer may put any JSON here. */
export type CommitInfo = Readonly<Record<string, unknown>>;

/** One line of a log entry, or one row of a checkpoint. It has one of these. */
export interface Action {
  readonly protocol?: Protocol;
  readonly metaData?: Metadata;
  readonly add?: AddFile;
  readonly remove?: RemoveFile;
  readonly txn?: Txn;
  readonly commitInfo?: CommitInfo;
  readonly domainMetadata?: DomainMetadata;
  /** In a V2 checkpoint: a Parquet file in `_delta_log/_sidecars` that holds some of its file actions. */
  readonly sidecar?: { readonly path: string };
}

type Fields = Record<string, unknown>;

/** For each action, the fields that nothing can be done without, and their types. */
const REQUIRED_FIELDS: Record<keyof Action, Readonly<Record<string, string>>> = {
  protocol: { minReaderVersion: 'number', minWriterVersion: 'number' },
  metaData: { id: 'string', schemaString: 'string' },
  add: { path: 'string', size: 'number' },
  remove: { path: 'string' },
  txn: { appId: 'string', version: 'number' },
  commitInfo: {},
  domainMetadata: { domain: 'string' },
  sidecar: { path: 'string' },
};

const DEFAULTS: Partial<Record<keyof Action, Fields>> = {
  metaData: { format: { provider: 'parquet' }, partitionColumns: [], configuration: {} },
  add: { partitionValues: {} },
};

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Writers differ on whether an absent field is null, and a checkpoint's integers are read as BigInts. */
function plainFields(fields: Fields): Fields {
  const plain: Fields = {};
  for (const [name, value] of Object.entries(fields)) {
    if (value === null || value === undefined) continue;
    if (name === 'deletionVector' && isObject(value)) plain[name] = plainFields(value);
    else plain[name] = typeof value === 'bigint' ? Number(value) : value;
  }
  return plain;
}

export function damagedLog(where: string, cause: string): TriplineError {
  return new TriplineError(`the Delta log is damaged: ${where} ${cause}. Restore the log from a backup.`);
}

/** Checks a line or a row of the log. Actions of other kinds, such as `cdc`, are left out, as the protocol allows. */
export function actionsOf(record: unknown, where: string): Action[] {
  if (!isObject(record)) throw damagedLog(where, 'is not an action');
  const actions: Action[] = [];
  for (const kind of Object.keys(REQUIRED_FIELDS) as (keyof Action)[]) {
    const given = record[kind];
    if (given === null || given === undefined) continue;
    const fields = { ...DEFAULTS[kind], ...(isObject(given) && plainFields(given)) };
    for (const [name, type] of Object.entries(REQUIRED_FIELDS[kind]))
      if (typeof fields[name] !== type) throw damagedLog(where, `has an action "${kind}" with no ${name}`);
    actions.push({ [kind]: fields });
  }
  return actions;
}

/** The actions of one JSON entry. `name` is the entry's, for errors. */
export function parseLogEntry(bytes: Uint8Array, name: string): Action[] {
  const lines = new TextDecoder().decode(bytes).split('\n');
  if (lines.every((line) => line.trim() === '')) throw damagedLog(name, 'is empty');
  return lines.flatMap((line, index) => {
    if (line.trim() === '') return [];
    const where = `line ${index + 1} of ${name}`;
    let record: unknown;
    try {
      record = JSON.parse(line);
    } catch {
      throw damagedLog(where, 'is not JSON');
    }
    return actionsOf(record, where);
  });
}

/** An action's path without its percent-encoding. Some writers leave a lone `%` unencoded, and it is kept. */
export function decodePath(path: string): string {
  return path.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** Identifies a logical file, which is a path and the deletion vector that goes with it. */
export function logicalFileId({ path, deletionVector: vector }: AddFile | RemoveFile): string {
  if (!vector) return decodePath(path);
  return `${decodePath(path)}\0${vector.storageType}${vector.pathOrInlineDv}@${vector.offset ?? ''}`;
}
