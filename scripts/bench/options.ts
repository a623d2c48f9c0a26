import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UsageError } from '../../packages/core/src/errors.ts';
import yargs from 'yargs';
import { CHUNK_DOCUMENTS, type Pace } from './mongodb/limit.ts';
import { ROOT } from './paths.ts';
import { PEERS, type Peer } from './peers/catalog.ts';
import type { Suite } from './suite.ts';
import { EVERYDAY } from './suites/everyday/index.ts';
import { SUITES } from './suites/index.ts';

const LAYOUTS = ['new', 'old'] as const;
export type Layout = (typeof LAYOUTS)[number];

const STORES = ['mongodb', 'postgres', 'lake'] as const;
export type StoreName = (typeof STORES)[number];

export interface Options {
  readonly files: readonly string[];
  readonly layouts: readonly Layout[];
  readonly rows: number;
  readonly suites: readonly Suite[];
  readonly repeats: number;
  readonly peers: readonly Peer[];
  readonly peerRepeats: number;
  readonly slowRepeats: number;
  readonly installOnly: boolean;
  readonly python: string;
  readonly workers: readonly number[];
  readonly pace?: Pace;
  readonly monthsDir?: string;
  readonly zones?: string;
  readonly bigFile?: string;
  readonly bigRows: number;
  readonly boroughs?: string;
  readonly foilRows: number;
  readonly fhvhvRows: number;
  readonly mergeRows: number;
  readonly eventRows: number;
  readonly csvRows: number;
  readonly exportRows: number;
  readonly smallFiles: number;
  /** The folder of a built checkout, or a git revision. */
  readonly baseline: string;
  readonly stores: readonly StoreName[];
  readonly mongoimport: string;
  readonly mongoexport: string;
  readonly to?: string;
  readonly offline: boolean;
  readonly workDir: string;
  /** For contenders' own files. Emptied before each turn. */
  readonly scratch: string;
  /** The results' path, without an extension. */
  readonly out?: string;
  /** Whether `files` are saved results, to be reported and not measured. */
  readonly report: boolean;
}

function text(describe: string): { type: 'string'; describe: string } {
  return { type: 'string', describe };
}

