import { PIPELINE_NAMES, type RunOptions, type RunResult } from '@tripline/api/internal';
import type { TableFlags } from '../command.ts';
import { shellWord } from './units.ts';

/** How the user called us, so that a command we suggest works as printed. */
function ownCommand(...words: readonly string[]): string {
  const pnpm = /^pnpm\/(\S+)/.exec(process.env.npm_config_user_agent ?? '')?.[1];
  const fromCheckout =
    process.env.npm_package_name === 'tripline' && process.env.npm_lifecycle_event === 'start';
  const program =
    fromCheckout && pnpm
      ? `npx pnpm@${pnpm} start`
      : process.env.npm_command === 'exec'
        ? 'npx tripline'
        : 'tripline';
  return [program, ...words.map(shellWord)].join(' ');
}

function flagWords(flags: Record<string, string | undefined>): string[] {
  return Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, value]));
}

/** The given address may hold a secret anywhere, so only its schema is added to `database`. */
function addressOf(database: string, to: string = database): string {
  const schema = /[?&](schema=[^&@]+)(&[^@]*)?$/.exec(to)?.[1];
  return schema ? `${database}?${schema}` : database;
}

/** Where a run's rows are, and how to open them. `pipeline` is as the user gave it, or the one that `load` made. */
export function describeAccess(
  { summary, localServer }: RunResult,
  { dataDir, to, table, lake }: TableFlags,
  pipeline: RunOptions['pipeline'],
): string[] {
  const { destination, files, tables } = summary;
  const result = tables.findLast(({ auxiliary }) => !auxiliary);
  const holdsRows =
    summary.state === 'succeeded' || files.some(({ status }) => status === 'loaded' || status === 'skipped');
  if (!holdsRows || !result || destination === undefined) return [];

  // After `load`, the table's name stands for the pipeline, unless it could be taken for one, or for a flag.
  const isLoad = typeof pipeline === 'object';
  const goesByName = isLoad && /^[^-.:][^.:]*$/.test(result.name) && !PIPELINE_NAMES.includes(result.name);
  const queryHint = (place: Record<string, string | undefined>): string => {
    const view = /^[a-z_]\w*$/i.test(result.name) ? result.name : `"${result.name.replaceAll('"', '""')}"`;
    const word = goesByName ? result.name : typeof pipeline === 'string' ? pipeline : summary.pipeline;
    const own = goesByName ? undefined : isLoad ? result.name : table;
    const flags = flagWords({ 'data-dir': dataDir, table: own, ...place });
    return `Query it with: ${ownCommand('query', word, `select count(*) from ${view}`, ...flags)}`;
  };

  const [, project, dataset, own] = /^bigquery:\/\/([^/]+)\/(\w+)\.(.+)$/s.exec(destination) ?? [];
  if (project) {
    const sql = `select count(*) from \`${project}.${dataset}.${own}\``;
    return [
      `The data is in the table ${own} of bigquery://${project}/${dataset}.`,
      `Query it with: bq query --project_id=${project} --nouse_legacy_sql ${shellWord(sql)}`,
    ];
  }

  const [, database, server, name] =
    /^((mongodb|postgres)\S*?:\/\/[^/]*\/[^.]+)\.(.+)$/s.exec(destination) ?? [];
  if (!server) {
    if (result.total === 0) return [];
    // A layered pipeline's --to may hold a password, and its lake does not need it.
    const place = result.layer && result.layer !== 'warehouse' ? { lake } : { to, lake };
    return [`The data is in ${destination}`, queryHint(place)];
  }
  // The data folder remembers the address of a table that goes by its name.
  const hint = queryHint({
    from: localServer ? (result.layer ? server : to) : goesByName ? undefined : addressOf(database, to),
    lake,
  });
  const [noun, client, which] =
    server === 'mongodb' ? ['collection', 'mongosh', []] : ['table', 'psql', [server]];
  const where = `The data is in the ${noun} ${name} of ${database}`;
  if (!localServer) return [`${where}.`, hint, `Open it with: ${client} ${shellWord(database)}`];
  return [
    `${where}, stored in ${localServer.dataPath}.`,
    hint,
    `Open it with: ${ownCommand('db', ...which, ...flagWords({ 'data-dir': dataDir }))}`,
    `and, while that runs: ${client} ${localServer.uri.replace(/\/$/, '')}/${database.slice(database.lastIndexOf('/') + 1)}`,
  ];
}
