import { isDeepStrictEqual } from 'node:util';
import { TriplineError, messageOf, type BoundTable } from '@tripline/core';
import {
  type Commit,
  type LedgerEntry,
  type Replacement,
  type TableFacts,
  type TableState,
  type UnknownRows,
} from '@tripline/engine';
import { createEntry, logLines, needsCheckpoint, writeCheckpoint } from '@tripline/formats/delta/write-log';
import { arrivingLoads } from '../arriving-loads.ts';
import { FolderTable } from '../folder-table.ts';
import { MANIFEST } from '../layout.ts';
import { moveAll } from '../load-files.ts';
import type { LakeLoadWriter } from '../load-writer.ts';
import { manifestBytes, type Manifest, type Move } from '../manifest.ts';
import type { MergeTarget } from '../merge-target.ts';
import { LakeMergeWriter } from '../merge-writer.ts';
import { ownLocations } from '../own-locations.ts';
import { commitInfo, describeCommit } from './commit-info.ts';
import { countLiveRows, inspectTable } from './contents.ts';
import { deltaMergeTarget } from './merge-target.ts';
import { CommitPlanner, type PlannedCommit } from './plan-commit.ts';
import { refuseUnfinishedRenames, refuseUnkeptFeatures } from './rules.ts';
import { APP_ID, ledgerOf, logDigest, readState, withoutProposal, type DeltaState } from './state.ts';
import { changeFor, currentLayout, isFixed, nextLayout, tableColumns, type Arrival } from './table-layout.ts';

/**
 * A Delta table. A commit that changes rows is one log entry, and takes three steps:
 *
 * 1. the manifest records a proposal: the entry's version, its `txn` number, and the ledger after it;
 * 2. the entry is created, unless another writer has that version. This is the commit;
 * 3. the manifest takes on the proposal's ledger.
 *
 * Whoever finds a proposal asks the log whether it has happened. If its version is still free, the lease's holder fills
 * that with an empty entry, so that a frozen run cannot commit later.
 */
export class DeltaTable extends FolderTable {
  #state?: DeltaState;

