import { stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { InputFile, Source } from '@tripline/engine';
import { foldersOf } from '@tripline/storage/partition-folders';

/** A file that nothing has written to for this long is not watched. */
const QUIET_MS = 5000;
const PROBE_MS = 400;

async function sizeOf({ location }: InputFile): Promise<{ size: number; isFresh: boolean } | undefined> {
  const stats = await stat(location).catch(() => undefined);
  return stats && { size: stats.size, isFresh: Date.now() - stats.ctimeMs < QUIET_MS };
}

/** What the ledger knows a file in the inbox by, so that the data folder can move. Undefined for one outside it. */
export function inboxIdentity(inbox: string, path: string): string | undefined {
  const within = relative(inbox, path);
  if (!isAbsolute(path) || within.split(sep)[0] === '..' || isAbsolute(within)) return undefined;
  return ['inbox', ...within.split(sep)].join('/');
}

/** Where the file of that identity is now, since the data folder may have moved. Undefined for one outside the inbox. */
export function inboxPath(inbox: string, identity: string): string | undefined {
  return identity.startsWith('inbox/') ? join(inbox, identity.slice('inbox/'.length)) : undefined;
}

/** Watches the source's files in the inbox for a moment, all at once, and defers those whose size changes. */
export function watchingInbox(source: Source, inbox: string): Source {
  return {
    // Files are meant to be taken out of an inbox once they are loaded, so that is no cause for a warning.
    covers: (location) =>
      inboxIdentity(inbox, location) === undefined && (source.covers?.(location) ?? false),
    isTableGone: async (location) => (await source.isTableGone?.(location)) ?? false,
    async fileAt({ identity, location }) {
      const path = inboxPath(inbox, identity);
      if (path === undefined) return source.fileAt?.({ identity, location });
      const file = await source.fileAt?.({ identity, location: path });
      return file && { ...file, folders: foldersOf(path.slice(inbox.length)) };
    },
    async *find(context) {
      const files: InputFile[] = [];
      for await (const file of source.find(context)) files.push(file);
      const before = await Promise.all(files.map(sizeOf));
      const probe = before.some((seen) => seen?.isFresh) ? sleep(PROBE_MS) : undefined;
      for (const [i, file] of files.entries()) {
        const identity = inboxIdentity(inbox, file.location);
        if (identity === undefined) {
          yield file;
          continue;
        }
        yield {
          ...file,
          identity: file.month ? file.identity : identity,
          // Folders above the inbox say nothing of its files, and change when the data folder moves.
          folders: foldersOf(file.location.slice(inbox.length)),
          mayGrow: true,
          async fetch(fetching) {
            if (before[i]?.isFresh) await probe;
            const now = await sizeOf(file);
            // A copy that has only just begun is empty.
            const isGrowing = now?.size !== before[i]?.size || (now?.size === 0 && now.isFresh);
            return isGrowing
              ? { kind: 'deferred', reason: 'it is still being written' }
              : file.fetch(fetching);
          },
        };
      }
    },
  };
}
