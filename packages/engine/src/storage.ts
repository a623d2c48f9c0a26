export interface SmallObject {
  readonly bytes: Uint8Array;
  /** Changes with every write, even of the same bytes. */
  readonly version: string;
}

export interface ListedObject {
  readonly key: string;
  readonly bytes: number;
  /** Changes when the bytes do. Absent where the storage cannot promise that. */
  readonly version?: string;
}

export interface ObjectRanges {
  readonly byteLength: number;
  slice(start: number, end?: number): Promise<ArrayBuffer>;
}

/**
 * A folder of objects, on a disk or in a bucket. A key is a relative path with `/` in it. Every write is durable when
 * it returns, a reader sees an object whole or not at all, and nothing is created before the first write.
 */
export interface LakeStorage {
  /** For people. */
  readonly address: string;

  read(key: string): Promise<SmallObject | undefined>;
  /**
   * Writes `bytes`, or with null removes the object, only if its version is still `version` (undefined: if there is
   * none). Returns whether it did. It holds across processes, and one that is frozen midway blocks nobody.
   */
  replace(key: string, bytes: Uint8Array | null, version: string | undefined): Promise<boolean>;

  /**
   * Writes an object only if there is none, and returns whether it did. Unlike `replace`, it must hold against other
   * programs too. A storage whose `replace` does so already needs none.
   */
  create?(key: string, bytes: Uint8Array): Promise<boolean>;
  /** A local folder, perhaps not yet made, for files that will be put under `prefix` with `consume`. */
  workFolder(prefix: string): Promise<string>;
  /** Stores a local file. With `consume`, that file is the storage's to move or to delete. */
  put(key: string, path: string, options?: { readonly consume?: boolean }): Promise<void>;
  /** A local file that holds the object, only to be read, and valid until the object changes. Undefined if absent. */
  localPath(key: string): Promise<string | undefined>;
  /** Reads an object in parts. Undefined where `localPath` costs no more, or there is no object. */
  ranges?(key: string): Promise<ObjectRanges | undefined>;

  has(key: string): Promise<boolean>;
  stat(key: string): Promise<ListedObject | undefined>;
  /** The objects under a folder, at any depth, in order of key. */
  list(prefix?: string): Promise<ListedObject[]>;
  /** Overwrites `to`. Does nothing when there is no `from`, so it is harmless to repeat. */
  move(from: string, to: string): Promise<void>;
  /** As `move` for each in turn, with as little time between them as the storage allows. */
  moveAll?(moves: readonly { readonly from: string; readonly to: string }[]): Promise<void>;
  /** Folders that a move or a removal leaves empty go too. */
  remove(key: string): Promise<void>;
  /** Everything under `prefix`, even what a killed `put` left. */
  removeFolder(prefix: string): Promise<void>;
  /** Frees what killed `put`s left under `prefix`, where `list` does not show it. A `put` under way there fails as transient. */
  abortUploads?(prefix: string): Promise<void>;
}
