import type { Emit, InputFile, LakeStorage } from '@tripline/engine';
import type { OutputFile } from './output-file.ts';

/**
 * A place where bytes are kept, such as a disk or a bucket. It serves inputs, and may hold lakes too. An entry is
 * loaded at start-up and in every thread, so it imports the rest of its folder only inside its functions.
 */
export interface Storage {
  /** The schemes of its addresses, in lower case and without `://`. The storage with none takes plain paths. */
  readonly schemes: readonly string[];
  /** How messages describe its inputs, such as "a gs:// address". */
  readonly inputForms: readonly string[];
  /** Names the file at an address without reaching it, since `unload` takes files that no longer exist. */
  locate(address: string): Promise<FileAddress & { readonly shown: string }>;
  /** Tests whether a file's location lies in this folder or matches this glob, whether or not the file still exists. */
  matcher?(address: string): Promise<(location: string) => boolean>;
  /** Called once a run, so that all its inputs can share a client. It reaches nothing. */
  openInputs(context: StorageContext & { readonly downloadDir: string }): Promise<ListFiles>;
  /** For an export. It throws for a file that exists, unless that is to be replaced. */
  readonly openOutput?: (address: string, options: OutputOptions) => Promise<OutputFile>;
  /** Absent for a storage that can only be read. */
  readonly lakes?: {
    /** How messages describe a lake's address, such as "gs://bucket/prefix". */
    readonly form: string;
    /** Checks the address, and reaches nothing. `flag` is where the user gave it. */
    open(address: string, flag: string, context: LakeContext): Promise<LakeRoot>;
  };
}

export interface StorageContext {
  readonly signal: AbortSignal;
  /** How long a request is retried while the storage is unreachable. */
  readonly outageMs: number;
  readonly emit: Emit;
}

export interface FileAddress {
  /** The last part of its path. */
  readonly name: string;
  /** Its full address, with no password or query. Ledgers store it, so it must be the same in every run. */
  readonly location: string;
}

export interface StoredFile extends FileAddress, Pick<InputFile, 'fetch'> {
  /** The path whose `key=value` folders count as columns. Absent where folders mean nothing, as in a URL. */
  readonly partitionPath?: string;
  /** Why its folder's writer does not count it as data. Its `fetch` says that it is skipped. */
  readonly leftOut?: string;
  /** The Delta table in whose folder it lies. A table that is listed whole is one file, named `_delta_log`. */
  readonly delta?: DeltaFolder;
}

/** Reads the logs that writers keep on a disk or a bucket. Folders and files are given by their locations. */
export interface FolderReader {
  /** Undefined at the top. */
  parent(location: string): string | undefined;
  /** The names in a subfolder. Undefined when it is not there, or may not be listed. */
  namesIn(folder: string, subfolder: string): Promise<readonly string[] | undefined>;
  readText(location: string): Promise<string>;
}

export interface DeltaFolder {
  readonly location: string;
  readonly reader: FolderReader;
}

export interface ListOptions {
  /** The address is one file, and is never expanded as a folder or a glob. With no such file, the listing or the fetch fails with the code `ENOENT`. */
  readonly exact?: boolean;
  /** It may have come from a glob that a shell expanded. A file that is a run's only input is taken wherever it lies. */
  readonly isOneOfMany?: boolean;
  /** Says which local files are tripline's own. They are left out of a folder or glob, unless it holds nothing else. */
  readonly isOwn?: (path: string) => boolean;
}

/**
 * Lists the files at an address: at least one, in name order. A `UsageError` means that the address is malformed or
 * reaches into a Hudi or Iceberg table, and stops the run. Any other error fails this input alone.
 */
export type ListFiles = (address: string, options: ListOptions) => Promise<StoredFile[]>;

export interface LakeContext extends StorageContext {
  /** A remote storage keeps its local copies in `cache/<scheme>` here, and its temporary files in `staging`. */
  readonly dataDir: string;
}

export interface OutputOptions extends LakeContext {
  /** Whether it may take the place of a file that exists. */
  readonly replaces: boolean;
}

/** The folder or prefix that holds a lake's tables. */
export interface LakeRoot {
  /** An absolute path, or a bucket's address. */
  readonly address: string;
  /** A table's folder, for the engine. The engine retries its own calls, so each request is tried once. */
  table(name: string): LakeStorage;
  /** A folder for callers outside the engine. Each request is retried through an outage. */
  folder(name: string, access: 'read' | 'write'): LakeStorage;
  /** Removes temporary files. */
  close(): Promise<void>;
}

/** In lower case. One letter is a Windows drive, and not a scheme. */
export function schemeOf(address: string): string | undefined {
  return /^([a-z][a-z0-9+.-]+):\/\//i.exec(address)?.[1].toLowerCase();
}

/** Undefined when no storage has the address's scheme. */
export function storageFor(storages: readonly Storage[], address: string): Storage | undefined {
  const scheme = schemeOf(address);
  return storages.find(({ schemes }) => (scheme ? schemes.includes(scheme) : schemes.length === 0));
}
