import { realpath } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import type { LakeStorage } from '@tripline/engine';

/** The locations that a table's folder and these files of it have when they are listed as inputs. */
export async function ownLocations({ address }: LakeStorage, keys: Iterable<string>): Promise<Set<string>> {
  if (!isAbsolute(address)) return new Set([address, ...Array.from(keys, (key) => `${address}/${key}`)]);
  const folder = await realpath(address).catch(() => address);
  return new Set([folder, ...Array.from(keys, (key) => join(folder, key))]);
}
