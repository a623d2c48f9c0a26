import { createReadStream } from 'node:fs';
import { TriplineError } from '@tripline/core';
import type { ColumnNeed, OpenContext } from '@tripline/engine';
import { MAX_LINE_BYTES } from '../limits.ts';
import type { StagingFolder } from '@tripline/storage/staging';
import type { FileTable, SelectedRows } from '../format.ts';
import type { ReadOptions } from '../read-options.ts';
import { peek, type Contents } from '../compression/contents.ts';
import { CHUNK_BYTES, type Bytes } from '../compression/decompress.ts';
import { describeLayout } from './describe-layout.ts';
import { endsInCharacter, endsInRow, hasLineEnd } from './cut-row.ts';
import { groupBounds, locateRows } from '../text/checkpoints.ts';
import { copiedTo, untilAborted } from '../text/streams.ts';
import { asUtf8, declaredEncoding } from '../text/encoding.ts';
import { inspectHead, type HeadOptions, type Layout } from './head.ts';
import { scanRows, settleQuoting, type RowScan } from './quoting.ts';
import { rowsEndingAt } from './row-boundary.ts';
import { LF } from './scanner.ts';
import { partsBeginDifferently } from './spark-parts.ts';
import { totalRowWarning } from './total-row.ts';

/** How much of the file to inspect. The larger size is tried when the smaller holds too few rows. */
const HEAD_SIZES = [256 << 10, MAX_LINE_BYTES * 2];
/** How much of a file's end is looked at for a row of totals. */
const TAIL_ROWS = 25;
const MAX_TAIL_BYTES = 4 << 20;
/** `tripline sample` puts this in a cell of the first row. */
const SAMPLE_TAG = /^.*\bTRIPLINE-SYNTHETIC-SAMPLE-V\d/;
const SAMPLE_TAG_BYTES = 1024;

async function headOf(bytes: Bytes, size: number): Promise<{ head: Buffer; isWhole: boolean }> {
  const peeked = await peek(bytes, size);
  await peeked.stop();
  return peeked;
}

async function inspect(
  text: () => Bytes,
  options: HeadOptions,
): Promise<{ layout: Layout; synthetic: boolean }> {
  for (const size of HEAD_SIZES) {
    const { head, isWhole } = await headOf(text(), size);
    const layout = inspectHead(head, isWhole, options);
    if (!layout) continue;
    const firstRow = head.toString('latin1', layout.firstByte, layout.firstByte + SAMPLE_TAG_BYTES);
    return { layout, synthetic: SAMPLE_TAG.test(firstRow) };
  }
  throw new TriplineError(
    `it has fewer than three rows in its first ${HEAD_SIZES[1] >> 20} MiB. Check that it is CSV.`,
  );
}

/** A file of UTF-8 text, and where its rows are. The checkpoints count bytes from `offset`. */
interface IndexedText extends RowScan {
  readonly path: string;
  readonly offset: number;
  /** The whole file, if it is small. */
  readonly held?: Buffer;
}

/** The text from a byte to where it ended when it was indexed. */
async function* textFrom({ path, offset, held, checkpoints }: IndexedText, byte: number): Bytes {
  const [start, end] = [offset + byte, offset + checkpoints[checkpoints.length - 1].byte - 1];
  if (held) yield held.subarray(start, end + 1);
  else if (start <= end) yield* createReadStream(path, { start, end, highWaterMark: CHUNK_BYTES }) as Bytes;
}

async function lastRowWarning(text: IndexedText): Promise<string | undefined> {
  const { checkpoints, layout } = text;
  const { rows } = checkpoints[checkpoints.length - 1];
  if (rows < 3) return undefined;
  const from = checkpoints.findLast((checkpoint) => checkpoint.rows <= rows - TAIL_ROWS) ?? checkpoints[0];
  if (checkpoints[checkpoints.length - 1].byte - from.byte > MAX_TAIL_BYTES) return undefined;
  const { head: tail } = await headOf(textFrom(text, from.byte), Infinity);
  return totalRowWarning(Buffer.concat([tail, Buffer.of(LF)]), from.rows === 0, layout);
}

function indexedRows(
  { path, offset, checkpoints, layout }: IndexedText,
  needs: readonly ColumnNeed[],
): SelectedRows {
  const bounds = groupBounds(checkpoints);
  const { byte, rows } = checkpoints[checkpoints.length - 1];
  return {
    groups: bounds.slice(1).map((bound, group) => bound - bounds[group]),
    layout: JSON.stringify([layout.dialect, layout.names, layout.firstByte]),
    // A row is in memory three times: as its line, as its cells, and encoded.
    rowBytes: (3 * byte) / (rows || 1) + 8 * (needs.length + 2),
    slice(range, indexes) {
      const { position, ...located } = locateRows(
        checkpoints,
        bounds[range.group] + range.offset,
        range.rows,
      );
      const columns = indexes.map((index) => ({ field: needs[index].index }));
      const { dialect, names } = layout;
      return {
        format: 'csv',
        path,
        position: position + offset,
        ...located,
        dialect,
        width: names.length,
        columns,
      };
    },
  };
}

