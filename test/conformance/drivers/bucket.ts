import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { TestBucket } from '../../support/gcs.ts';
import type { S3TestBucket } from '../../support/s3.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import type { Driver } from '../driver.ts';
import { filesUnder, lake } from './lake.ts';

/** It works as the folder's driver does, on a copy of the bucket. */
export async function openBucketLake(
  box: Sandbox,
  bucket: TestBucket | S3TestBucket,
): ReturnType<Driver['open']> {
  const copy = await lake.open(box);
  const pull = () => bucket.mirror('lake/', copy.to);
  const contents = () =>
    new Map(filesUnder(copy.to).map((path) => [`lake/${relative(copy.to, path)}`, readFileSync(path)]));
  const change = async (edit: () => Promise<void>) => {
    const before = await pull().then(contents);
    const after = await edit().then(contents);
    for (const name of before.keys()) if (!after.has(name)) await bucket.remove(name);
    for (const [name, bytes] of after) if (!before.get(name)?.equals(bytes)) await bucket.put(name, bytes);
  };
  let reading: Promise<unknown> = Promise.resolve();
  return {
    to: `${bucket.address}/lake`,
    hidesUnfinishedLoads: true,
    rows: (table) => (reading = reading.then(pull).then(() => copy.rows(table))),
    fingerprint: async () => (await bucket.list()).map(({ name, generation }) => `${name} ${generation}`),
    dropTable: (table) => change(() => copy.dropTable(table)),
    async loseLedger(table) {
      let restore;
      await change(async () => void (restore = await copy.loseLedger(table)));
      return () => change(restore);
    },
    deleteRows: (table, where) => change(() => copy.deleteRows(table, where)),
    addForeignRows: (table, vendor) => change(() => copy.addForeignRows(table, vendor)),
  };
}
