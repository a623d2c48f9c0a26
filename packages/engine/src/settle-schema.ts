import {
  TriplineError,
  describeType,
  growSchema,
  normalizeName,
  settleColumn,
  typeFlag,
  type DataType,
  type DeclaredTypes,
  type Guess,
  type NamedType,
  type OfferedColumn,
  type Precedent,
  type ShapeLimits,
} from '@tripline/core';
import type { InferredColumn, PreparedColumn } from './format.ts';
import type { Load } from './ledger/entry.ts';
import { checkShape, shareShapedTypes } from './shaped-columns.ts';

/** What one file shows of a column that the table reads. */
export interface ColumnEvidence {
  /** Its name in the table. */
  readonly name: string;
  readonly isPassthrough: boolean;
  /** What the file's footer says of it. */
  readonly stored: PreparedColumn;
  /** The `--type` that names it. */
  readonly declaration?: DeclaredTypes[number];
  readonly text?: InferredColumn;
}

export interface TableEvidence extends ShapeLimits {
  /** The table's passthrough columns. */
  readonly held: readonly NamedType[];
  /** The loads whose readings guide the run's. */
  readonly earlier: readonly Load[];
}

type NamedPrecedent = readonly [normalizedName: string, precedent: Precedent];

interface SettledFile {
  /** How each of its columns is read. */
  readonly columns: readonly PreparedColumn[];
  /** Its passthrough columns. */
  readonly offered: readonly OfferedColumn[];
  /** The table's passthrough columns once the whole run has loaded. */
  readonly runColumns: readonly NamedType[];
  /** The names of those that the table or an earlier file has. */
  readonly expected: readonly string[];
  readonly precedents: readonly NamedPrecedent[];
  readonly warnings: readonly string[];
}

export type FileSchema = SettledFile | { readonly error: TriplineError };

/** One file's column on its way to a type. */
interface Candidate extends ColumnEvidence {
  readonly guess?: Guess;
  read: PreparedColumn;
}

const NULL: DataType = { kind: 'null' };
const TEXT: DataType = { kind: 'text' };

export function heldSchema(loads: readonly Load[]): readonly NamedType[] {
  const inOrder = loads.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  return [...new Set(inOrder.map(({ schema = '[]' }) => schema))].reduce<readonly NamedType[]>(
    (held, schema) => growSchema(held, JSON.parse(schema) as NamedType[]).schema,
    [],
  );
}

/** Gives the distinct precedents of one column, or with no name, of all. */
function indexPrecedents(all: readonly NamedPrecedent[]): (name?: string) => Precedent[] {
  const groups = new Map<string | undefined, Map<string, Precedent>>();
  for (const [name, precedent] of all) {
    for (const key of [name, undefined])
      groups.set(
        key,
        (groups.get(key) ?? new Map<string, Precedent>()).set(JSON.stringify(precedent), precedent),
      );
  }
  return (name) => [...(groups.get(name)?.values() ?? [])];
}

/** Decides each file's date orders and decimal marks. A file's own cells come first, so files may differ in them. */
function guessAll(files: readonly (readonly ColumnEvidence[])[], earlier: readonly Load[]): Candidate[][] {
  const inRun = indexPrecedents(
    files.flat().flatMap(({ name, text }): NamedPrecedent[] => {
      const precedent = text?.inference.precedent(text.siblings);
      return precedent ? [[normalizeName(name), precedent]] : [];
    }),
  );
  const recorded = new Set(earlier.map(({ readings = '[]' }) => readings));
  const inTable = indexPrecedents([...recorded].flatMap((json) => JSON.parse(json) as NamedPrecedent[]));
  const anyColumn = [...inRun(), ...inTable()];
  return files.map((columns) =>
    columns.map((column) => {
      const { name, isPassthrough, stored, declaration, text } = column;
      const precedents = { sameColumn: [inRun, inTable].map((of) => of(normalizeName(name))), anyColumn };
      const guess = text?.inference.guess(text.siblings, precedents);
      const { type, storedType, convertsFrom } = stored;
      // No spread here or in `offer`: they run for each column of each file, and a spread takes several times as long.
      const read = guess
        ? { type, storedType, convertsFrom, reading: guess.reading, warning: guess.loss }
        : stored;
      return { name, isPassthrough, stored, declaration, text, guess, read };
    }),
  );
}

const isGuessed = ({ isPassthrough, stored, declaration }: Candidate): boolean =>
  isPassthrough && !declaration && !stored.type;

function isZonedTimestamp({ declaration, stored, guess }: Candidate): boolean {
  const cells = stored.type ?? guess?.cells;
  return (
    declaration?.[1].kind === 'timestamp' && typeof cells === 'object' && 'zoned' in cells && cells.zoned
  );
}

/** A declared timestamp keeps the zone and the unit that the file, or else the table or the run, has for it. */
function declare(column: Candidate, isZonedInRun: boolean, held: DataType | undefined): PreparedColumn {
  const { stored, read, declaration = ['', NULL] } = column;
  let [, type] = declaration;
  if (type.kind === 'timestamp') {
    if (stored.type?.kind === 'timestamp') return stored;
    type = { ...type, zoned: held?.kind === 'timestamp' ? held.zoned : isZonedInRun };
  }
  return { reading: read.reading, warning: column.guess?.loss, type, convertsFrom: stored.type ?? TEXT };
}

function offer(columns: readonly Candidate[], typeOf = ({ read }: Candidate) => read.type): OfferedColumn[] {
  return columns
    .filter(({ isPassthrough }) => isPassthrough)
    .map((column) => ({
      storedType: column.read.storedType,
      name: column.name,
      type: typeOf(column) ?? NULL,
      inferred: isGuessed(column),
    }));
}

