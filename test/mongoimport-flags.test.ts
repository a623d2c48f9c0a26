import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MONGOIMPORT_FLAGS, MONGOIMPORT_VALUES } from '../apps/cli/src/mongoimport-flags.ts';
import { ROOT, sandbox } from './support/sandbox.ts';

test("a command line of mongoimport's is answered flag by flag, without its password", async () => {
  const { stderr } = await sandbox().tripline(
    'load --host db1 -u ann --password hunter2 --db shop -c users --type json --jsonArray --mode upsert --upsertFields email --file a.json',
    { exit: 2 },
  );
  expect(stderr).toMatch(/--upsertFields: use --key/);
  expect(stderr).toMatch(/-c: use --table/);
  for (const flag of ['--host', '-u', '--db', '--type json', '--jsonArray', '--mode upsert', '--file'])
    expect(stderr).toContain(`  ${flag}: `);
  expect(stderr).not.toContain('hunter2');
});

test('a line with no command is answered too', async () => {
  expect((await sandbox().tripline('--drop a.json', { exit: 2 })).stderr).toMatch(
    /--drop: use --mode replace/,
  );
});

test("the manual's table has every flag that is answered", () => {
  const page = readFileSync(join(ROOT, 'docs/mongoimport.md'), 'utf8');
  const flags = [
    ...MONGOIMPORT_FLAGS.flatMap(([names]) => names.filter((name) => name.length > 1)),
    ...MONGOIMPORT_VALUES.map(([flag, [value]]) => `${flag} ${value}`),
  ];
  expect(flags.filter((flag) => !page.includes(`\`--${flag}\``))).toEqual([]);
});
