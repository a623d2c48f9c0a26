import { isDeepStrictEqual } from 'node:util';
import { RunStoppedError } from '@tripline/engine';
import type { Action, AddFile } from '@tripline/formats/delta/actions';
import { partsOf, type ArrivingLoad, type CommitContext, type TableChange } from '../commit.ts';
import { withEntries, type DataFile, type LoadFiles, type Manifest, type Move } from '../manifest.ts';
import { piecesOf } from '../shared-files.ts';
import { lackedAfter } from '../table-schema.ts';
import { DataFileStage } from './data-files.ts';
import { definitionActions } from './definition.ts';
import { FileChanges } from './file-changes.ts';
import { changeByName, openLive } from './open-files.ts';
import { refuseRemoval } from './rules.ts';
import { rewrittenLoads, type DeltaState } from './state.ts';
import { changeFor, currentLayout, isFixed, nextLayout, type Layout } from './table-layout.ts';

export interface PlannedCommit {
  readonly after: Manifest;
  /** Those that make the table, or change its schema. */
  readonly definition: readonly Action[];
  /** The files that come and go. With none, and no `definition`, the log needs no entry. */
  readonly changes: readonly Action[];
  readonly moves: readonly Move[];
  /** How many rows each leaving load had. */
  readonly cutRows: ReadonlyMap<string, number>;
}

/** Works out one log entry and the manifest after it, and stages every file that it needs. No reader sees any of it. */
export class CommitPlanner {
  readonly #context: CommitContext;
  readonly #state: DeltaState;
  readonly #change: TableChange;
  readonly #loads: Map<string, LoadFiles>;
  readonly #files: FileChanges;
  readonly #cutRows = new Map<string, number>();
  /** The shared files that lose rows, each with a load under which to stage what remains of it. */
  readonly #shrinking = new Map<string, string>();

  constructor(context: CommitContext, state: DeltaState, change: TableChange) {
    this.#context = context;
    this.#state = state;
    this.#change = change;
    this.#files = new FileChanges(context.storage, state.files);
    this.#loads = new Map(Object.entries(state.manifest.loads));
  }

