import { reportTotals } from '../../scripts/bench/boroughs/store.ts';
import { parseOptions } from '../../scripts/bench/options.ts';
import { chart } from '../../scripts/bench/report/chart.ts';
import { tables } from '../../scripts/bench/report/tables.ts';
import { mergeResults, parseResults } from '../../scripts/bench/results.ts';
import { SUITES } from '../../scripts/bench/suites/index.ts';
import { verdictOf } from '../../scripts/bench/targets.ts';

function entry(id, role, times, { peakBytes = 5e8, ...more } = {}) {
  const samples = times.map((seconds) => ({ seconds, cpuSeconds: 1, peakBytes }));
  return { id, label: id, role, run: 'first', files: 1, rows: 3e6, totals: { rows: 1 }, samples, ...more };
}

function results(suite, entries, { title = 'a month', cores = 2 } = {}) {
  const machine = { cpu: 'A CPU', cores, memoryBytes: 2 ** 33, system: 'Linux' };
  const runs = [{ startedAt: entries[0].run, command: 'pnpm bench', machine, versions: { node: '20' } }];
  return { version: 1, runs, heats: [{ suite, title, notes: [], entries }] };
}

function judge(suite, entries) {
  const targets = SUITES.find(({ name }) => name === suite).targets({ entries });
  return targets.map((target) => [target.value, verdictOf(target)]);
}

const ours = entry('tripline', 'tripline', [6, 5, 9]);
const limit = entry('limit', 'limit', [4]);

test('reports have the same totals in any order, and others when two taxis swap figures', () => {
  const taxi = (medallion, utilization) => ({ report: 'utilization', medallion, utilization });
  const flows = { report: 'flows', total: 7 };
  const totals = reportTotals([flows, taxi('A', 0.25), taxi('B', 0.5)]);
  expect(totals.rows).toBe(7);
  expect(reportTotals([taxi('B', 0.5), taxi('A', 0.25), flows])).toEqual(totals);
  expect(reportTotals([flows, taxi('A', 0.5), taxi('B', 0.25)])).not.toEqual(totals);
});

describe('targets', () => {
  test('boroughs is judged against pandas and a third of the rows, and the year is an estimate', () => {
    const entries = [ours, entry('third', 'tripline', [2], { rows: 1e6 }), entry('pandas', 'peer', [15])];
    expect(judge('boroughs', entries)).toEqual([
      [2.5, 'met'],
      [0.5, 'met'],
      [1, 'met'],
    ]);
    expect(tables(results('boroughs', entries), SUITES)).toMatch(/An estimate.* 5\.77 minutes/);
  });

  test('a load is judged by medians, against the fastest of all peers', () => {
    const peers = [
      entry('spark-pandas', 'peer', [150]),
      entry('pymongoarrow', 'peer', [30]),
      entry('pymongoarrow-clustered', 'peer', [24]),
    ];
    expect(judge('load', [ours, limit, ...peers])).toEqual([
      [1.5, 'met, short of the aim'],
      [4, 'MISSED'],
      [25, 'met'],
      [0.5, 'met'],
    ]);
  });

  test('one whose contender did not run is not met', () => {
    expect(judge('load', [ours]).map(([, verdict]) => verdict)).toEqual([
      ...Array(3).fill('not measured'),
      'met',
    ]);
  });

  test('the time allowed for many months follows their number', () => {
    const one = entry('one', 'tripline', [5]);
    const many = (files) => entry('many', 'tripline', [50], { files, peakBytes: 7e8 });
    expect(judge('months', [one, many(10)])).toEqual([
      [10, 'met'],
      [1.4, 'MISSED'],
    ]);
    expect(judge('months', [one, many(5)])[0]).toEqual([10, 'MISSED']);
  });

  test('enriched is judged against Spark and DuckDB, and its tenth month by the row', () => {
    expect(judge('enriched', [ours, entry('duckdb', 'peer', [2]), entry('spark', 'peer', [30])])).toEqual([
      [5, 'met'],
      [3, 'MISSED'],
      [0.5, 'met'],
    ]);
    const months = [entry('first', 'tripline', [5]), entry('last', 'tripline', [8], { rows: 4e6 })];
    expect(judge('enriched-months', months)[0]).toEqual([expect.closeTo(1.2), 'met']);
  });

  test('PostgreSQL is judged from gold, against one COPY', () => {
    const others = [entry('limit-lanes', 'limit', [2]), entry('whole', 'tripline', [20])];
    expect(judge('postgres', [ours, limit, ...others])).toEqual([[1.5, 'met']]);
  });

  test('a big group is judged by its time a row', () => {
    const big = entry('big', 'tripline', [60], { rows: 15e6, peakBytes: 1.2e9 });
    expect(judge('big-group', [ours, big])).toEqual([
      [1.2, 'met'],
      [expect.closeTo(2), 'MISSED'],
    ]);
  });
});

