import type { ReadableBucket } from '../bucket-inputs.ts';

/** One version of an object. */
export interface StoredObject {
  readonly name: string;
  /** Cloud Storage's generation, or S3's ETag. */
  readonly generation: string;
  /** The size and the base64 checksums are of the stored bytes. Only Cloud Storage lists checksums. */
  readonly bytes: number;
  readonly md5?: string;
  readonly crc32c?: string;
  /** The server unpacks it, because its Content-Encoding is gzip. */
  readonly isGzipped?: boolean;
  /** Identifies the conditional write that made it, if tripline wrote it so. */
  readonly writeId?: string;
}

/** What tells one object's bytes from another's. */
export type Content = Pick<StoredObject, 'bytes' | 'md5' | 'isGzipped'> & { readonly generation?: string };

export interface BucketOptions {
  readonly signal: AbortSignal;
  /** Used only to name the missing permission in an error. */
  readonly access: 'read' | 'write';
  /** Waits out an outage, for callers outside the engine. */
  readonly retry?: <T>(request: () => Promise<T>) => Promise<T>;
}

/** What inputs and lakes need from a provider's bucket. Making one reaches nothing. */
export interface Bucket extends ReadableBucket<StoredObject> {
  read(name: string): Promise<{ bytes: Buffer; generation: string } | undefined>;
  /** As `LakeStorage.replace`. */
  replace(name: string, bytes: Uint8Array | null, generation: string | undefined): Promise<boolean>;
  /** Undefined when that generation is gone. */
  readRange(object: StoredObject, start: number, end: number): Promise<Buffer | undefined>;
  upload(name: string, path: string): Promise<Content>;
  /** Returns false, and writes nothing, where the object exists. */
  uploadIfAbsent(name: string, path: string): Promise<boolean>;
  /** Copies the current generation of `from`, on the server. Undefined when there is no such object. */
  copy(from: string, to: string): Promise<{ source: Content; copy: Content } | undefined>;
  remove(name: string): Promise<unknown>;
  /** As `LakeStorage.abortUploads`. */
  abortUploads?(prefix: string): Promise<void>;
}

export type OpenBucket = (name: string, options: BucketOptions) => Bucket;