  async readLedger(): Promise<LedgerEntry[]> {
    return ledgerOf(await this.#read());
  }

  async describe(): Promise<TableState> {
    const state = await this.#read();
    refuseUnkeptFeatures(state, this.address);
    return {
      exists: state.snapshot !== undefined,
      isEmpty: (await countLiveRows(this.storage, state)) === 0,
      isUsersOwn: isFixed(state),
      columns: isFixed(state) ? tableColumns(currentLayout(state)) : undefined,
      ownLocations: await ownLocations(this.storage, state.files.keys()),
    };
  }

  async estimateRows(): Promise<number> {
    return countLiveRows(this.storage, await this.#read());
  }

  /** Goes by the log's `txn` action, which outlives the files that tripline wrote. */
  async findUnknownRows(): Promise<UnknownRows | undefined> {
    const { snapshot, manifest, files } = await this.#read();
    const txn = snapshot?.txns.get(APP_ID)?.version ?? 0;
    if (files.size === 0 || txn <= (manifest.delta?.txn ?? 0)) return undefined;
    return {
      loadId: '',
      example: `its Delta log has the txn ${txn} of "${APP_ID}"`,
      howToRestore: `restore the newest ${MANIFEST}`,
    };
  }

  async inspect(): Promise<TableFacts> {
    return inspectTable(this.storage, await this.#read());
  }

  protected async read(): Promise<Manifest> {
    return (await this.#read()).manifest;
  }

  protected async store(commit: Commit<LakeLoadWriter>): Promise<Manifest> {
    for (;;) {
      const state = await this.#read();
      await this.leases.check(commit.epoch);
      // A change to the ledger alone, as for a file that has failed, breaks no rule of the table.
      if (commit.add.length + commit.remove.length > 0 || commit.replacement)
        refuseUnkeptFeatures(state, this.address);
      await this.#refreshMerges(commit, state);
      const plan = await new CommitPlanner(this.context, state, {
        ...commit,
        add: arrivingLoads(commit.add),
      }).plan();
      // Noted before the write, whose answer may be lost.
      for (const [id, rows] of plan.cutRows) this.cut.set(id, rows);
      if (plan.definition.length + plan.changes.length > 0) {
        if (await this.#append(commit, plan, state)) return this.read();
      } else if (await this.#write(commit.epoch, plan.after, state)) return plan.after;
    }
  }

  protected async settle(epoch: number, committed?: Manifest): Promise<Manifest> {
    if (committed && !this.#state?.stored.manifest.delta?.proposal) return committed;
    for (;;) {
      const state = await this.#read();
      const { stored, manifest, unlanded, snapshot } = state;
      await refuseUnfinishedRenames(this.storage, stored.manifest);
      if (!stored.manifest.delta?.proposal) return manifest;
      // The proposal of a run that has taken over is not this one's to end.
      await this.leases.check(epoch);
      if (unlanded?.version === (snapshot?.version ?? -1) + 1) {
        const empty = logLines([commitInfo('tripline: end an interrupted commit', {}, true)]);
        await createEntry(this.storage, unlanded.version, empty + (unlanded.creation ?? ''));
        continue;
      }
      if (unlanded) await this.#takeBack(unlanded.moves);
      if (!(await this.#write(epoch, unlanded ? withoutProposal(state, unlanded) : manifest, state)))
        continue;
      if (!unlanded) await this.#checkpoint(state);
      return this.read();
    }
  }

  protected async mergeTarget(table: BoundTable): Promise<MergeTarget> {
    return deltaMergeTarget(this.context, await this.#read(), table);
  }

  protected async refuseEarly(replaces: readonly string[], table: BoundTable): Promise<void> {
    await this.#refuseSchema(table, (id) => !replaces.includes(id), {});
  }

  protected async refuseBesideKept({ keep }: Replacement, table: BoundTable): Promise<void> {
    const kept = new Set(keep.map(({ id }) => id));
    await this.#refuseSchema(table, (id) => kept.has(id), { isReplacement: true });
  }

  async #refuseSchema(
    table: BoundTable,
    stays: (id: string) => boolean,
    mode: Pick<Arrival, 'isReplacement'>,
  ): Promise<void> {
    const state = await this.#read();
    const staying = Object.entries(state.manifest.loads).flatMap(([id, load]) => (stays(id) ? load : []));
    changeFor(table, nextLayout(state, { ...mode, tables: [table], staying }));
  }

  async #read(): Promise<DeltaState> {
    this.#state = await readState(this.storage, this.#state);
    this.manifest = this.#state.manifest;
    return this.#state;
  }

  #write(epoch: number, manifest: Manifest, { stored }: DeltaState): Promise<boolean> {
    return this.leases.writeManifest(epoch, manifestBytes(manifest), stored.version);
  }

  /** A merge depends on every row of the table, so it is worked out again after another writer's commit. */
  async #refreshMerges({ add }: Commit<LakeLoadWriter>, state: DeltaState): Promise<void> {
    for (const { writer } of add) {
      if (!(writer instanceof LakeMergeWriter) || writer.merged?.logDigest === logDigest(state)) continue;
      if ((await writer.mergeAgain()) && writer.merged?.logDigest === logDigest(state)) continue;
      throw new TriplineError(
        'another writer changed the table while this file was merged. Nothing was changed. Run again.',
      );
    }
  }

  /** Steps 1 and 2. False when another writer's commit has made the plan stale, with the staged files as they were. */
  async #append(commit: Commit<LakeLoadWriter>, plan: PlannedCommit, planned: DeltaState): Promise<boolean> {
    const { definition, changes, moves } = plan;
    const info = describeCommit(commit, plan);
    const rulesOf = ({ snapshot }: DeltaState): unknown => [snapshot?.protocol, snapshot?.metadata];
    const isBlind = info.commitInfo?.isBlindAppend === true && definition.length === 0;
    for (let state = planned; ;) {
      const { snapshot, manifest } = state;
      const version = (snapshot?.version ?? -1) + 1;
      // The clock keeps two runs from proposing the same number.
      const txn = Math.max(
        (snapshot?.txns.get(APP_ID)?.version ?? 0) + 1,
        (manifest.delta?.txn ?? 0) + 1,
        Date.now(),
      );
      const after = { ...plan.after, delta: { ...plan.after.delta, txn } };
      const proposal = { version, txn, after, moves, creation: snapshot ? undefined : logLines(definition) };
      if (
        !(await this.#write(commit.epoch, { ...manifest, delta: { ...manifest.delta, proposal } }, state))
      ) {
        if (state === planned) return false;
        break;
      }
      if (state === planned) await this.#place(moves);
      const actions = [
        info,
        ...definition,
        { txn: { appId: APP_ID, version: txn, lastUpdated: Date.now() } },
        ...changes,
      ];
      await createEntry(this.storage, version, logLines(actions));
      // The log is asked, since a write that was repeated after a lost reply finds its own entry in the way.
      state = await this.#read();
      if (state.manifest.delta?.txn === txn) return true;
      if (
        !(isBlind
          ? isDeepStrictEqual(rulesOf(state), rulesOf(planned))
          : logDigest(state) === logDigest(planned))
      )
        break;
    }
    await this.settle(commit.epoch);
    return false;
  }

  /** Files wait in a hidden folder until now, where VACUUM does not look. */
  async #place(moves: readonly Move[]): Promise<void> {
    await moveAll(this.storage, moves);
    for (const { from, to } of moves)
      if (!(await this.storage.has(to)))
        throw new TriplineError(`its staged file ${from} was deleted before the commit. Run again.`);
  }

  /** No version has listed these files. In staging they serve another attempt, or are cleared. */
  #takeBack(moves: readonly Move[]): Promise<void> {
    return moveAll(
      this.storage,
      moves.map(({ from, to }) => ({ from: to, to: from })),
    );
  }

  /** A checkpoint only saves readers time, so the commit stands without it. */
  async #checkpoint(state: DeltaState): Promise<void> {
    const { snapshot } = state;
    if (!snapshot || !needsCheckpoint(snapshot)) return;
    try {
      refuseUnkeptFeatures(state, this.address);
      await writeCheckpoint(this.storage, snapshot);
      this.#state = { ...state, snapshot: { ...snapshot, checkpointVersion: snapshot.version } };
    } catch (error) {
      this.context.signal.throwIfAborted();
      this.context.info(`The checkpoint of version ${snapshot.version} was not written. ${messageOf(error)}`);
    }
  }
}
