import { readdir, rm } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { sqlPath } from '../../../packages/analysis/src/duckdb.ts';
import { onDuckDb } from '../duckdb.ts';
import { outputOf } from '../program.ts';
import type { Bench, Store } from '../suite.ts';
import { totalsOf, type Totals } from '../totals.ts';

/**
 * The fingerprint takes in every column but the time of loading. So it tells which of two duplicates stayed, and which
 * zone went with which trip.
 */
const TRIP_TOTALS = `count(*) as rows, fsum(total_amount) as total_amount,
  fsum(trip_duration_minutes) as trip_duration_minutes,
  sum(hash(service, VendorID::int, epoch_us(pickup_datetime), epoch_us(dropoff_datetime), store_and_fwd_flag,
    passenger_count::int, RatecodeID::int, PULocationID::int, DOLocationID::int, payment_type::int, trip_type::int,
    trip_distance, fare_amount, extra, mta_tax, tip_amount, tolls_amount, improvement_surcharge, congestion_surcharge,
    airport_fee, cbd_congestion_fee, ehail_fee, total_amount, pickup_zone, dropoff_zone, pickup_date::date, source_file
  ) % 1000) as fingerprint`;

interface LakeTable {
  /** Of its folder. */
  readonly name: string;
  /** A select list that begins with `rows`. */
  readonly totals: string;
}

const ENRICHED: LakeTable = { name: 'trips_enriched.parquet', totals: TRIP_TOTALS };

/** A folder that holds one table. */
export class LakeStore implements Store {
  readonly folder: string;
  readonly table: string;
  readonly #totals: string;
  readonly #signal: AbortSignal;

  constructor({ options, signal }: Bench, table: LakeTable = ENRICHED) {
    this.folder = join(options.workDir, 'contender-lake');
    this.table = join(this.folder, table.name);
    this.#totals = table.totals;
    this.#signal = signal;
  }

  async reset(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true });
    await this.settle();
  }

  /** Or the system would write one contender's files out during the next one's turn. */
  async settle(): Promise<void> {
    await outputOf(['sync'], this.#signal);
  }

  async totals(): Promise<Totals> {
    const source = await this.source();
    if (!source) return { rows: 0 };
    return totalsOf((await onDuckDb(`select ${this.#totals} from ${source}`, this.#signal))[0]);
  }

  async dataFiles(): Promise<string[]> {
    const names = await readdir(this.table, { recursive: true }).catch(() => []);
    return names
      .filter((name) => name.endsWith('.parquet') && !name.split(sep).some((part) => /^[._]/.test(part)))
      .map((name) => join(this.table, name));
  }

  /** The table as DuckDB's FROM takes it, if it has any file. */
  async source(): Promise<string | undefined> {
    const files = (await this.dataFiles()).map((path) => sqlPath(path));
    return files.length > 0 ? `read_parquet([${files.join(', ')}], hive_partitioning = false)` : undefined;
  }

  cpuSeconds(): Promise<undefined> {
    return Promise.resolve(undefined);
  }
}
