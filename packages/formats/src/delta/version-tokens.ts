import { createHash } from 'node:crypto';
import type { AddFile } from './actions.ts';
import type { MappedField } from './layout.ts';

const FIELD_DIGEST_LENGTH = 6;

function digest(value: unknown, length: number): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, length);
}

/** A digest of each field's names, at any depth, with its id. */
function fieldDigests(fields: readonly MappedField[], parent: string): [digest: string, id: number][] {
  return fields.flatMap(({ name, physicalName, id = 0, children }) => {
    const own = digest([parent, name, physicalName], FIELD_DIGEST_LENGTH);
    return [[own, id], ...fieldDigests(children, own)];
  });
}

/**
 * Tells from the log alone whether a data file's loaded rows are still right. A file never changes, but its rows do with
 * a new deletion vector, and when a column is renamed, dropped or restored. Adding or widening one changes none.
 */
export class VersionTokens {
  readonly #tableId: string;
  readonly #fields: ReadonlyMap<string, number>;
  /** The greatest field id, and the fields' digests. */
  readonly #schema: string;
  readonly #verdicts = new Map<string, boolean>();

  constructor(tableId: string, columns: readonly MappedField[]) {
    this.#tableId = tableId;
    this.#fields = new Map(fieldDigests(columns, ''));
    this.#schema = [Math.max(0, ...this.#fields.values()), ...this.#fields.keys()].join('.');
  }

  tokenOf({ size, partitionValues, deletionVector: vector }: AddFile): string {
    const values = Object.keys(partitionValues)
      .sort()
      .map((key) => [key, partitionValues[key] ?? '']);
    return `${digest([this.#tableId, size, values, vector?.pathOrInlineDv, vector?.offset], 16)}:${this.#schema}`;
  }

  isCurrent(file: AddFile, loaded: string): boolean {
    const [content, schema = ''] = loaded.split(':');
    if (!this.#verdicts.has(schema)) this.#verdicts.set(schema, this.#hasOnlyGrown(schema));
    return this.tokenOf(file).startsWith(`${content}:`) && this.#verdicts.get(schema) === true;
  }

  #hasOnlyGrown(schema: string): boolean {
    const [maxId, ...digests] = schema.split('.');
    const before = new Set(digests);
    // A field that is back with an old id has values in old files.
    const isRestored = ([field, id]: [string, number]): boolean =>
      !before.has(field) && id > 0 && id <= Number(maxId);
    return digests.every((field) => this.#fields.has(field)) && ![...this.#fields].some(isRestored);
  }
}
