import { readFile, realpath } from 'node:fs/promises';
import { dirname, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError, codeOf, messageOf, typeOf, type Pipeline } from '@tripline/core';

/** What a user's module gets for `tripline`: the built library, which lies beside this module as the threads' entry does. */
const PUBLIC_ENTRY = new URL('index.js', import.meta.url).href;

type Built = Pick<Pipeline, 'definition' | 'declarations'>;

/** A pipeline is told by its properties, since another copy of tripline may have built it. */
export function pipelineIn(value: unknown): Built | undefined {
  const { definition, declarations = {} } = Object(value) as Partial<Built>;
  if (!definition || ![definition.columns, definition.rules, definition.fields].every(Array.isArray))
    return undefined;
  // That copy may be newer, with functions that this one lacks.
  const columns = new Map(definition.columns.map((column) => [column.name, column]));
  for (const { keeps } of definition.rules) typeOf(keeps, columns);
  for (const field of definition.fields) typeOf(field.value, columns);
  return { definition, declarations };
}

async function readModule(path: string): Promise<{ filename: string; source: string }> {
  try {
    return { filename: await realpath(path), source: await readFile(path, 'utf8') };
  } catch (error) {
    const problem = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new UsageError(`${path}: ${problem}. Give the path of a module that exports a pipeline.`);
  }
}

/** The file and line of the innermost frame that is the user's own. */
function userFrameOf(trace: string, filename: string): string | undefined {
  const ours = dirname(fileURLToPath(import.meta.url)) + sep;
  for (const line of trace.split('\n')) {
    const match =
      /^\s*(?:at (?:async )?(?:.*? \()?)?((?:file:\/\/|\/|[A-Z]:[\\/]).*?):(\d+)(?::\d+)?\)?$/.exec(line);
    if (!match) continue;
    const file = match[1].startsWith('file:') ? fileURLToPath(match[1]) : match[1];
    const isLibrary = file.startsWith(ours) || /[\\/]node_modules[\\/]/.test(file);
    if (file === filename || !isLibrary) return `${relative('.', file)}:${match[2]}`;
  }
  return undefined;
}

function moduleError(error: unknown, path: string, filename: string): UsageError {
  const { stack } = Object(error) as { stack?: unknown };
  // The loader adds the position of a syntax error, and a list of importers, to its messages.
  const [problem] = messageOf(error).split(/\s*\n(?:Require stack:| \S.*:\d+:\d+$)/);
  return new UsageError(`${userFrameOf(String(stack), filename) ?? path}: ${problem}`);
}

/** Runs a user's module, afresh each time, and returns its default export. Any failure is a `UsageError`. */
export async function importPipeline(path: string): Promise<Built> {
  const { filename, source } = await readModule(path);
  const [{ createJiti }, tripline] = await Promise.all([
    import('jiti'),
    import(PUBLIC_ENTRY) as Promise<object>,
  ]);
  // The module's `tripline` is the one that runs it, so its folder needs nothing installed.
  const jiti = createJiti(filename, { virtualModules: { tripline }, fsCache: false, moduleCache: false });
  let built: Built | undefined;
  try {
    const exported: unknown = await jiti.evalModule(source, { filename, async: true, forceTranspile: true });
    built = pipelineIn((exported as { default?: unknown } | null)?.default ?? exported);
  } catch (error) {
    throw moduleError(error, path, filename);
  }
  if (built) return built;
  throw new UsageError(
    `${path}: its default export is not a pipeline. End it with: export default pipeline('name').column(...).field(...)`,
  );
}
