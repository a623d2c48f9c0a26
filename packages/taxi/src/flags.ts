import type { FlagDeclaration } from '@tripline/sources';
import { kindFlag } from './catalog.ts';
import { parseMonths } from './host/months.ts';

/** The options of a run that the taxi pipelines declare. */
export interface TaxiFlags {
  /** `2024-01`, `2023`, `2023-01..2024-09`, or a comma list of those. Without these or `inputs`, what is new loads. */
  readonly months?: string;
  /** Whose `months`, where a pipeline takes two services: `green` in place of `yellow`, or `fhv` of `fhvhv`. */
  readonly kind?: string;
  /** The zone lookup, as CSV or Parquet. Default: `taxi_zone_lookup.*` in `dataDir`, or else TLC's. */
  readonly zones?: string;
  /** The boroughs' outlines, as GeoJSON. Default: `nyc-boroughs.geojson` in `dataDir`. */
  readonly boroughs?: string;
  /** A mirror of TLC's host: the folder that holds `trip-data/`. */
  readonly sourceUrl?: string;
}

/** @internal */
export const TAXI_FLAGS: Readonly<Record<keyof TaxiFlags, FlagDeclaration>> = {
  months: {
    describe: '2024-01, 2023, 2023-01..2024-09, or a comma list',
    shownDefault: 'what is new',
    selectsFiles: true,
    check: (months) => void parseMonths(String(months)),
  },
  kind: kindFlag([]),
  zones: {
    describe: 'The zone lookup, as CSV or Parquet',
    shownDefault: "taxi_zone_lookup.* in --data-dir, or TLC's",
  },
  boroughs: {
    describe: "The boroughs' outlines, as GeoJSON",
    shownDefault: 'nyc-boroughs.geojson in --data-dir',
  },
  sourceUrl: { describe: "A mirror of TLC's host: the folder that holds trip-data/" },
};

/** Those that name the file of a lookup. */
export const LOOKUP_FLAGS = ['zones', 'boroughs'] as const;

export type LookupFlag = (typeof LOOKUP_FLAGS)[number];
