import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const { TRIPLINE_CACHE_DIR, XDG_CACHE_HOME, CI } = process.env;
const CACHE = TRIPLINE_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'tripline');
const FOLDER = join(CACHE, 'mongo-tools-v0.0.0-20250715155915-887641268977');
const MISSING = 'mongoimport and mongoexport are not installed. Run scripts/mongo-tools.';

/** Defines the tests where the tools are installed. Elsewhere they are skipped, but in CI that fails. */
export function withMongoTools(define: () => void): void {
  if (existsSync(FOLDER)) return define();
  if (CI) throw new Error(MISSING);
  test.skip(MISSING, () => {});
}

export const mongoTool = (name: 'mongoimport' | 'mongoexport', args: string[]) =>
  promisify(execFile)(join(FOLDER, name), args);
