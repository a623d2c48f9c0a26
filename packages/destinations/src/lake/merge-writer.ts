import { rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import type { MergeContext, MergeCounts, MergeSpec, MergeWriter } from '@tripline/engine';
import type { CommitContext, MergedFiles } from './commit.ts';
import { LakeLoadWriter, type LoadPlace } from './load-writer.ts';
import type { MergeTarget } from './merge-target.ts';
import type { PlannedMerge } from './merge.ts';

/** Stages a load as any other, and then the files that take the place of those with a changed key. */
export class LakeMergeWriter extends LakeLoadWriter implements MergeWriter {
  /** What the commit shows. Known after `merge`. */
  merged?: MergedFiles;
  readonly #context: CommitContext;
  readonly #place: LoadPlace;
  readonly #spec: MergeSpec;
  readonly #readTarget: () => Promise<MergeTarget>;
  readonly #scratch: string[] = [];
  #planned?: { readonly target: MergeTarget; readonly plan?: PlannedMerge };
  #lastMerge?: { readonly context: MergeContext; readonly counts: MergeCounts };
  #checksAllKeys = false;

  constructor(
    context: CommitContext,
    place: LoadPlace,
    spec: MergeSpec,
    readTarget: () => Promise<MergeTarget>,
  ) {
    super(context.storage, place);
    this.#context = context;
    this.#place = place;
    this.#spec = spec;
    this.#readTarget = readTarget;
  }

  /** One pass over the keys serves both this and `merge`. */
  async prepareKey(mayRepeat: boolean): Promise<void> {
    this.#checksAllKeys = mayRepeat;
    this.#planned = await this.guard(() => this.#plan());
  }

  merge(context: MergeContext): Promise<MergeCounts> {
    return this.guard(async () => {
      const { target, plan } = (this.#planned ??= await this.#plan());
      const rows = await this.seal();
      const rewritten = await plan?.rewrite((step) => context.retry(step));
      const { before, schema, logDigest } = target;
      this.merged = { before, schema, logDigest, rewritten };
      const [updated, superseded] = [plan?.updated ?? 0, plan?.superseded ?? 0];
      const counts = { inserted: rows - updated - superseded, updated, superseded };
      this.#lastMerge = { context, counts };
      return counts;
    });
  }

  /** Works the merge out against the table as it is now. False if the counts that the engine was given no longer hold. */
  async mergeAgain(): Promise<boolean> {
    if (!this.#lastMerge) throw new Error(`The load ${this.#place.loadId} was not merged`);
    const { context, counts } = this.#lastMerge;
    this.#planned = undefined;
    return isDeepStrictEqual(await this.merge(context), counts);
  }

  override async abandon(): Promise<void> {
    await super.abandon();
    await Promise.allSettled(this.#scratch.map((path) => rm(path, { force: true })));
  }

  async #plan(): Promise<{ target: MergeTarget; plan?: PlannedMerge }> {
    if (!this.sealed) throw new Error(`The load ${this.#place.loadId} is not sealed`);
    const target = await this.#readTarget();
    if (target.paths.length === 0) return { target };
    const { planMerge } = await import('./merge.ts');
    const job = {
      ...this.#context,
      ...this.#place,
      spec: this.#spec,
      target,
      checksAllKeys: this.#checksAllKeys,
    };
    return { target, plan: await planMerge({ ...job, staged: this.sealed.files, scratch: this.#scratch }) };
  }
}
