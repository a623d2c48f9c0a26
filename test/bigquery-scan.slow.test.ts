import { TestDataset, startBigQuery, withBigQuery } from './support/bigquery.ts';
import { sandbox } from './support/sandbox.ts';

withBigQuery(() =>
  test("queries and exports anyone's table in BigQuery", async () => {
    const box = sandbox({ server: 'managed' });
    const { endpoint, stop } = await startBigQuery();
    box.defer(stop);
    box.env.BIGQUERY_EMULATOR_HOST = endpoint;
    const dataset = new TestDataset(endpoint);
    await dataset.create();
    await dataset.sql(`CREATE TABLE ${dataset.path('t')} (id INT64, price NUMERIC, ratio FLOAT64, ok BOOL,
      d DATE, clock TIME, wall DATETIME, instant TIMESTAMP, word STRING, list ARRAY<INT64>, pair STRUCT<a INT64>)`);
    await dataset.sql(`INSERT INTO ${dataset.path('t')} VALUES (1, NUMERIC '-1.05', 0.1, true, DATE '1969-12-31',
      TIME '12:00:01.5', DATETIME '2024-03-10 02:30:00.000001', TIMESTAMP '2024-01-01 00:00:00.000001+00', 'é',
      [1, 2], STRUCT(3 AS a))`);
    await dataset.sql(`INSERT INTO ${dataset.path('t')} (id) VALUES (2)`);

    const from = ['--from', dataset.to];
    const { json } = await box.tripline(['query', 't', 'from t order by id', '--json', ...from]);
    expect(json[0]).toEqual({
      id: 1,
      price: -1.05,
      ratio: 0.1,
      ok: true,
      d: '1969-12-31',
      clock: '12:00:01.5',
      wall: '2024-03-10 02:30:00.000001',
      instant: '2024-01-01 00:00:00.000001Z',
      word: 'é',
      list: [1, 2],
      pair: { a: 3 },
    });
    expect(json[1]).toMatchObject({ id: 2, price: null, instant: null, word: null });
    const some = ['--select', 'instant,id', '--where', 'id = 1'];
    const { stdout } = await box.tripline(['export', 't', '-', ...some, ...from]);
    expect(stdout).toMatch(/^instant,id\s+2024-01-01.00:00:00.000001Z,1\s+$/);
  }),
);
