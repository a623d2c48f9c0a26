import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

const read = (name) => readFileSync(new URL(`../../../${name}`, import.meta.url), 'utf8');

// npm builds an install from git without the lockfile, and later releases of these packages need Node 22.
test("package.json holds each of AWS's packages at the lockfile's version", () => {
  const { overrides, devDependencies } = JSON.parse(read('package.json'));
  const isAws = (name) => /^@(aws|aws-sdk|smithy)\//.test(name);
  const pinned = Object.entries({ ...overrides, ...devDependencies }).map((entry) => entry.join('@'));
  const locked = Object.keys(parse(read('pnpm-lock.yaml')).packages).filter(isAws);
  expect(locked).not.toEqual([]);
  expect(pinned.filter(isAws).sort()).toEqual(locked.sort());
});
