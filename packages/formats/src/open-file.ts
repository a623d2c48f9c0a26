import {
  ColumnInference,
  TriplineError,
  normalizeName,
  repeatedText,
  type DataType,
  type InferenceHints,
  type ValueType,
} from '@tripline/core';
import type {
  ColumnNeed,
  FileOpener,
  InferredColumn,
  InputFile,
  OpenContext,
  OpenFile,
  PreparedColumn,
  PreparedFile,
} from '@tripline/engine';
import { StagingFolder } from '@tripline/storage/staging';
import { Contents } from './compression/contents.ts';
import { checkEmptyFile } from './empty-file.ts';
import type { FileTable, Format } from './format.ts';
import { inferFromRows } from './infer-rows.ts';
import type { ReadOptions } from './read-options.ts';

type Constant = readonly [name: string, value: string | null];

/** How many numbers a column, and a whole file, may remember, to find one that is spelt in two ways. */
const MAX_COLUMN_SPELLINGS = 1 << 16;
const MAX_FILE_SPELLINGS = 1 << 19;

/** The pipeline's type that is read as each type of `--type` is. */
const READ_AS: Partial<Record<DataType['kind'], ValueType>> = {
  integer: 'int64',
  float: 'double',
  decimal: 'double',
  date: 'date',
  timestamp: 'timestamp',
};

function monthInName(name: string): string | undefined {
  return /(?<!\d)((?:19|20)\d\d)[-_](0[1-9]|1[0-2])(?!\d)/.exec(name)?.slice(1).join('-');
}

/** Undefined for text that can be read in only one way. */
function inferenceFor(
  name: string,
  { as, declared }: ColumnNeed,
  hints: InferenceHints,
): ColumnInference | undefined {
  const wanted = declared ? (READ_AS[declared.kind] ?? 'string') : as;
  if (wanted === 'string' || wanted === 'boolean') return undefined;
  return new ColumnInference(name, wanted, { ...hints, isDeclared: declared !== undefined });
}

function inferConstant(
  [name, value]: Constant,
  need: ColumnNeed,
  { dateOrder }: InferenceHints,
): InferredColumn | undefined {
  const inference = inferenceFor(name, need, { dateOrder, usualDecimal: '.', isFolder: true });
  const column = repeatedText(value, 1);
  if (column.kind === 'text') inference?.add(column, 1);
  return inference && { inference, siblings: [inference] };
}

async function prepare(
  format: Format,
  table: FileTable,
  constants: readonly Constant[],
  needs: readonly ColumnNeed[],
  hints: InferenceHints,
  context: OpenContext,
): Promise<PreparedFile> {
  const own = needs.filter(({ index }) => index < table.columns.length);
  const rows = await table.select(own);
  const types = await Promise.all(
    own.map(async ({ as }, selected) => (as ? undefined : rows.typeOf?.(selected))),
  );
  const constantOf = (need: ColumnNeed): Constant => constants[need.index - table.columns.length];

  const infer: PreparedFile['infer'] = async () => {
    const maxSpellings = Math.min(MAX_COLUMN_SPELLINGS, MAX_FILE_SPELLINGS / own.length);
    const inferences = new Map<number, ColumnInference>();
    own.forEach((need, selected) => {
      const { name, kind } = table.columns[need.index];
      const isText =
        kind === 'field'
          ? need.declared
          : (kind === 'text' || kind === 'binary') && (need.declared ?? !types[selected]);
      const inference = isText && inferenceFor(name, need, { ...hints, maxSpellings });
      if (inference) inferences.set(selected, inference);
    });
    await inferFromRows(format, rows, inferences, context.signal);
    const siblings = [...inferences.values()];
    return needs.map((need) => {
      if (!own.includes(need)) return inferConstant(constantOf(need), need, hints);
      const inference = inferences.get(own.indexOf(need));
      return inference && { inference, siblings };
    });
  };

  const describe = async (need: ColumnNeed): Promise<PreparedColumn> => {
    const selected = own.indexOf(need);
    if (selected < 0) return {};
    if (need.as) return { reading: { timeZone: await rows.timeZoneOf?.(selected) } };
    if (need.declared) return { type: types[selected] };
    return {
      type: types[selected],
      shape: rows.shapeOf?.(selected),
      storedType: await rows.storedTypeOf?.(selected),
      warning: await rows.warningOf?.(selected),
    };
  };
  const prepared = await Promise.all(needs.map(describe));
  for (const { warning } of prepared) if (warning) context.warn(warning);
  return {
    groups: rows.groups,
    layout: rows.layout,
    columns: prepared,
    infer,
    rowBytes: rows.rowBytes + constants.reduce((sum, [, value]) => sum + 2 * (value?.length ?? 0), 0),
    slice(range, unread = [], settled = []) {
      const read = own.filter((need) => !unread.includes(needs.indexOf(need)));
      const slice = rows.slice(
        range,
        read.map((need) => own.indexOf(need)),
        read.map((need) => settled.at(needs.indexOf(need))?.type),
      );
      const columns = needs.map(
        (need) =>
          slice.columns[read.indexOf(need)] ?? { constant: own.includes(need) ? null : constantOf(need)[1] },
      );
      return { ...slice, columns };
    },
  };
}