describe('saved results', () => {
  const first = results('load', [ours, limit]);

  test('merge by contender, and the table says that they did', () => {
    const later = results('load', [entry('tripline', 'tripline', [4.4], { run: 'second' })]);
    const other = results('workers', [entry('workers-1', 'tripline', [8], { run: 'third' })]);
    const merged = mergeResults([first, later, other]);
    expect(merged.heats.map(({ entries }) => entries.map(({ run }) => run))).toEqual([
      ['second', 'first'],
      ['third'],
    ]);
    expect(tables(merged, SUITES)).toMatch(/1\.10× \| +met \|[^]*several runs/);
  });

  test('are refused from another machine or in another format', () => {
    const elsewhere = results('workers', [entry('workers-1', 'tripline', [8], { run: 'second' })], {
      cores: 8,
    });
    expect(() => mergeResults([first, elsewhere])).toThrow('different machines');
    expect(parseResults(JSON.stringify(first), 'a.json')).toEqual(first);
    for (const text of ['', 'null', JSON.stringify({ ...first, version: 2 })]) {
      expect(() => parseResults(text, 'a.json')).toThrow('a.json holds no results');
    }
  });
});

test('the table has the median, the range and the rate', () => {
  const printed = tables(results('load', [ours, limit]), SUITES);
  expect(printed).toMatch(/\| tripline +\| +3 \| 6\.00 s \| 5\.00–9\.00 \| 500,000 \|.* 500 MB \|/);
  expect(printed).not.toMatch(/NaN|undefined|several runs|start-up/);
});

describe('the everyday table', () => {
  const rowsOf = (...heats) =>
    tables({ ...heats[0], heats: heats.flatMap((result) => result.heats) }, SUITES)
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .map((line) =>
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      );

  test('--suites everyday names suites that share it, and no other', () => {
    const { suites } = parseOptions(['--suites', 'everyday']);
    expect(suites).toHaveLength(9);
    expect(suites).toEqual(
      SUITES.filter(({ name, sharesTable }) => sharesTable && name.startsWith('everyday')),
    );
  });

  test('has a row for each target of every suite, with both times', () => {
    const rows = rowsOf(
      results('everyday-csv', [ours, entry('mongoimport', 'peer', [33])], { title: 'CSV' }),
      results('everyday-events', [ours, entry('limit', 'limit', [3])], { title: 'events' }),
      results('everyday-start', [ours], { title: 'start' }),
    );
    expect(rows.slice(2)).toEqual([
      ['start', '6.00 s', '1.00 s', '', '', '', '', 'at most 0.6×', 'not measured'],
      [
        'events',
        '6.00 s',
        '1.00 s',
        'limit',
        '3.00 s',
        '1.00 s',
        '2.00× the time',
        'at most 1.5×',
        '**missed**',
      ],
      ['CSV', '6.00 s', '1.00 s', 'mongoimport', '33.0 s', '1.00 s', '5.50× as fast', 'at least 5×', 'met'],
    ]);
  });

  test('judges PostgreSQL against the faster peer, and only if both ran', () => {
    const peers = [entry('adbc', 'peer', [12]), entry('duckdb-postgres', 'peer', [7.5])];
    expect(judge('everyday-postgres', [ours, ...peers])).toEqual([[1.25, 'MISSED']]);
    expect(judge('everyday-postgres', [ours, peers[0]])).toEqual([[undefined, 'not measured']]);
  });

  test("counts a lake's files, and takes the time of the most files only once they are verified", () => {
    const samples = [90, 101].map((outputFiles) => ({ seconds: 2, outputFiles }));
    const times = { one: 1, 'one-rerun': 0.5, 'many-rerun': 1.5, most: 20 };
    const entries = [
      entry('many', 'tripline', [], { samples }),
      ...Object.entries(times).map(([id, time]) => entry(id, 'tripline', [time])),
    ];
    expect(judge('everyday-files', entries)).toEqual([
      [2, 'met'],
      [101, 'MISSED'],
      [3, 'MISSED'],
      [undefined, 'not measured'],
    ]);
    expect(judge('everyday-files', [...entries, entry('most-verify', 'tripline', [1])])[3]).toEqual([
      10,
      'met',
    ]);
  });
});

describe('the chart', () => {
  test('has bars in proportion, the fastest first, and names as text', () => {
    const svg = chart(results('load', [ours, limit], { title: '<b>&.parquet' }), SUITES);
    const [limitTime, , ourTime] = [...svg.matchAll(/<rect [^>]*width="([\d.]+)"/g)].map(
      ([, width]) => +width,
    );
    expect(ourTime / limitTime).toBeCloseTo(1.5);
    expect(svg).toContain('&#60;b&#62;&#38;.parquet');
  });

  test('is left out where no charted suite ran', () => {
    expect(chart(results('workers', [ours]), SUITES)).toBeUndefined();
  });
});
