import { UsageError } from '@tripline/core';

/** A format whose folder keeps the files of old versions, so that only its log says which rows the table has. */
interface TableFormat {
  /** With its article. */
  readonly name: string;
  /** The subfolder that holds the log. */
  readonly log: string;
  /** What one of the names in that subfolder looks like. */
  readonly logFile: RegExp;
  readonly exportWith: string;
}

export const DELTA_LOG = '_delta_log';

/** Those that are not read. */
export const TABLE_FORMATS: readonly TableFormat[] = [
  { name: 'a Hudi', log: '.hoodie', logFile: /./, exportWith: 'Spark' },
  {
    name: 'an Iceberg',
    log: 'metadata',
    logFile: /^(v\d+|\d{5,}-.+?)(\.gz)?\.metadata\.json(\.gz)?$/,
    exportWith: 'Spark or PyIceberg',
  },
];

/** It stops the run, since a shell may have turned the table into many inputs. */
export function tableRefusal({ name, exportWith }: TableFormat, folder: string): UsageError {
  return new UsageError(
    `${folder} is ${name} table, which tripline does not read: its files also hold rows that were since updated or deleted. ` +
      `Export its current rows to Parquet with ${exportWith} and load those, or give inputs that leave the table out.`,
  );
}
