import { duckdb, sqlText } from './support/parquet.ts';
import { sandbox } from './support/sandbox.ts';

test('a CSV is loaded, queried and exported with no flags', async () => {
  const box = sandbox({ server: 'managed' });
  box.write('orders.csv', 'id,zip,amount\n1,02134,2.5\n2,10001,4\n');
  await box.tripline('load orders.csv');

  const answer = await box.tripline(['query', 'orders', 'select sum(amount) as total from orders']);
  expect(answer.stdout).toMatch(/^total\s+6\.5\s/);

  await box.tripline('export orders out.parquet');
  expect(await duckdb(`select * from ${sqlText(box.path('out.parquet'))} order by id`)).toEqual([
    { id: 1, zip: '02134', amount: 2.5 },
    { id: 2, zip: '10001', amount: 4 },
  ]);

  const { json } = await box.tripline('tables --json');
  expect(json).toMatchObject([{ name: 'orders', from: 'mongodb', rows: 2, files: 1 }]);
  const { stderr } = await box.tripline('verify');
  expect(stderr).toMatch(/processed_trips of the pipeline yellow.*also knows orders/s);
});
