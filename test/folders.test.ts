// Folders that other programs wrote, from the command line to a lake.
import { rmSync } from 'node:fs';
import { fixture } from './support/fixtures.ts';
import { duckdb, sqlText } from './support/parquet.ts';
import { sandbox } from './support/sandbox.ts';

const rowsOf = async (box, folder, select) =>
  (
    await duckdb(
      `SELECT ${select} FROM read_parquet(${sqlText(box.path(`${folder}/**/*.parquet`))}, union_by_name = true) ORDER BY ALL`,
    )
  ).map((row) => Object.values(row).join(' '));

test("Hive's keys become columns, Spark's attempts stay out, and an Iceberg table stops the run", async () => {
  const box = sandbox({ server: 'managed' });
  const copy = (inputs, exit = 0) =>
    box.tripline(
      ['run', 'copy', ...inputs.map((input) => fixture(`cases/${input}`)), '--to=lake', '--table=t'],
      { exit },
    );

  const { stderr } = await copy(['hive-key-with-underscore', 'iceberg-table-after-delete'], 2);
  expect(stderr).toContain('is an Iceberg table');
  expect(box.files()).toEqual([]);

  await copy(['hive-key-with-underscore', 'spark-folder-with-temporary/**/*.parquet']);
  expect(await rowsOf(box, 'lake/t', "id, coalesce(_day::VARCHAR, 'none')")).toEqual([
    '0 2024-01-01',
    '1 2024-01-02',
    '1 none',
    '2 none',
  ]);
});

test('unload takes a folder or a glob, also of files that are gone', async () => {
  const box = sandbox({ server: 'managed' });
  ['a/1.csv', 'a/deep/2.csv', 'ab/3.csv', 'ab/4.tsv', 'c/5.csv'].forEach((name, i) =>
    box.write(`in/${name}`, `n\n${i + 1}\n`),
  );
  await box.tripline('run copy in --to lake --table t');
  rmSync(box.path('in/a'), { recursive: true });
  const unload = (text, exit = 0) =>
    box.tripline(['unload', 'copy', text, '--to=lake', '--table=t', '--json'], { exit });

  const files = [box.path('in/a/1.csv'), box.path('in/a/deep/2.csv')];
  expect((await unload('in/a')).json).toMatchObject({ name: 'in/a', files, removed: 2, restored: 0 });
  expect((await unload('in/a*/*.csv')).json.removed).toBe(1);
  await unload('', 1);
  expect(await rowsOf(box, 'lake/t', 'n')).toEqual(['4', '5']);
});
