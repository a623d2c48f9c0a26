import type { LakeStorage, LoadArtifacts } from '@tripline/engine';
import { ARTIFACTS, artifactsOf, loadsWithObjects } from './layout.ts';

export function artifactsIn(storage: LakeStorage): LoadArtifacts {
  return {
    save: (loadId, name, path) => storage.put(`${artifactsOf(loadId)}/${name}`, path),
    fetch: (loadId, name) => storage.localPath(`${artifactsOf(loadId)}/${name}`),
    async remove(loadIds) {
      const held = loadIds.length > 1 ? loadsWithObjects(await storage.list(ARTIFACTS)) : new Set(loadIds);
      for (const id of loadIds) if (held.has(id)) await storage.removeFolder(artifactsOf(id));
    },
  };
}
