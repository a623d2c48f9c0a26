import { readFile } from 'node:fs/promises';
import { UsageError } from '@tripline/core';
import type { InputFile } from '@tripline/engine';
import { liesInClutter } from '@tripline/storage/clutter';
import { ListedFolders } from '@tripline/storage/listed-folders';
import { WriterRules } from '@tripline/storage/writer-rules';
import { inputFile, withoutRivals } from '../inputs.ts';
import type { Landing } from './landing.ts';

/** Landing keeps a copy of each file, and later layers read those copies, so they cannot follow a table's log. */
export function deltaRefusal(location: string): UsageError {
  return new UsageError(
    `${location} is a Delta table, which a pipeline with layers does not read. Export its current rows to Parquet, and load those.`,
  );
}

export function droppedFile(landing: Landing, key: string, monthPrefix: string | undefined): InputFile {
  const [name, location] = [key.slice(key.lastIndexOf('/') + 1), `${landing.folder}/${key}`];
  return inputFile(
    { name, location, fetch: async () => ({ kind: 'ready', path: await landing.pathOf({ name: key }) }) },
    monthPrefix,
  );
}

function writerRules(landing: Landing): WriterRules {
  const folders = new ListedFolders();
  folders.add('', landing.keys);
  const keyAt = (location: string): string => landing.keyAt(location) ?? '';
  return new WriterRules({
    parent: (location) =>
      location === landing.folder ? undefined : location.slice(0, location.lastIndexOf('/')),
    namesIn: (folder, subfolder) => Promise.resolve(folders.namesIn(keyAt(`${folder}/${subfolder}/`))),
    readText: async (location) => readFile(await landing.pathOf({ name: keyAt(location) }), 'utf8'),
  });
}

/** The files that the user has put in landing, and that are new or changed. */
export async function droppedFiles(landing: Landing, monthPrefix: string | undefined): Promise<InputFile[]> {
  const byName = new Map(landing.files.map((file) => [file.name, file]));
  const identities = new Set(landing.files.map(({ identity }) => identity));
  const files = landing.keys.flatMap((key) => {
    const file = droppedFile(landing, key, monthPrefix);
    const known = byName.get(key);
    const isDue = known ? known.isUsers && landing.changeOf(known) : !identities.has(file.identity);
    return isDue && !liesInClutter(key) ? [file] : [];
  });
  const judged = await writerRules(landing).apply(files);
  for (const { delta } of judged) if (delta) throw deltaRefusal(delta.location);
  return withoutRivals(judged.map((file) => inputFile(file, monthPrefix)));
}
