// Finds, moves and removes the files of loads: visible, staged or retired.
import type { LakeStorage } from '@tripline/engine';
import { countRowsIn, visibleParts } from './contents.ts';
import { RETIRED, STAGING, loadsWithObjects, retiredOf, stagingOf } from './layout.ts';
import type { Manifest, Move } from './manifest.ts';

/** Whether a live load has a file left, or any other load a staged or a retired one. */
export async function hasFiles(
  storage: LakeStorage,
  { loads, moves }: Manifest,
  id: string,
): Promise<boolean> {
  if (!Object.hasOwn(loads, id))
    return (await storage.list(stagingOf(id))).length + (await storage.list(retiredOf(id))).length > 0;
  for (const { path } of loads[id].parts) {
    // In this order, since another process may be moving it.
    const staged = moves.find(({ to }) => to === path)?.from;
    if ((staged !== undefined && (await storage.has(staged))) || (await storage.has(path))) return true;
  }
  return false;
}

/** `hasFiles` for many loads, from one listing. */
export async function loadsWithFiles(
  storage: LakeStorage,
  manifest: Manifest,
  ids: readonly string[],
): Promise<Set<string>> {
  const objects = await storage.list();
  const keys = new Set(objects.map(({ key }) => key));
  const hidden = loadsWithObjects(
    objects.filter(({ key }) => key.startsWith(`${STAGING}/`) || key.startsWith(`${RETIRED}/`)),
  );
  const found = new Set<string>();
  for (const id of ids) {
    // A listing can miss a file that another process is moving.
    const isThere = Object.hasOwn(manifest.loads, id)
      ? manifest.loads[id].parts.some(({ path }) => keys.has(path)) || (await hasFiles(storage, manifest, id))
      : hidden.has(id);
    if (isThere) found.add(id);
  }
  return found;
}

/**
 * Removes what is left of dead loads, and returns how many of those rows readers once saw. A shared file stays. `opened`
 * are loads that this run has written to, whose folders may be there and empty.
 */
export async function removeFiles(
  storage: LakeStorage,
  manifest: Manifest,
  ids: readonly string[],
  opened: ReadonlySet<string>,
): Promise<number> {
  const inFolders =
    ids.length > 1
      ? loadsWithObjects([...(await storage.list(STAGING)), ...(await storage.list(RETIRED))])
      : new Set(ids);
  let rows = 0;
  for (const id of ids) {
    const visible = visibleParts(manifest, id).flatMap(({ path, offset }) =>
      offset === undefined ? path : [],
    );
    if (!opened.has(id) && visible.length === 0 && !inFolders.has(id)) continue;
    const retired = (await storage.list(retiredOf(id))).map(({ key }) => key);
    rows += await countRowsIn(storage, [...visible, ...retired]);
    for (const key of visible) await storage.remove(key);
    await storage.removeFolder(retiredOf(id));
    await storage.removeFolder(stagingOf(id));
  }
  return rows;
}

export async function moveAll(storage: LakeStorage, moves: readonly Move[]): Promise<void> {
  if (storage.moveAll) await storage.moveAll(moves);
  else for (const { from, to } of moves) await storage.move(from, to);
}
