import { fstatSync } from 'node:fs';
import type { ColumnNeed, RowRange } from '@tripline/engine';
import type { ColumnMetaData, FileMetaData } from 'hyparquet';
import type { SavedSchema } from './arrow-schema.ts';
import { damaged } from './damage.ts';
import { cutDirect } from './direct/cut-column.ts';
import { cutExcerpt, type Leaf } from './excerpt.ts';
import { readFooter } from './footer.ts';
import { isPlain16Bytes, leafReadings } from './leaf-readings.ts';
import { listPages } from './pages.ts';
import { indexColumn, pandasMetadata, sequenceFrom, type PandasMetadata } from './pandas.ts';
import { SMALL_FILE_BYTES, withFile, type ReadAt } from './read-at.ts';
import { topLevelColumns, type ParquetColumn } from './schema.ts';
import type { ParquetSlice } from './slice.ts';
import { sparkCalendar } from './spark-calendar.ts';

/** What a number takes once decoded, whatever its encoding. */
const VALUE_BYTES = 8;

/** A key may have no value, which is then the empty text. */
function metadataOf(footer: FileMetaData, key: string): string | undefined {
  const found = footer.key_value_metadata?.find((pair) => pair.key === key);
  return found && (found.value ?? '');
}

// A folder's files mostly have one schema, so what was worked out for the last one is kept.
let lastSaved: { text: string; schema: Promise<SavedSchema> } | undefined;
let lastColumns: { key: string; columns: readonly ParquetColumn[] } | undefined;
/** Only the latest is kept, since a run may have thousands of files open. */
let lastSmallFile: { file: ParquetFile; bytes: Buffer } | undefined;

async function savedSchemaOf(footer: FileMetaData): Promise<SavedSchema | undefined> {
  const text = metadataOf(footer, 'ARROW:schema');
  if (text === undefined) return undefined;
  if (lastSaved?.text !== text)
    lastSaved = {
      text,
      schema: import('./arrow-schema.ts').then(({ SavedSchema }) => new SavedSchema(text)),
    };
  return lastSaved.schema;
}

function storedColumns(
  footer: FileMetaData,
  pandas: PandasMetadata,
  arrow?: SavedSchema,
): readonly ParquetColumn[] {
  const { schema, key_value_metadata: notes, created_by: writer } = footer;
  // A damaged footer may have a 64-bit number anywhere.
  const key = JSON.stringify([schema, notes, writer], (_, value: unknown) =>
    typeof value === 'bigint' ? `${value}n` : value,
  );
  if (lastColumns?.key !== key) {
    const spark = sparkCalendar((name) => metadataOf(footer, name), writer);
    lastColumns = { key, columns: topLevelColumns(schema, leafReadings({ pandas, spark, arrow })) };
  }
  return lastColumns.columns;
}

/** A Parquet file as the coordinator sees it: its footer and its page headers. It holds nothing open. */
export class ParquetFile {
  readonly columns: readonly ParquetColumn[];
  readonly groups: readonly number[];
  /** About a column that the footer describes, and that cannot be read. */
  readonly warning?: string;
  #saved?: Promise<SavedSchema | undefined>;
  readonly #path: string;
  readonly #bytes: number;
  readonly #footer: FileMetaData;
  /** The pages of the row group that is being sliced, by leaf. Groups are sliced one after another. */
  #walked = { group: -1, leaves: new Map<number, Leaf>() };

  private constructor(path: string, bytes: number, footer: FileMetaData, arrow?: SavedSchema) {
    this.#path = path;
    this.#bytes = bytes;
    this.#footer = footer;
    this.groups = footer.row_groups.map(({ num_rows }) => Number(num_rows));
    const pandas = pandasMetadata(this.metadata('pandas'));
    const stored = storedColumns(footer, pandas, arrow);
    const index = indexColumn(
      pandas,
      stored,
      this.groups.reduce((a, b) => a + b, 0),
    );
    this.columns = index.column ? [...stored, index.column] : stored;
    this.warning = index.warning;
  }

  static async open(path: string): Promise<ParquetFile> {
    const { size, footer } = withFile(path, (read, fd) => {
      const stats = fstatSync(fd);
      return { size: stats.size, footer: readFooter(read, stats.size) };
    });
    const arrow = footer.schema.some(isPlain16Bytes) ? await savedSchemaOf(footer) : undefined;
    return new ParquetFile(path, size, footer, arrow);
  }

