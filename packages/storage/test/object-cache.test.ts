import { existsSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ObjectCache, pruneCache } from '../src/bucket/object-cache.ts';

test('the cache drops what is a week old, and then the least lately used, but nothing that may be in use', async () => {
  const root = mkdtempSync(join(tmpdir(), 'tripline-cache-'));
  try {
    const cache = new ObjectCache(root, 'gs://b/t');
    const paths = [];
    for (const hours of [0, 0.1, 2, 3, 200]) {
      writeFileSync(join(root, 'draft'), 'abcd');
      paths.push(await cache.adopt('a.parquet', { bytes: 4, md5: String(hours) }, join(root, 'draft')));
      const used = new Date(Date.now() - hours * 3_600_000);
      utimesSync(dirname(paths.at(-1)), used, used);
    }
    for (const [maxBytes, kept] of [
      [100, 4],
      [12, 3],
      [0, 2],
    ]) {
      await pruneCache(root, maxBytes);
      expect(paths.filter((path) => existsSync(path))).toEqual(paths.slice(0, kept));
    }
  } finally {
    rmSync(root, { recursive: true });
  }
});
