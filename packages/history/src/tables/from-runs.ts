import { basename, dirname } from 'node:path';
import type { TableSummary } from '@tripline/engine';
import { HistoryFolder, readRecord, tableRecordName, type RunRecord } from '../layout.ts';
import { keyOf, type KnownTable, type TableOrigin } from './record.ts';

type Place = Pick<TableOrigin, 'kind' | 'address' | 'where' | 'storeName'>;

const ON_SERVER = /^((mongodb|postgres)[^:]*:\/\/[^/]*)\/([^.]+)\.(.+)$/s;
const IN_BIGQUERY = /^(bigquery:\/\/[^/]+\/(\w+))\.(.+)$/s;

/** The name of a table's record leaves out the managed server's address, and no other's. */
function managedServerOf({ summary, table }: RunRecord): string | undefined {
  const [address, server] = ON_SERVER.exec(summary.destination ?? '') ?? [];
  return address && table === tableRecordName(address.replace(server, '')) ? server : undefined;
}

function placeOf({ name, destination }: TableSummary, managedServer: string | undefined): Place {
  const [, server, kind, database, rest] = ON_SERVER.exec(destination) ?? [];
  if (server) {
    const schema = rest.slice(0, -name.length - 1);
    const storeName = { database, table: name };
    if (server === managedServer)
      return { kind, address: kind, where: `local ${kind}/${database}`, storeName };
    const address = `${server}/${database}${schema && `?schema=${encodeURIComponent(schema)}`}`;
    const where = `${server.replace(/\/\/.*@/, '//')}/${database}${schema && `.${schema}`}`;
    return { kind, address, where, storeName };
  }
  const [, address, dataset] = IN_BIGQUERY.exec(destination) ?? [];
  if (address)
    return { kind: 'bigquery', address, where: address, storeName: { database: dataset, table: name } };
  const folder = destination.endsWith(`/${name}`) ? name : basename(destination);
  return {
    kind: 'lake',
    address: destination.slice(0, -folder.length - 1),
    where: destination,
    storeName: { database: 'tripline', table: folder },
  };
}

/** The tables of the runs that kept no record of them, as each one's last run left it. */
export async function tablesFromRuns(dataDir: string): Promise<Map<string, KnownTable>> {
  const history = new HistoryFolder(dataDir);
  const tables = new Map<string, KnownTable>();
  const fileNames = new Map<string, Set<string>>();
  for (const id of (await history.runIds()).reverse()) {
    const run = await readRecord<RunRecord>(history.recordOf(id));
    if (!run || run.remembersTables || !Array.isArray(run.summary?.tables)) continue;
    const { summary } = run;
    // A layer's table is in <lake>/<layer>/<dataset>/<table>.
    const bronze = summary.tables.find(({ layer }) => layer === 'bronze')?.destination;
    for (const table of summary.tables) {
      const { name, layer, auxiliary, total } = table;
      const held = summary.files.filter(
        (file) => file?.table === name && file.layer === layer && ['loaded', 'skipped'].includes(file.status),
      );
      if (held.length === 0) continue;
      const place = placeOf(table, managedServerOf(run));
      const key = keyOf(place, dataDir);
      const names = fileNames.get(key) ?? new Set();
      for (const file of held) if (file.status === 'loaded' || !fileNames.has(key)) names.add(file.name);
      fileNames.set(key, names);
      tables.set(key, {
        ...place,
        name,
        pipeline: summary.pipeline,
        isAuxiliary: auxiliary,
        isSample: place.storeName.database.endsWith('_sample_db') || undefined,
        unloadsByPipeline: layer !== undefined || table.afterDeduplication !== undefined,
        layer,
        lake: bronze && dirname(dirname(dirname(bronze))),
        rows: total,
        files: names.size,
        lastRun: summary.startedAt,
        isFromHistory: true,
      });
    }
  }
  return tables;
}
