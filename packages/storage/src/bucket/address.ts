import { UsageError } from '@tripline/core';

export interface BucketPath {
  /** In lower case. */
  readonly scheme: string;
  readonly bucket: string;
  /** An object's name, or a prefix. It is taken literally: `%`, `?` and `#` have no special meaning. */
  readonly name: string;
}

const BUCKET_NAME = /^[a-z0-9]([a-z0-9._-]{0,220}[a-z0-9])?$/;
const MAX_NAME_BYTES = 1024;
/** Leaves room for a table's own keys. */
const MAX_PREFIX_BYTES = 512;

/** `what` says where the user gave the address. A malformed address may hold a password, so errors do not repeat it. */
export function parseBucketAddress(text: string, what: string): BucketPath {
  const [, given = '', bucket = '', name = ''] = /^(\w+):\/\/([^/]*)\/?(.*)$/s.exec(text) ?? [];
  const scheme = given.toLowerCase();
  if (!BUCKET_NAME.test(bucket)) {
    throw new UsageError(
      `${what} needs a bucket's name after ${scheme}://, as in ${scheme}://my-bucket/data. ` +
        'Such a name has lower-case letters, digits, dashes, underscores and dots.',
    );
  }
  if (/[\r\n]/.test(name) || /^\.\.?$/.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES)
    throw new UsageError(`${what} names no object that ${scheme}://${bucket} could have.`);
  return { scheme, bucket, name };
}

/** A lake's root. Its `name` has no slash at either end, and is empty for a whole bucket. */
export function parseLakeAddress(text: string, flag: string): BucketPath {
  const { scheme, bucket, name } = parseBucketAddress(text, flag);
  const folders = name.split('/').filter((folder) => folder !== '');
  if (
    folders.some((folder) => /^\.\.?$|[*?\p{Cc}]/u.test(folder)) ||
    Buffer.byteLength(name) > MAX_PREFIX_BYTES
  ) {
    throw new UsageError(
      `${flag} needs a plain prefix after ${scheme}://${bucket}/: no "..", no wildcard, and at most ${MAX_PREFIX_BYTES} bytes.`,
    );
  }
  return { scheme, bucket, name: folders.join('/') };
}
