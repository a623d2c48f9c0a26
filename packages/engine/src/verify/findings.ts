/** How many rows are named, of the files' and of the table's. */
export const MAX_SHOWN = 10;
const MAX_UNMATCHED = 100_000;

/** A row of a file. `load` is an index among the loads, which are in the order of their commits. */
export interface FileRow {
  readonly load: number;
  readonly row: number;
}

export interface DifferingRow extends FileRow {
  /** In a merged table: the digest of the table's row with its key, and the codes of the columns that differ. */
  readonly found?: { readonly digest: number; readonly columns: readonly number[] };
  /** No row of the table has its key. */
  readonly isMissing?: boolean;
}

/** What the matching of records finds. */
export class Findings {
  equal = 0;
  differing = 0;
  undecided = 0;
  /** Rows of the table that repeat one which a file has. */
  doubled = 0;
  /** Other rows of the table that no file has: those that bear a load's id, and those that do not. */
  ownUnmatched = 0;
  foreignUnmatched = 0;
  /** The first that differ. */
  readonly rows: DifferingRow[] = [];
  /** The digests of some doubled rows, and of some of `ownUnmatched`. */
  readonly extra: { digest: number; load: number; isDoubled: boolean }[] = [];
  /** The digests of the rows that no file has, while they are few. */
  unmatched?: Set<number> = new Set();

  addDiffering(row: DifferingRow): void {
    this.differing++;
    const at = this.rows.findIndex((other) => (row.load - other.load || row.row - other.row) < 0);
    this.rows.splice(at < 0 ? this.rows.length : at, 0, row);
    if (this.rows.length > MAX_SHOWN) this.rows.pop();
  }

  addDoubled(digest: number, load: number): void {
    if (this.doubled++ < MAX_SHOWN) this.extra.push({ digest, load, isDoubled: true });
  }

  /** `load` is -1 for a row that is not known to be tripline's. */
  addUnmatched(digest: number, load: number): void {
    if (load < 0) this.foreignUnmatched++;
    else if (this.ownUnmatched++ < 2 * MAX_SHOWN) this.extra.push({ digest, load, isDoubled: false });
    if ((this.unmatched?.add(digest).size ?? 0) > MAX_UNMATCHED) this.unmatched = undefined;
  }
}
