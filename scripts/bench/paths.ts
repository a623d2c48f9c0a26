import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The checkout. It lies two folders above both this file and its bundle. */
export const ROOT: string = fileURLToPath(new URL('../..', import.meta.url));
export const CLI: string = join(ROOT, 'dist', 'cli.js');
export const DUMP_SENDER: string = join(ROOT, '.bench', 'bin', 'send-dump.js');
export const COPY_SENDER: string = join(ROOT, '.bench', 'bin', 'send-copy.js');
export const UPSERT_PEER: string = join(ROOT, '.bench', 'bin', 'copy-and-upsert.js');
export const DUCKDB_PEER: string = join(ROOT, '.bench', 'bin', 'enriched-on-duckdb.js');
export const DUCKDB_COPY_PEER: string = join(ROOT, '.bench', 'bin', 'copy-on-duckdb.js');
export const PEER_SCRIPTS: string = join(ROOT, 'scripts', 'bench', 'peers');