/** The file's `key=value` folders, as columns. A column in the file wins over a folder of the same name. */
function folderColumns({ folders = {} }: Pick<InputFile, 'folders'>, table: FileTable): Constant[] {
  const taken = new Set(table.columns.map(({ name }) => normalizeName(name)));
  return Object.entries(folders).filter(([name]) => !taken.has(normalizeName(name)));
}

/** A writer that dies closes its pipe just as one that has finished does, so only the last row can show it. */
async function refuseCutPipe(table: FileTable, context: OpenContext): Promise<void> {
  const isCut = await table.endsInRow?.();
  if (isCut === 'maybe')
    context.warn('its last line has no line end. If the pipe was cut short, that row is incomplete.');
  if (isCut !== true) return;
  throw new TriplineError(
    'it ends in the middle of a row, so none of it was loaded. Check that the command which writes it finished. ' +
      'To load the other rows anyway, save it as a file and load that.',
  );
}

/** Opens a file of any of the formats, compressed or not. The format is told by the file's bytes, never by its name. */
export function fileOpener(formats: readonly Format[], options: ReadOptions): FileOpener {
  return async (path, file, context): Promise<OpenFile> => {
    const folder = new StagingFolder(options.stagingDir);
    try {
      const whole = await Contents.of(path);
      const contents = file.prefixBytes === undefined ? whole : whole.prefix(file.prefixBytes);
      if (contents.head.length === 0) checkEmptyFile(contents, file, context);
      const format = formats.find((candidate) =>
        file.part ? candidate.name === file.part.format : candidate.detect(contents.head),
      );
      if (!format) {
        const names = formats.map(({ name }) => name).join(', ');
        throw new TriplineError(`it is in none of the formats that can be read: ${names}. Convert it first.`);
      }
      const table = await format.open(
        contents,
        { ...options, fileName: file.name, layout: file.part?.layout },
        folder,
        context,
      );
      if (table.isEmpty) checkEmptyFile(contents, file, context);
      const isEmpty = contents.head.length === 0 || table.isEmpty === true;
      if (file.isPiped && !isEmpty) await refuseCutPipe(table, context);

      const { dateOrder, decimal } = options;
      const hints = { dateOrder, decimal, usualDecimal: table.usualDecimal, month: monthInName(file.name) };
      const withFolders = (own: FileTable): Pick<OpenFile, 'columns' | 'prepare'> => {
        const constants = isEmpty ? [] : folderColumns(file, own);
        return {
          columns: [...own.columns, ...constants.map(([name]) => ({ name, kind: 'text' }))],
          prepare: (needs) => prepare(format, own, constants, needs, hints, context),
        };
      };
      const { documents } = table;
      const origin = JSON.stringify([file.name, file.folders ?? {}]);
      return {
        ...withFolders(table),
        documents: documents && {
          findFields: (search) => documents.findFields(search),
          withFields: (names) => withFolders({ ...table, ...documents.withFields(names, origin) }),
        },
        synthetic: table.synthetic,
        isEmpty,
        guessedHeader: table.guessedHeader,
        about: {
          format: format.name,
          compression: () => [...contents.layers, ...(table.codecs?.() ?? [])],
          ownColumns: table.columns.length,
          dialect: table.dialect,
        },
        rowsBefore: table.rowsBefore,
        close: () => folder.remove(),
      };
    } catch (error) {
      await folder.remove();
      throw error;
    }
  };
}
