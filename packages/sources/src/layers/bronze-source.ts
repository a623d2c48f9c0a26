import { messageOf } from '@tripline/core';
import type { InputFile, LedgerView, Source } from '@tripline/engine';
import { HostUnreachableError } from '@tripline/storage/http/errors';
import type { Inputs } from '../run-inputs.ts';
import type { TargetTable } from '../target.ts';
import { corrections, withCorrection } from './corrections.ts';
import { deltaRefusal, droppedFile, droppedFiles } from './dropped-files.ts';
import type { Landing } from './landing.ts';
import { tipsOf } from './later-source.ts';
import { goneFile } from './loaded-file.ts';

/** A partitioned bronze has `YEAR=` and `MONTH=` folders of its own, which columns of those names would hide. */
function withoutCalendar({ folders = {} }: InputFile): InputFile['folders'] {
  const kept = Object.entries(folders).filter(([key]) => !/^(year|month)$/i.test(key));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/**
 * What bronze is offered: the copies that were corrected in landing, the run's inputs and, with none named, the files
 * that the user has put in landing. It adds their identities to `given`. A run that `replaces` takes its inputs alone.
 */
export function bronzeSource(
  { definition }: TargetTable,
  inputs: Inputs,
  landing: Landing,
  bronze: LedgerView,
  given: Set<string>,
  replaces = false,
): Source {
  const { monthPrefix } = definition;
  const adapt = (input: InputFile): InputFile => {
    const file = withCorrection(input, landing);
    // Bronze may have a file that landing has lost, and later layers need its bytes.
    const isLanded = tipsOf(bronze.liveLoads(bronze.entry(file.identity))).every((tip) => landing.find(tip));
    return {
      ...file,
      folders: definition.partitionTime ? withoutCalendar(file) : file.folders,
      fetch: (fetching) => file.fetch(isLanded ? fetching : { ...fetching, loadedVersion: undefined }),
    };
  };
  const offer = (file: InputFile): InputFile => {
    if (file.readTable) throw deltaRefusal(file.location);
    given.add(file.identity);
    return adapt(file);
  };
  return {
    covers: (location) => inputs.source.covers?.(location) ?? false,
    async fileAt(loaded) {
      const key = landing.keyAt(loaded.location);
      if (key !== undefined)
        return landing.has(key) ? droppedFile(landing, key, monthPrefix) : goneFile(loaded);
      const file = await inputs.source.fileAt?.(loaded);
      return file && adapt({ ...file, identity: loaded.identity });
    },
    async *find(finding) {
      const corrected = replaces ? [] : corrections(landing, bronze);
      const dropped = inputs.isOpenEnded ? await droppedFiles(landing, monthPrefix) : [];
      const expect = (files: number): void => finding.expect?.(corrected.length + dropped.length + files);
      if (corrected.length + dropped.length > 0) expect(0);
      for (const { identity } of corrected) given.add(identity);
      yield* corrected;
      yield* dropped.map(offer);
      const taken = new Set(dropped.map(({ identity }) => identity));
      // A catalogue must know that a corrected month is now the user's.
      const known = finding.known.map((file) =>
        corrected.some(({ identity }) => identity === file.identity)
          ? { ...file, origin: 'user' as const }
          : file,
      );
      try {
        for await (const file of inputs.source.find({ ...finding, known, expect }))
          if (!taken.has(file.identity)) yield offer(file);
      } catch (error) {
        if (replaces || !(error instanceof HostUnreachableError) || given.size + bronze.live.length === 0)
          throw error;
        finding.warn(`Carrying on with the files that have landed. ${messageOf(error)}`);
      }
    },
  };
}
