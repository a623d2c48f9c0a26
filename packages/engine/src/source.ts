/** Where a run's files come from. */
export interface Source {
  /**
   * Yields the files to consider, in the order in which they load. From the first file whose origin is `host`,
   * the engine awaits each file's `fetch` before it pulls the next. Throwing fails the run; files already yielded still load.
   */
  find(context: FindContext): AsyncIterable<InputFile>;
  /** Whether a location lies in a folder or a glob that this source lists. A loaded file there that is not listed is gone. */
  covers?(location: string): boolean;
  /**
   * The file that is now where a loaded one was, listed or not. Its `fetch` rejects with the code `ENOENT` when there is
   * none. Undefined where that cannot be checked: the loaded file's bytes under a new path are then a copy, not a move.
   */
  fileAt?(loaded: Pick<InputFile, 'identity' | 'location'>): Promise<InputFile | undefined>;
  /** Whether it is certain that a table which was loaded from this location is no longer there. */
  isTableGone?(location: string): Promise<boolean>;
}

export interface SourceContext {
  readonly signal: AbortSignal;
  /** Tells the user what is happening. */
  info(message: string): void;
  warn(message: string): void;
}

export interface FindContext extends SourceContext {
  /** What the table's ledger knows. */
  readonly known: readonly KnownFile[];
  /** Says how many files are to come, so that progress can cover them before they are fetched. */
  expect?(files: number): void;
}

/** `host` for a month that tripline chose to download; `user` for a path or URL that the user gave. */
export type Origin = 'host' | 'user';

export interface KnownFile {
  readonly identity: string;
  readonly origin: Origin;
  /** Its rows are in the table. */
  readonly loaded: boolean;
  /** Its last attempt failed or was cut short, or its rows have gone. */
  readonly unfinished: boolean;
}

export type OnChange = 'replace' | 'append';

export interface InputFile {
  /** The name that the summary shows. */
  readonly name: string;
  /** What the ledger knows it by: what the pipeline's identity rule gives, else its path or its URL less the query. */
  readonly identity: string;
  /** `YYYY-MM`, when the identity is a month. New bytes then replace the old without being asked. */
  readonly month?: string;
  readonly origin: Origin;
  /** Its path or URL, free of passwords and query strings. */
  readonly location: string;
  /** The `key=value` folders that it lies in, which count as columns of it. */
  readonly folders?: Readonly<Record<string, string | null>>;
  /** What new bytes mean for this file, whatever the user said. */
  readonly onChange?: OnChange;
  /** It may still be being written. If it changes while it is read, it is deferred and has not failed. */
  readonly mayGrow?: boolean;
  /** It came through a pipe, which may have been cut short. Its identity is its bytes. */
  readonly isPiped?: boolean;
  /** Makes the bytes available on disk. Throwing fails this file alone. A download runs while the previous file loads. */
  fetch(context: FetchContext): Promise<FetchResult>;
  /** Set for a table with a log, such as a Delta table. The engine then fetches its data files, and not the input itself. */
  readonly readTable?: (context: SourceContext) => Promise<TableVersion>;
  /** The engine sets this for a data file of such a table. */
  readonly part?: TableFile & { readonly table: SourceTable };
}

export interface TableVersion {
  /** It stays the same when the table moves. */
  readonly id: string;
  readonly version: number;
  /** The data files that hold its rows, the oldest first. */
  readonly files: readonly TableFile[];
}

export interface TableFile {
  readonly name: string;
  /** Unique within its table. */
  readonly path: string;
  /** The name of the format that reads it, and what the log tells that format. */
  readonly format: string;
  readonly layout: unknown;
  /** Whether rows that were loaded under this version token are still the file's. It reads nothing. */
  isLoadedAs(version: string): boolean;
  readonly fetch: InputFile['fetch'];
}

/** An input that is a table, as the ledger stores it. */
export type SourceTable = Pick<InputFile, 'identity' | 'name' | 'location'> & Pick<TableVersion, 'id'>;

export interface FetchContext extends SourceContext {
  /** The `version` with which this identity was last loaded. Absent when the engine needs the bytes regardless. */
  readonly loadedVersion?: string;
  /** Reports a download. The engine throttles what it shows. */
  progress(bytes: number, totalBytes: number | undefined): void;
}

export type FetchResult =
  /** `version` is any cheap token that changes when the bytes do, such as an ETag. With `sha256`, other bytes fail. */
  | { readonly kind: 'ready'; readonly path: string; readonly version?: string; readonly sha256?: string }
  /** The version is still `loadedVersion`, so nothing was downloaded. */
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'unpublished' }
  /** Left out on purpose, or until it has stopped growing. */
  | { readonly kind: 'skipped' | 'deferred'; readonly reason: string };
