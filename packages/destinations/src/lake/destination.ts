import type { BoundTable } from '@tripline/core';
import {
  RunStoppedError,
  type Commit,
  type KnownRows,
  type LedgerEntry,
  type Replacement,
  type TableFacts,
  type TableState,
  type UnknownRows,
} from '@tripline/engine';
import { arrivingLoads } from './arriving-loads.ts';
import { ManifestUpdate, presentLoads } from './commit.ts';
import { describeTable, estimateRows, findUnknownRows, inspectTable } from './contents.ts';
import { FolderTable } from './folder-table.ts';
import { DISCARDED } from './layout.ts';
import { moveAll } from './load-files.ts';
import type { LakeLoadWriter } from './load-writer.ts';
import { manifestBytes, readManifest, rowsByPath, type Manifest, type StoredManifest } from './manifest.ts';
import { plainMergeTarget, type MergeTarget } from './merge-target.ts';
import { ownLocations } from './own-locations.ts';
import { removeForeignFiles } from './replacement.ts';
import { mergeSchemas } from './table-schema.ts';

/**
 * A folder of Parquet files. A load commits by one write to the manifest, which lists the renames that show it, so that
 * whoever next holds the lease can finish them.
 */
export class LakeTable extends FolderTable {
  #lastRead?: StoredManifest;

  async readLedger(): Promise<LedgerEntry[]> {
    return [...(await this.read()).entries];
  }

  async describe(): Promise<TableState> {
    const manifest = await this.read();
    return {
      ...(await describeTable(this.storage, manifest)),
      ownLocations: await ownLocations(this.storage, rowsByPath(manifest).keys()),
    };
  }

  async estimateRows(): Promise<number> {
    return estimateRows(this.storage, await this.read());
  }

  findUnknownRows(known: KnownRows): Promise<UnknownRows | undefined> {
    return findUnknownRows(this.storage, known);
  }

  async inspect(): Promise<TableFacts> {
    return inspectTable(this.storage, await this.read());
  }

  protected async read(): Promise<Manifest> {
    return (await this.#read()).manifest;
  }

  protected async store(commit: Commit<LakeLoadWriter>): Promise<Manifest> {
    const { epoch } = commit;
    const add = arrivingLoads(commit.add);
    for (;;) {
      const { manifest: before, version } = await this.#read();
      await this.leases.check(epoch);
      // The next manifest forgets these.
      await this.#carryOut(before);
      const update = new ManifestUpdate(this.context, before);
      const manifest = await update.prepare({ ...commit, add });
      // Noted before the write, whose answer may be lost.
      for (const [id, rows] of update.cutRows) this.cut.set(id, rows);
      if (await this.leases.writeManifest(epoch, manifestBytes(manifest), version)) return manifest;
    }
  }

  protected async settle(epoch: number, committed?: Manifest): Promise<Manifest> {
    const manifest = committed ?? (await this.read());
    await this.#carryOut(manifest);
    if (manifest.removals) await this.#forgetRemovals(epoch);
    return manifest;
  }

  protected mergeTarget(table: BoundTable): Promise<MergeTarget> {
    return plainMergeTarget(this.context, table);
  }

  protected async refuseBesideKept({ keep }: Replacement, table: BoundTable): Promise<void> {
    const manifest = this.manifest ?? (await this.read());
    mergeSchemas(
      manifest,
      keep.flatMap((load) => manifest.loads[load.id] ?? []),
      table,
    );
  }

  protected async refuseEarly(replaces: readonly string[], table: BoundTable): Promise<void> {
    const { manifest } = await this.#read();
    const leaving = new Set(replaces);
    const staying = Object.entries(manifest.loads).flatMap(([other, load]) =>
      leaving.has(other) ? [] : load,
    );
    mergeSchemas(manifest, await presentLoads(this.storage, staying), table);
  }

  async #read(): Promise<StoredManifest> {
    const stored = (this.#lastRead = await readManifest(this.storage, this.#lastRead));
    if (stored.manifest.delta)
      throw new RunStoppedError(`Another run has just made ${this.address} a Delta table. Run again.`);
    this.manifest = stored.manifest;
    return stored;
  }

  /** Staged names are never used twice, so this is harmless for anyone to repeat, at any time. */
  async #carryOut({ moves, removals = [] }: Manifest): Promise<void> {
    await moveAll(this.storage, moves);
    await removeForeignFiles(this.storage, removals);
    if (moves.some(({ to }) => to.startsWith(`${DISCARDED}/`))) await this.storage.removeFolder(DISCARDED);
  }

  /** Once they are done, so that no later run deletes a file that has been put back. */
  async #forgetRemovals(epoch: number): Promise<void> {
    const { manifest, version } = await this.#read();
    await this.leases.writeManifest(epoch, manifestBytes({ ...manifest, removals: undefined }), version);
  }
}