/** Throws for a column of text that the table's type cannot take, or that cannot be read until the user has decided how. */
function checkAlone(column: Candidate, stored: NamedType): void {
  const { name, guess } = column;
  if (!guess) return;
  const [{ type }] = settleColumn(name, [guess], stored.type);
  try {
    growSchema([stored], [{ name: stored.name, type, inferred: true }]);
  } catch {
    const held = describeType(stored.type);
    throw new TriplineError(
      `its column "${name}" is ${describeType(type)}, and the table's is ${held}. Neither holds the other: the file has ` +
        `${JSON.stringify(guess.sample)}. Load it into another --table, or give the table's type, as in ` +
        `${typeFlag(name, stored.type.kind === 'integer' ? held : 'TYPE')}, to reject the rows that do not fit.`,
    );
  }
}

/** One attempt at a schema for all the files. It stops at the first step that finds files which cannot take part. */
function trySchema(
  files: readonly Candidate[][],
  table: TableEvidence,
  errors: Map<Candidate[], TriplineError>,
): Map<Candidate[], Pick<SettledFile, 'runColumns' | 'expected'>> | undefined {
  const allPass = (step: (file: Candidate[]) => void): boolean => {
    const before = errors.size;
    for (const file of files) {
      try {
        step(file);
      } catch (error) {
        if (!(error instanceof TriplineError)) throw error;
        errors.set(file, error);
      }
    }
    return errors.size === before;
  };

  // Stored and declared types come first, since text can be read as any of them.
  let schema = table.held;
  const positions = new Map<Candidate, number>();
  const widths = new Map<Candidate[], number>();
  const addStored = (file: Candidate[]): void => {
    const grown = growSchema(
      schema,
      offer(file, (column) => (isGuessed(column) || column.stored.shape ? NULL : column.read.type)),
    );
    grown.sources.forEach((source, at) => source === null || positions.set(file[source], at));
    widths.set(file, schema.length);
    schema = grown.schema;
  };
  if (!allPass(addStored)) return undefined;
  const storedFor = (column: Candidate): NamedType => schema[positions.get(column) ?? -1];
  // Then come values that each have their own type, as JSON's do.
  if (files.some((file) => file.some(({ stored }) => stored.shape))) {
    if (!allPass((file) => file.forEach((column) => checkShape(column, storedFor(column), table))))
      return undefined;
    shareShapedTypes(files.flat(), storedFor, table);
    const addShaped = (file: Candidate[]): void => {
      schema = growSchema(
        schema,
        offer(file, ({ stored, read }) => (stored.shape ? read.type : NULL)),
      ).schema;
    };
    if (!allPass(addShaped)) return undefined;
  }
  if (!allPass((file) => file.filter(isGuessed).forEach((column) => checkAlone(column, storedFor(column)))))
    return undefined;

  const guessed = new Map<NamedType, Candidate[]>();
  for (const column of files.flat().filter(isGuessed)) {
    const stored = storedFor(column);
    if (!guessed.get(stored)?.push(column)) guessed.set(stored, [column]);
  }
  for (const [{ name, type }, columns] of guessed) {
    const guesses = columns.map(({ guess }): Guess => guess ?? { reading: {}, cells: 'none' });
    settleColumn(name, guesses, type).forEach((finding, i) => (columns[i].read = finding));
  }
  const addGuessed = (file: Candidate[]): void => {
    const undecided = file.find(({ guess, read }) => guess?.error && read.type?.kind !== 'text');
    if (undecided?.guess?.error) throw undecided.guess.error;
    schema = growSchema(schema, offer(file)).schema;
  };
  if (!allPass(addGuessed)) return undefined;
  const names = schema.map(({ name }) => name);
  return new Map(
    files.map((file) => [file, { runColumns: schema, expected: names.slice(0, widths.get(file)) }]),
  );
}

/**
 * Gives the files of a run one schema, from what each shows and from the table. A file that cannot share it gets an
 * error, and has no say in the others' types. File order matters only where two files store types that conflict.
 */
export function settleSchema(
  evidence: readonly (readonly ColumnEvidence[])[],
  table: TableEvidence,
): FileSchema[] {
  const { held, earlier } = table;
  const files = guessAll(evidence, earlier);
  const declared = files.flat().filter(({ declaration }) => declaration);
  const zonedInRun = new Set(declared.filter(isZonedTimestamp).map(({ name }) => normalizeName(name)));
  const heldTypes = new Map(held.toReversed().map(({ name, type }) => [normalizeName(name), type]));
  for (const column of declared) {
    const name = normalizeName(column.name);
    column.read = declare(column, zonedInRun.has(name), heldTypes.get(name));
  }

  const errors = new Map<Candidate[], TriplineError>();
  let shared: ReturnType<typeof trySchema>;
  while (!shared)
    shared = trySchema(
      files.filter((file) => !errors.has(file)),
      table,
      errors,
    );
  return files.map((file) => {
    const own = shared.get(file);
    if (!own) return { error: errors.get(file) as TriplineError };
    return {
      ...own,
      columns: file.map(({ read }) => read),
      offered: offer(file),
      precedents: file.flatMap(({ name, guess, read }): NamedPrecedent[] =>
        guess?.precedent && read.type?.kind !== 'text' ? [[normalizeName(name), guess.precedent]] : [],
      ),
      warnings: file.flatMap(({ guess, stored, read }) => ((guess ?? stored.shape) && read.warning) ?? []),
    };
  });
}