export async function openCsv(
  contents: Contents,
  options: ReadOptions,
  folder: StagingFolder,
  context: OpenContext,
): Promise<FileTable> {
  const { head: start } = contents;
  const encoding = declaredEncoding(start, options.encoding);
  const isHeaderless =
    (options.header ?? options.headerLine) === undefined && (await partsBeginDifferently(contents));
  const { layout, synthetic } = await inspect(
    () => asUtf8(contents.read(), encoding, () => {}),
    isHeaderless ? { ...options, header: false } : options,
  );
  for (const warning of layout.warnings) context.warn(warning);

  let isLegacy = false;
  const textOf = (onLegacy: (message: string) => void): Bytes => {
    const bytes = contents.scan((used) => context.progress(used, contents.fileBytes));
    return asUtf8(untilAborted(bytes, context.signal), encoding, onLegacy);
  };

  /**
   * Indexes a UTF-8 file for tasks to read directly, with no copy. Undefined if it turns out to be in a legacy
   * encoding.
   */
  async function inPlace(): Promise<IndexedText | undefined> {
    const legacy = new AbortController();
    try {
      const text = untilAborted(
        textOf(() => legacy.abort()),
        legacy.signal,
      );
      const offset = start.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0;
      return { path: contents.path, offset, held: contents.held, ...(await scanRows(text, layout, options)) };
    } catch (error) {
      if (legacy.signal.aborted) return undefined;
      throw error;
    }
  }

  async function staged(): Promise<IndexedText> {
    const path = await folder.path('text.csv');
    const text = copiedTo(
      path,
      textOf((message) => {
        isLegacy = true;
        context.warn(message);
      }),
      folder,
    );
    return { path, offset: 0, ...(await scanRows(text, layout, options)) };
  }

  async function index(): Promise<IndexedText> {
    const isPlain = contents.layers.length === 0 && /^utf-?8$/i.test(encoding ?? 'utf-8');
    const first = (isPlain && (await inPlace())) || (await staged());
    const reread = (): Bytes => untilAborted(textFrom(first, 0), context.signal);
    const text = {
      ...first,
      ...(await settleQuoting(first, reread, options, (message) => context.warn(message))),
    };
    const warning = await lastRowWarning(text);
    if (warning) context.warn(warning);
    return text;
  }

  let indexing: Promise<IndexedText> | undefined;
  const indexed = (): Promise<IndexedText> => (indexing ??= index());

  async function select(needs: readonly ColumnNeed[]): Promise<SelectedRows> {
    return indexedRows(await indexed(), needs);
  }

  async function rowsBefore(bytes: number): Promise<number | undefined> {
    let textBytes = 0;
    try {
      for await (const chunk of asUtf8(contents.prefix(bytes).read(), encoding, () => {}))
        textBytes += chunk.length;
    } catch (error) {
      // Those bytes end in the middle of a character.
      if (error instanceof TriplineError) return undefined;
      throw error;
    }
    const text = await indexed();
    return rowsEndingAt(textBytes, text, text.layout);
  }

  async function isCut(): Promise<boolean | 'maybe'> {
    const text = await indexed();
    const { checkpoints, layout: settled } = text;
    const { byte: end } = checkpoints[checkpoints.length - 1];
    const from = checkpoints.findLast(({ byte }) => byte < end - MAX_LINE_BYTES) ?? checkpoints[0];
    const { head: tail } = await headOf(textFrom(text, from.byte), Infinity);
    const mayQuote = options.quote !== 'none';
    if (endsInRow(tail, settled.dialect, settled.names.length, mayQuote)) return true;
    if (tail.length === 0 || hasLineEnd(tail)) return false;
    return (encoding === undefined && (await endsInCharacter(contents.read()))) || 'maybe';
  }

  const columns = layout.names.map((name) => ({ name, kind: 'text' }));
  const guessedHeader = layout.isHeaderInDoubt ? layout.names : undefined;
  return {
    columns,
    synthetic,
    guessedHeader,
    usualDecimal: layout.usualDecimal,
    select,
    rowsBefore,
    endsInRow: isCut,
    dialect: async () =>
      describeLayout((await indexed()).layout, encoding ?? (isLegacy ? 'windows-1252' : 'utf-8')),
  };
}
