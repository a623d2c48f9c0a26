import { select, type Client } from '../connection.ts';
import type { Relation } from './relation.ts';

/** Of pages on disk, which is some 100,000 rows of 20 numbers. */
export const RANGE_DISK_BYTES: number = 16 << 20;
/** Before this version, each range would read the whole table. */
const TID_RANGE_VERSION = 140_000;

/** A table or a partition that holds rows. */
export interface Heap {
  /** Quoted, with its schema. */
  readonly sql: string;
  readonly pages: number;
  /** With its long values, which are stored apart. */
  readonly bytes: number;
  /** The planner's estimate, which is negative or 0 where it has none. */
  readonly rows: number;
  /** Whether this role reads just the same rows by asking it for ranges of `ctid`. */
  readonly isDivisible: boolean;
}

/** Some pages, of one heap or of several small ones. */
export interface PageRange {
  /** Queries from FROM on. */
  readonly sources: string[];
  bytes: number;
}

/**
 * The relation itself or its partitions, as of the snapshot, oldest first. A view has none. Children by inheritance
 * are left to the server, since extensions keep their rows outside the children's pages.
 */
export function readHeaps(client: Client, { oid }: Relation): Promise<Heap[]> {
  return select<Heap>(
    client,
    `WITH RECURSIVE tree (oid, is_secured) AS (
       SELECT oid, relrowsecurity FROM pg_class WHERE oid = $1
       UNION ALL
       SELECT c.oid, is_secured OR relrowsecurity
       FROM tree JOIN pg_inherits ON inhparent = tree.oid JOIN pg_class c ON c.oid = inhrelid)
     SELECT format('%I.%I', nspname, relname) AS sql, reltuples::float8 AS rows,
       (pg_relation_size(c.oid) / current_setting('block_size')::int)::float8 AS pages,
       (pg_relation_size(c.oid) + coalesce(pg_relation_size(nullif(reltoastrelid, 0)), 0))::float8 AS bytes,
       coalesce(amname = 'heap' AND NOT is_secured AND (c.oid = $1 OR relispartition)
         AND has_table_privilege(c.oid, 'SELECT') AND has_schema_privilege(n.oid, 'USAGE')
         AND current_setting('server_version_num')::int >= ${TID_RANGE_VERSION}
         AND NOT EXISTS (SELECT FROM pg_inherits i WHERE inhrelid = c.oid
           AND (to_jsonb(i) ->> 'inhdetachpending')::boolean), false) AS "isDivisible"
     FROM tree JOIN pg_class c USING (oid) JOIN pg_namespace n ON n.oid = relnamespace LEFT JOIN pg_am a ON a.oid = relam
     WHERE relkind NOT IN ('p', 'v') ORDER BY c.oid`,
    [oid],
  );
}

/** A heap's first and last ranges are open-ended, so no row depends on its size being exact. */
export function pageRanges(heaps: readonly Heap[]): PageRange[] {
  const ranges: PageRange[] = [];
  for (const { sql, pages, bytes } of heaps) {
    const parts = Math.max(1, Math.min(pages, Math.ceil(bytes / RANGE_DISK_BYTES)));
    const start = (part: number): string => `'(${Math.floor((pages * part) / parts)},0)'`;
    for (let part = 0; part < parts; part++) {
      const bounds = [
        ...(part > 0 ? [`ctid >= ${start(part)}`] : []),
        ...(part < parts - 1 ? [`ctid < ${start(part + 1)}`] : []),
      ];
      let range = ranges.at(-1);
      if (!range || range.bytes + bytes / parts > RANGE_DISK_BYTES)
        ranges.push((range = { sources: [], bytes: 0 }));
      range.sources.push(`FROM ONLY ${sql} WHERE ${bounds.join(' AND ') || 'true'}`);
      range.bytes += bytes / parts;
    }
  }
  return ranges;
}
