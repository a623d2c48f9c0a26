import { realpath } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import type { Storage } from '@tripline/storage/storage';

/** What tripline stores for itself. Downloads are real inputs, so they are not here. */
const OWN_FILE =
  /^(mongodb\/|postgres\/|_tables\/\w{16}\.json|staging\/stage-|runs\/(tables|\d{8}T\d{9}Z-\w{6})\/|rejects\/[0-9a-f]{14}\.arrows|sample\/synthetic_|schedule\/tripline-)/;

/** Users keep their files in `./data` too. This tells tripline's own from theirs, by a path with no links in it. */
export async function ownFileTest(
  dataDir: string,
  storages: readonly Storage[],
): Promise<(path: string) => boolean> {
  const root = await realpath(dataDir).catch(() => dataDir);
  const caches = storages
    .flatMap(({ schemes, lakes }) => (lakes ? schemes : []))
    .map((scheme) => `cache/${scheme}/`);
  return (path) => {
    const within = relative(root, path).replaceAll(sep, '/');
    return OWN_FILE.test(within) || caches.some((cache) => within.startsWith(cache));
  };
}