export function parseOptions(args: readonly string[]): Options {
  const flags = yargs(args)
    .scriptName('pnpm bench')
    .usage(
      '$0 [file...]\n$0 --report results.json...\n$0 libraries file.parquet\n\nThe method is in docs/benchmarks.md.',
    )
    .parserConfiguration({ 'duplicate-arguments-array': false, 'parse-positional-numbers': false })
    .options({
      suites: {
        ...text(`all, everyday, or some of ${SUITES.map(({ name }) => name).join(',')}`),
        default: 'load,workers',
      },
      layouts: { ...text('Of generated months'), default: LAYOUTS.join() },
      rows: { ...text('In a generated month'), default: '3000000' },
      repeats: { ...text('Turns for each contender'), default: '5' },
      peers: text(`Install and run all peers, or some of ${PEERS.map(({ id }) => id).join(',')}`),
      'peer-repeats': text('Turns for each peer, if not --repeats'),
      'slow-repeats': { ...text('Turns for Spark with toPandas'), default: '1' },
      'install-only': { type: 'boolean', describe: 'Install the peers, and measure nothing' },
      python: { ...text("Makes the peers' venv"), default: 'python3' },
      workers: { ...text('The sweep'), default: '1,2,4,8' },
      pace: text("The limit's DOCUMENTS,CONNECTIONS[,apart], in place of a search"),
      'months-dir': text('A folder of months for the months suites'),
      zones: text('A zone lookup as CSV, for enriched and postgres'),
      'big-file': text('A file for the big-group suite'),
      'big-rows': { ...text('In a generated big group'), default: '16000000' },
      boroughs: text("The boroughs' outlines as GeoJSON, for the boroughs suite"),
      'foil-rows': { ...text('For the boroughs suite'), default: '15000000' },
      'fhvhv-rows': { ...text('For the fhvhv suite'), default: '20000000' },
      'merge-rows': {
        ...text('For the merge suite; merge-memory has ten times as many'),
        default: '1000000',
      },
      'event-rows': { ...text('For json and the everyday suites'), default: '1000000' },
      'csv-rows': { ...text('For everyday-csv'), default: '1000000' },
      'export-rows': { ...text('For export, which also exports ten times as many'), default: '1000000' },
      'small-files': { ...text('For everyday-files, which also loads ten times as many'), default: '1000' },
      baseline: {
        ...text('For everyday-start: a built checkout, or a git revision to build'),
        default: '01fd3d7',
      },
      stores: {
        ...text('For export, the merge suites, everyday-files and everyday-start'),
        default: STORES.join(),
      },
      mongoimport: { ...text('The program, for merge, json and everyday-csv'), default: 'mongoimport' },
      mongoexport: { ...text('The program, for export'), default: 'mongoexport' },
      to: text('A MongoDB of your own (or BENCH_TO)'),
      'work-dir': text('Inputs, server, peers and results (or BENCH_WORK_DIR; default .bench)'),
      out: text('Write OUT.json, OUT.md and OUT.svg'),
      report: { type: 'boolean', describe: 'Merge saved results into one table and chart' },
    })
    .strictOptions()
    .version(false)
    .wrap(110)
    .fail((message) => {
      throw new UsageError(`${message}. See pnpm bench --help.`);
    })
    .parseSync();

  // pnpm runs scripts in the checkout, wherever it was called.
  const pathOf = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
  const optionalPath = (path: string | undefined): string | undefined => (path ? pathOf(path) : undefined);
  const programOf = (name: string): string => (name.includes('/') ? pathOf(name) : name);
  const workDir = optionalPath(flags.workDir ?? process.env.BENCH_WORK_DIR) ?? join(ROOT, '.bench');
  const peers = flags.peers ?? (flags.installOnly ? 'all' : undefined);
  if (flags.report && flags._.length === 0) throw new UsageError('--report needs one or more result files.');
  return {
    files: flags._.map((file) => pathOf(String(file))),
    layouts: choose('layouts', flags.layouts, LAYOUTS, (layout) => layout),
    rows: whole('rows', flags.rows),
    suites: choose('suites', withEveryday(flags.suites), SUITES, ({ name }) => name),
    repeats: whole('repeats', flags.repeats),
    peers: peers === undefined ? [] : choose('peers', peers, PEERS, ({ id }) => id),
    peerRepeats: whole('peer-repeats', flags.peerRepeats ?? flags.repeats),
    slowRepeats: whole('slow-repeats', flags.slowRepeats),
    installOnly: flags.installOnly ?? false,
    python: flags.python,
    workers: [...new Set(flags.workers.split(',').map((size) => whole('workers', size)))],
    pace: flags.pace === undefined ? undefined : parsePace(flags.pace),
    monthsDir: optionalPath(flags.monthsDir),
    zones: optionalPath(flags.zones),
    bigFile: optionalPath(flags.bigFile),
    bigRows: whole('big-rows', flags.bigRows),
    boroughs: optionalPath(flags.boroughs),
    foilRows: whole('foil-rows', flags.foilRows),
    fhvhvRows: whole('fhvhv-rows', flags.fhvhvRows),
    mergeRows: whole('merge-rows', flags.mergeRows),
    eventRows: whole('event-rows', flags.eventRows),
    csvRows: whole('csv-rows', flags.csvRows),
    exportRows: whole('export-rows', flags.exportRows),
    smallFiles: whole('small-files', flags.smallFiles),
    baseline: existsSync(pathOf(flags.baseline)) ? pathOf(flags.baseline) : flags.baseline,
    stores: choose('stores', flags.stores, STORES, (store) => store),
    mongoimport: programOf(flags.mongoimport),
    mongoexport: programOf(flags.mongoexport),
    to: flags.to ?? process.env.BENCH_TO,
    offline: /^(1|true)$/i.test(process.env.TRIPLINE_OFFLINE ?? ''),
    workDir,
    scratch: join(workDir, 'contender-scratch'),
    out: optionalPath(flags.out)?.replace(/\.(json|md|svg)$/, ''),
    report: flags.report ?? false,
  };
}

/** `everyday` stands for all the suites of its table. */
function withEveryday(list: string): string {
  const everyday = EVERYDAY.map(({ name }) => name);
  return list
    .split(',')
    .flatMap((name) => (name === 'everyday' ? everyday : name))
    .join();
}

function whole(flag: string, value: string): number {
  if (!/^[1-9]\d{0,9}$/.test(value))
    throw new UsageError(`--${flag} takes a whole number above 0, not "${value}".`);
  return Number(value);
}

function choose<T>(flag: string, list: string, choices: readonly T[], nameOf: (choice: T) => string): T[] {
  if (list === '' || list === 'all') return [...choices];
  return [...new Set(list.split(','))].map((name) => {
    const chosen = choices.find((choice) => nameOf(choice) === name);
    if (chosen !== undefined) return chosen;
    throw new UsageError(`--${flag} takes all, or some of ${choices.map(nameOf).join(',')}, not "${name}".`);
  });
}

function parsePace(pace: string): Pace {
  const [, documents, lanes, apart] = /^([1-9]\d*),([1-9]\d?)(,apart)?$/.exec(pace) ?? [];
  const chunks = Number(documents) / CHUNK_DOCUMENTS;
  if (!Number.isInteger(chunks) || chunks > 100) {
    throw new UsageError('--pace takes whole thousands of documents, up to 100000, and connections: 8000,4.');
  }
  return { chunks, lanes: Number(lanes), apart: apart !== undefined };
}
