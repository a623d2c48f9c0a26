import { openRowFilter } from '@tripline/analysis/lazy-row-filter';
import { bigquery } from '@tripline/destinations/bigquery/index';
import { lake } from '@tripline/destinations/lake/index';
import { mongodb } from '@tripline/destinations/mongodb/index';
import { postgres } from '@tripline/destinations/postgres/index';
import type { DestinationType } from '@tripline/engine';
import { csv } from '@tripline/formats/csv/index';
import { delta } from '@tripline/formats/delta/index';
import type { Format } from '@tripline/formats/format';
import { json } from '@tripline/formats/json/index';
import { parquet } from '@tripline/formats/parquet/index';
import { gcs } from '@tripline/storage/gcs/index';
import { http } from '@tripline/storage/http/index';
import { local } from '@tripline/storage/local/index';
import { s3 } from '@tripline/storage/s3/index';
import type { Storage } from '@tripline/storage/storage';

/** CSV comes last, since it takes any file that the others do not. */
export const FORMATS: readonly Format[] = [parquet, delta, json, csv];

export const STORAGES: readonly Storage[] = [local, http, gcs, s3];

/** The lake comes last, since it takes any other word as a folder. */
export const DESTINATIONS: readonly DestinationType[] = [
  mongodb,
  postgres,
  bigquery,
  lake(STORAGES, openRowFilter),
];