  async plan(): Promise<PlannedCommit> {
    const [state, { add, replacement }] = [this.#state, this.#change];
    const { manifest, files } = state;
    const entries = withEntries(manifest, this.#change.entries);
    this.#dropLeaving(new Set(entries.flatMap(({ loads }) => loads.map(({ id }) => id))));
    const tables = add.filter((load) => load.files.length > 0).map(({ table }) => table);
    const held = currentLayout(state, tables.at(0));
    const layout = nextLayout(state, {
      tables,
      staying: [...this.#loads.values()],
      isReplacement: replacement !== undefined,
    });
    const replaced = add.flatMap(({ merged }) => merged?.rewritten?.replaces ?? []);
    for (const path of replaced) this.#files.removed.add(path);

    // A file may lack a column, so only one that goes, or changes its type, has the files written again.
    const isRetyped = held.columns.some(
      (column) => !layout.columns.some((other) => isDeepStrictEqual(other, column)),
    );
    const due = [...files].filter(
      ([path]) => !this.#files.removed.has(path) && (isRetyped || this.#shrinking.has(path)),
    );
    if (this.#files.removed.size + due.length > 0)
      refuseRemoval(state, this.#context.storage.address, replaced.length + due.length > 0);
    if (isRetyped && due.length > 0) {
      const count = due.length === 1 ? 'its earlier file' : `its ${due.length} earlier files`;
      this.#context.info(
        `${add.at(0)?.filename ?? '--mode replace'}: it changes the table's columns. Rewriting ${count} to match.`,
      );
    }
    const sharers = this.#partsByPath();
    for (const [path, file] of due) await this.#rewrite(path, file, sharers.get(path) ?? [], held, layout);
    const newNames = layout.columns
      .map(({ name }) => name)
      .filter((name) => !held.columns.some((column) => column.name === name));
    for (const [id, { parts, lacks }] of this.#loads)
      this.#loads.set(id, { parts, lacks: [...lacks, ...newNames] });
    if (add.some(({ merged }) => merged)) this.#forgetMergedFiles();
    for (const load of add) await this.#admit(load, layout);

    const definition = definitionActions(state, held, layout);
    const madeId = state.snapshot ? manifest.delta?.madeId : definition.at(-1)?.metaData?.id;
    const schema =
      isFixed(state) || definition.length + tables.length === 0
        ? manifest
        : { columns: this.#givenColumns(layout, tables), partitioned: layout.monthColumns.length > 0 };
    const after = {
      entries,
      loads: Object.fromEntries(this.#loads),
      columns: schema.columns,
      partitioned: schema.partitioned,
      moves: [],
      delta: { ...manifest.delta, madeId },
    };
    return {
      after,
      definition,
      changes: this.#files.actions(),
      moves: this.#files.moves,
      cutRows: this.#cutRows,
    };
  }

  /** A column that only another writer has added is not recorded, so no later load takes it for unused. */
  #givenColumns({ given }: Layout, tables: readonly ArrivingLoad['table'][]): Manifest['columns'] {
    const others = currentLayout(this.#state, tables.at(0)).given.filter(
      (column) => !this.#state.manifest.columns.includes(column),
    );
    return given.filter(({ name }) => !others.some((column) => column.name === name));
  }

  /** `living` is the ids of the loads that the ledger will have. */
  #dropLeaving(living: ReadonlySet<string>): void {
    const [{ files }, { remove, replacement }] = [this.#state, this.#change];
    const rewritten = rewrittenLoads(this.#state);
    const kept = new Set(replacement?.keep.map(({ id }) => id));
    const needed = replacement ? [...kept] : files.size > 0 ? remove.map(({ id }) => id) : [];
    if (needed.some((id) => rewritten.has(id))) {
      throw new RunStoppedError(
        `Another writer has just rewritten files of ${this.#context.storage.address}, so the rows of earlier loads cannot be ` +
          'found again. Nothing was changed. Use --key to update them, or --mode replace to load the whole table afresh.',
      );
    }
    const removed = new Set(remove.map(({ id }) => id));
    for (const [id, { parts }] of this.#loads) {
      const live = parts.filter(({ path }) => files.has(path));
      if (live.length === 0 && !living.has(id)) this.#loads.delete(id);
      if (replacement ? kept.has(id) : !removed.has(id)) continue;
      this.#loads.delete(id);
      if (removed.has(id))
        this.#cutRows.set(
          id,
          live.reduce((sum, { rows }) => sum + rows, 0),
        );
      for (const { path } of live) this.#shrinking.set(path, replacement?.id ?? id);
    }
    const staying = this.#partsByPath();
    for (const path of replacement ? files.keys() : this.#shrinking.keys())
      if (!staying.has(path)) this.#files.removed.add(path);
  }

  #partsByPath(): Map<string, (DataFile & { id: string })[]> {
    const byPath = new Map<string, (DataFile & { id: string })[]>();
    for (const [id, { parts }] of this.#loads)
      for (const part of parts)
        if (!byPath.get(part.path)?.push({ ...part, id })) byPath.set(part.path, [{ ...part, id }]);
    return byPath;
  }

  /** After a merge no load owns rows, so the manifest need only know which live files are tripline's. */
  #forgetMergedFiles(): void {
    const added = new Set(this.#files.moves.map(({ to }) => to));
    for (const [id, { parts, lacks }] of this.#loads) {
      const left = parts.filter(
        ({ path }) => added.has(path) || (this.#state.files.has(path) && !this.#files.removed.has(path)),
      );
      if (left.length > 0) this.#loads.set(id, { parts: left, lacks });
      else this.#loads.delete(id);
    }
  }

  /** Writes a live file again under a new name, in the new types and without the rows that leave. */
  async #rewrite(
    path: string,
    file: AddFile,
    sharers: readonly (DataFile & { id: string })[],
    held: Layout,
    layout: Layout,
  ): Promise<void> {
    const { add, replacement } = this.#change;
    const stagingId = add.at(0)?.id ?? this.#shrinking.get(path) ?? replacement?.id ?? '';
    const groups = await openLive(this.#context, file, held.columns, layout);
    const rows = groups.reduce((sum, group) => sum + group.rows, 0);
    const shares = sharers.toSorted((a, b) => (a.offset ?? 0) - (b.offset ?? 0));
    const pieces = piecesOf(groups, rows, this.#shrinking.has(path) ? shares : [{ path, rows }]);
    const key = await new DataFileStage(this.#context, layout, stagingId).write(pieces);
    this.#files.removed.add(path);
    const name = await this.#files.add(
      { key, partitionValues: file.partitionValues, shares },
      '',
      stagingId,
      layout,
    );
    for (const [id, moved] of partsOf(name, shares)) {
      const load = this.#loads.get(id) as LoadFiles;
      this.#loads.set(id, { ...load, parts: load.parts.map((part) => (part.path === path ? moved : part)) });
    }
  }

  async #admit({ id, filename, table, files, members, merged }: ArrivingLoad, layout: Layout): Promise<void> {
    for (const member of members ?? [id]) this.#loads.set(member, { parts: [], lacks: [] });
    if (files.length === 0) return;
    const change = merged?.rewritten
      ? changeByName(merged.schema.columns, layout.columns)
      : changeFor(table, layout);
    const [stage, lacks] = [new DataFileStage(this.#context, layout, id), lackedAfter(change, [])];
    for (const staged of merged?.rewritten?.files ?? files) {
      for (const file of await stage.admit(staged, change, table)) {
        const path = await this.#files.add(file, members ? '' : filename, id, layout);
        for (const [owner, part] of partsOf(path, file.shares))
          this.#loads.set(owner, { parts: [...(this.#loads.get(owner)?.parts ?? []), part], lacks });
      }
    }
  }
}
