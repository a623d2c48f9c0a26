// A lake that lies in the input folder.
import { sandbox } from './support/sandbox.ts';

test.each(['parquet', 'delta'])('a %s table is not loaded into itself', async (format) => {
  const box = sandbox({ server: 'managed' });
  box.write('in/a.csv', 'id\n1\n2\n');
  const load = async (flags) => (await box.tripline(`load in --to in/lake --json ${flags}`)).json.files;
  await load(`--table t --format ${format}`);
  expect(await load('--table t')).toMatchObject([
    { status: 'skipped' },
    { status: 'skipped', reason: "its rows are the destination table's own" },
  ]);
  expect(await load('--table other')).toMatchObject([{ loaded: 2 }, { loaded: 2 }]);
});