  /** How its pages are compressed, in lower case. */
  codecs(): string[] {
    const all = this.#footer.row_groups.flatMap(({ columns }) =>
      columns.flatMap((column) => column.meta_data?.codec ?? []),
    );
    return [...new Set(all)].filter((codec) => codec !== 'UNCOMPRESSED').map((codec) => codec.toLowerCase());
  }

  metadata(key: string): string | undefined {
    return metadataOf(this.#footer, key);
  }

  /** Reading it loads the Arrow library, so ask only where it matters. */
  savedSchema(): Promise<SavedSchema | undefined> {
    return (this.#saved ??= savedSchemaOf(this.#footer));
  }

  /** Roughly what a row of these columns takes once decoded. Text counts twice, since it is encoded too. */
  rowBytes(columns: readonly number[]): number {
    const rows = this.groups.reduce((a, b) => a + b, 0);
    let total = 0;
    for (const column of columns.map((index) => this.columns[index])) {
      if (column.sequence) total += rows * VALUE_BYTES;
      for (const leaf of column.leaves) {
        const chunks = this.groups.map((_, group) => this.#chunk(group, leaf));
        const sum = (of: (chunk: ColumnMetaData) => bigint): number =>
          chunks.reduce((n, chunk) => n + Math.max(0, Number(of(chunk)) || 0), 0);
        const [values, stored] = [
          sum((chunk) => chunk.num_values),
          sum((chunk) => chunk.total_uncompressed_size),
        ];
        const isText = rows > 0 && chunks[0].type.endsWith('BYTE_ARRAY');
        // Newer writers record the decoded size of text, which is more exact than the dictionary's mean entry.
        const decoded = sum((chunk) => chunk.size_statistics?.unencoded_byte_array_data_bytes ?? 0n);
        // A nested value counts three times, since BSON gives each item of a list a name of its own.
        total +=
          values * VALUE_BYTES * (column.flat ? 1 : 3) +
          (isText ? 2 * Math.max(stored, decoded, values * this.#entryBytes(leaf, column)) : stored);
      }
    }
    return total / (rows || 1);
  }

  /** What a row group takes in the file. */
  storedBytes(group: number): number {
    const { columns } = this.#footer.row_groups[group];
    return columns.reduce((sum, _, leaf) => sum + Number(this.#chunk(group, leaf).total_compressed_size), 0);
  }

  slice(range: RowRange, needs: readonly ColumnNeed[]): ParquetSlice {
    const columns = needs.map(({ index, as }) => {
      const column = this.columns[index];
      if (column.sequence) return sequenceFrom(column.sequence, range.firstRow - 1);
      const leaves = column.leaves.map((leaf) => this.#leaf(range.group, leaf, column));
      const asText = as !== undefined;
      return (
        cutDirect(column, leaves, range, asText) ??
        cutExcerpt(column, leaves, range, { groupRows: this.groups[range.group], asText })
      );
    });
    return { format: 'parquet', path: this.#path, firstRow: range.firstRow, rows: range.rows, columns };
  }

  /**
   * The mean size of a dictionary entry. A repeated value is stored once, but takes its full length in each decoded
   * row.
   */
  #entryBytes(leaf: number, column: ParquetColumn): number {
    const { dictionary } = this.#leaf(
      this.groups.findIndex((rows) => rows > 0),
      leaf,
      column,
    ).pages;
    return dictionary ? dictionary.uncompressedBytes / (dictionary.values || 1) : 0;
  }

  #chunk(group: number, leaf: number): ColumnMetaData {
    // `readFooter` has already refused any chunk without metadata.
    return this.#footer.row_groups[group].columns[leaf].meta_data as ColumnMetaData;
  }

  #leaf(group: number, index: number, column: ParquetColumn): Leaf {
    if (this.#walked.group !== group) this.#walked = { group, leaves: new Map() };
    const known = this.#walked.leaves.get(index);
    if (known) return known;
    const chunk = this.#chunk(group, index);
    const pages = this.#read((read) => listPages(read, this.#bytes, chunk));
    if (!pages || (column.flat && Number(chunk.num_values) !== this.groups[group])) {
      throw damaged(`the pages of column "${column.name}" in row group ${group + 1} do not add up`);
    }
    this.#walked.leaves.set(index, { chunk, pages });
    return { chunk, pages };
  }

  #read<T>(use: (read: ReadAt) => T): T {
    if (this.#bytes > SMALL_FILE_BYTES) return withFile(this.#path, use);
    if (lastSmallFile?.file !== this)
      lastSmallFile = { file: this, bytes: withFile(this.#path, (read) => read(0, this.#bytes)) };
    const { bytes } = lastSmallFile;
    return use((position, length) => bytes.subarray(position, position + length));
  }
}
