// What a Delta table's protocol and properties forbid.
import { RunStoppedError, type LakeStorage } from '@tripline/engine';
import { isEnabled, unkeptFeature } from '@tripline/formats/delta/write-protocol';
import type { Manifest } from '../manifest.ts';
import type { DeltaState } from './state.ts';

export function refuseUnkeptFeatures({ snapshot }: DeltaState, address: string): void {
  const feature = snapshot && unkeptFeature(snapshot);
  if (feature === undefined) return;
  throw new RunStoppedError(
    `${address} is a Delta table that uses ${feature}, which tripline does not support. Nothing was changed. Drop that feature, or give another --table.`,
  );
}

/** `keepsRows` is set where some rows of a removed file are written again, and a change feed would have to tell which. */
export function refuseRemoval({ snapshot }: DeltaState, address: string, keepsRows: boolean): void {
  if (snapshot && isEnabled(snapshot, 'delta.appendOnly'))
    throw new RunStoppedError(
      `${address} is append-only (delta.appendOnly), and this would remove or rewrite its rows. Nothing was changed. Unset that property, or only append.`,
    );
  if (snapshot && keepsRows && isEnabled(snapshot, 'delta.enableChangeDataFeed'))
    throw new RunStoppedError(
      `${address} has a change data feed (changeDataFeed), and tripline writes none for the files that this would rewrite. Nothing was changed. Append or replace, or unset delta.enableChangeDataFeed.`,
    );
}

/** For a plain table that another program has given a log. */
export async function refuseUnfinishedRenames(storage: LakeStorage, { moves }: Manifest): Promise<void> {
  for (const { from, to } of moves) {
    if (!from.endsWith('.staged') || !(await storage.has(from))) continue;
    throw new RunStoppedError(
      `${storage.address} was made a Delta table while a commit was unfinished, so it lacks ${to}. Move _delta_log away, run ` +
        'this again, and then convert the table.',
    );
  }
}
