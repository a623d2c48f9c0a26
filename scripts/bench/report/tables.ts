import type { Entry, HeatResult, Results, Run, Sample } from '../results.ts';
import { median, peakOf, rangeOf, timeOf } from '../statistics.ts';
import type { Suite } from '../suite.ts';
import { verdictOf, type Target } from '../targets.ts';
import { count, figure, megabytes, plural, seconds } from './units.ts';

/** The first column is text, and the others are figures. */
type Columns<Row> = Readonly<Record<string, (row: Row) => string>>;

/** The rows of TLC's recent months, with some room. The targets are set for those. */
const MIN_MONTH_ROWS = 2_500_000;

const TIMES: Columns<Entry> = {
  contender: ({ label }) => label,
  runs: ({ samples }) => String(samples.length),
  median: (entry) => seconds(timeOf(entry)),
  range: (entry) => (entry.samples.length > 1 ? rangeOf(entry).map(figure).join('–') : ''),
  'rows/s': (entry) => count(entry.rows / timeOf(entry)),
  CPU: medianOf(({ cpuSeconds }) => cpuSeconds),
  'server CPU': medianOf(({ serverCpuSeconds }) => serverCpuSeconds),
  'peak memory': (entry) => megabytes(peakOf(entry)),
};

const STAGES: Columns<Entry> = {
  'time by stage': ({ label }) => label,
  read: medianOf(({ stages }) => stages?.read),
  transform: medianOf(({ stages }) => stages?.transform),
  encode: medianOf(({ stages }) => stages?.encode),
  'waiting for the destination': medianOf(({ stages }) => stages?.write),
  commit: medianOf(({ stages }) => stages?.commit),
};

const CLUSTER: Columns<Entry> = {
  'in the cluster': ({ label }) => label,
  tasks: medianOf(({ cluster }) => cluster?.tasks, count),
  'coordinator CPU': medianOf(({ cluster }) => cluster?.coordinator.cpuSeconds),
  'its memory': medianOf(({ cluster }) => cluster?.coordinator.peakBytes, megabytes),
  "workers' CPU": medianOf(({ cluster }) => cluster?.workers.cpuSeconds),
  'their memory': medianOf(({ cluster }) => cluster?.workers.peakBytes, megabytes),
  'Redis CPU': medianOf(({ cluster }) => cluster?.redis.cpuSeconds),
  'Redis commands': medianOf(({ cluster }) => cluster?.redis.commands, count),
};

const TARGETS: Columns<Target> = {
  target: ({ name }) => name,
  wanted: ({ bound, limit, aim, unit }) => `${bound} ${limit}${unit}${aim ? ` (aim ${aim}${unit})` : ''}`,
  measured: ({ value, unit }) => (value === undefined ? '' : `${figure(value)}${unit}`),
  result: verdictOf,
};

const SHARED: Columns<Target> = {
  Work: ({ name }) => name,
  Time: ({ ours }) => (ours ? TIMES.median(ours) : ''),
  CPU: ({ ours }) => cpuOf(ours),
  Beside: ({ other }) => other?.label ?? '',
  'Its time': ({ other }) => (other ? TIMES.median(other) : ''),
  'Its CPU': ({ other }) => cpuOf(other),
  Measured: ({ value, unit, bound, of = 'time' }) => {
    if (value === undefined) return '';
    if (unit === ' files') return plural(value, 'file');
    if (unit !== '×') return `${figure(value)}${unit}`;
    return `${figure(value)}× ${bound === 'at most' ? `the ${of}` : 'as fast'}`;
  },
  Target: TARGETS.wanted,
  Result: (target) => verdictOf(target).replace('MISSED', '**missed**'),
};

/** The contender's seconds, and after a plus sign the server's, if it tells. */
function cpuOf(entry: Entry | undefined): string {
  if (!entry) return '';
  const own = medianOf(({ cpuSeconds }) => cpuSeconds, figure)(entry);
  const server = medianOf(({ serverCpuSeconds }) => serverCpuSeconds, figure)(entry);
  return `${server ? `${own} + ${server}` : own} s`;
}

/** Markdown that also reads well on a terminal. */
export function tables(results: Results, suites: readonly Suite[]): string {
  const shared = suites
    .filter(({ sharesTable }) => sharesTable)
    .flatMap((suite) =>
      results.heats.filter((heat) => heat.suite === suite.name).flatMap((heat) => suite.targets(heat)),
    );
  const sections = results.heats.flatMap((heat) => {
    const suite = suites.find(({ name }) => name === heat.suite);
    if (suite?.sharesTable) return [];
    const targets = suite?.targets(heat) ?? [];
    return [
      `### ${heat.suite}: ${heat.title}`,
      table(heat.entries, TIMES),
      table(
        heat.entries.filter(({ samples }) => samples[0].stages),
        STAGES,
      ),
      table(
        heat.entries.filter(({ samples }) => samples[0].cluster),
        CLUSTER,
      ),
      table(targets, TARGETS),
      [
        ...(suite?.estimates?.(heat) ?? []),
        ...heat.notes,
        ...cautions(heat, targets, suite?.targetRows),
      ].join('\n'),
    ];
  });
  return `${[table(shared, SHARED), ...sections, ...results.runs.map(provenance)].filter(Boolean).join('\n\n')}\n`;
}

function cautions({ entries }: HeatResult, targets: readonly Target[], targetRows?: number): string[] {
  const size = targetRows ? `${count(targetRows)} rows` : 'a full month, of 3M rows or more';
  const small = targets.length > 0 && entries.some(({ rows }) => rows < (targetRows ?? MIN_MONTH_ROWS));
  const mixed = new Set(entries.map(({ run }) => run)).size > 1;
  return [
    ...(small ? [`The targets are set for ${size}. On fewer, start-up weighs more.`] : []),
    ...(mixed ? ['These contenders come from several runs, so they did not all alternate.'] : []),
  ];
}

function provenance({ startedAt, command, machine, versions }: Run): string {
  const { cpu, cores, memoryBytes, system } = machine;
  return [
    `\`${command}\`, on ${startedAt.slice(0, 10)}`,
    `${cpu}, ${cores} cores, ${Math.round(memoryBytes / 2 ** 30)} GiB, ${system}`,
    Object.entries(versions)
      .map((version) => version.join(' '))
      .join(', '),
  ]
    .map((line) => `- ${line}`)
    .join('\n');
}

function medianOf(pick: (sample: Sample) => number | undefined, format = seconds): (entry: Entry) => string {
  return ({ samples }) => {
    const values = samples.flatMap((sample) => pick(sample) ?? []);
    return values.length > 0 ? format(median(values)) : '';
  };
}

function table<Row>(rows: readonly Row[], columns: Columns<Row>): string {
  if (rows.length === 0) return '';
  const padded = Object.entries(columns).map(([title, cell], i) => {
    const cells = [title, ...rows.map((row) => cell(row).replaceAll('|', '\\|'))];
    const width = Math.max(...cells.map(({ length }) => length));
    const [head, ...body] = cells.map((text) => (i === 0 ? text.padEnd(width) : text.padStart(width)));
    return [head, (i === 0 ? '' : ':').padStart(width, '-'), ...body];
  });
  return padded[0].map((_, line) => `| ${padded.map((column) => column[line]).join(' | ')} |`).join('\n');
}
