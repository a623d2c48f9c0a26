import type { Dialect, OpenContext, RowRange } from '@tripline/engine';
import type { StagingFolder } from '@tripline/storage/staging';
import type { Contents } from '../compression/contents.ts';
import type { Bytes } from '../compression/decompress.ts';
import type { ReadOptions } from '../read-options.ts';
import { groupBounds, locateRows } from '../text/checkpoints.ts';
import { asUtf8, declaredEncoding } from '../text/encoding.ts';
import { copiedTo, untilAborted } from '../text/streams.ts';
import { isArrayOfDocuments } from './detect.ts';
import { indexDocuments, type DocumentIndex } from './document-index.ts';
import { SliceDocuments } from './documents.ts';
import type { DocumentSpan } from './slice.ts';

const CHECKPOINTS_IN_A_SPAN = 16;

/** Bytes that are not UTF-8 reject their row, so unlike CSV's, the encoding is never guessed from them. */
function inUtf8(bytes: Bytes, encoding: string | undefined): Bytes {
  return encoding === undefined ? bytes : asUtf8(bytes, encoding, () => {});
}

/** A JSON file as UTF-8 text that tasks can read, with its documents counted and none of them looked into. */
export class JsonText {
  readonly rows: number;
  readonly bytes: number;
  /** The number of rows in each group. */
  readonly groups: readonly number[];
  readonly endsInsideRow: boolean;
  /** All that decides where its documents are. */
  readonly layout: string;
  readonly dialect: Dialect;
  readonly #contents: Contents;
  readonly #encoding?: string;
  readonly #path: string;
  readonly #index: DocumentIndex;
  readonly #bounds: readonly number[];

  /** Text that is compressed or not UTF-8 is copied to `staging`. */
  static async of(
    contents: Contents,
    options: Pick<ReadOptions, 'encoding'>,
    staging: StagingFolder,
    context: OpenContext,
  ): Promise<JsonText> {
    const declared = declaredEncoding(contents.head, options.encoding);
    const encoding = /^utf-?8$/i.test(declared ?? 'utf-8') ? undefined : declared;
    const bytes = contents.scan((used) => context.progress(used, contents.fileBytes));
    const text = inUtf8(untilAborted(bytes, context.signal), encoding);
    const copy = (contents.layers.length > 0 || encoding) && (await staging.path('text.json'));
    const framing = isArrayOfDocuments(contents.head) ? 'beforeArray' : 'sequence';
    const index = await indexDocuments(copy ? copiedTo(copy, text, staging) : text, framing);
    return new JsonText(contents, encoding, copy || contents.path, index);
  }

  private constructor(contents: Contents, encoding: string | undefined, path: string, index: DocumentIndex) {
    const { checkpoints, framing } = index;
    const bounds = groupBounds(checkpoints);
    ({ rows: this.rows, byte: this.bytes } = checkpoints[checkpoints.length - 1]);
    this.groups = bounds.slice(1).map((bound, group) => bound - bounds[group]);
    this.endsInsideRow = index.endsInsideRow;
    this.dialect = {
      encoding: encoding ?? 'utf-8',
      framing: isArrayOfDocuments(contents.head) ? 'array' : 'sequence',
    };
    this.layout = JSON.stringify(['json', framing]);
    [this.#contents, this.#encoding, this.#path, this.#index, this.#bounds] = [
      contents,
      encoding,
      path,
      index,
      bounds,
    ];
  }

  /** Where a task's rows are. */
  locate({ group, offset, rows }: Omit<RowRange, 'firstRow'>): DocumentSpan {
    return this.#span(this.#bounds[group] + offset, rows);
  }

  /** Every document, for the coordinator, in spans that stay in the processor's cache. */
  *spans(): Generator<DocumentSpan> {
    const { checkpoints } = this.#index;
    const content = this.#path === this.#contents.path ? this.#contents.held : undefined;
    for (let from = 0; from < checkpoints.length - 1; from += CHECKPOINTS_IN_A_SPAN) {
      const to = checkpoints[Math.min(from + CHECKPOINTS_IN_A_SPAN, checkpoints.length - 1)];
      yield { ...this.#span(checkpoints[from].rows, to.rows - checkpoints[from].rows), content };
    }
  }

  /** See `OpenFile`. An array cannot grow, since its first bytes end with `]`; but another array can follow it. */
  async rowsBefore(fileBytes: number): Promise<number | undefined> {
    let byte = fileBytes;
    if (this.#encoding !== undefined) {
      byte = 0;
      for await (const chunk of inUtf8(this.#contents.prefix(fileBytes).read(), this.#encoding))
        byte += chunk.length;
    }
    const { checkpoints } = this.#index;
    const next = checkpoints.findIndex((checkpoint) => checkpoint.byte > byte);
    if (next < 0) return this.rows;
    const from = checkpoints[next - 1];
    const documents = new SliceDocuments();
    documents.open(this.#span(from.rows, checkpoints[next].rows - from.rows));
    while (documents.next() && from.byte + documents.end <= byte);
    return from.byte + documents.start >= byte ? from.rows + documents.row : undefined;
  }

  #span(before: number, rows: number): DocumentSpan {
    const { checkpoints, framing, sharesLines } = this.#index;
    const span = locateRows(checkpoints, before, rows);
    return {
      ...span,
      path: this.#path,
      sharesLines,
      framing: framing === 'sequence' || span.position === 0 ? framing : 'afterItem',
    };
  }
}
