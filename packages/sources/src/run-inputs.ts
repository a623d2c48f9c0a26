import { mkdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { UsageError } from '@tripline/core';
import type { FileQuery, LedgerEntry, Source, SourceContext, Policy } from '@tripline/engine';
import { filesIn } from '@tripline/storage/local/paths';
import { storageFor } from '@tripline/storage/storage';
import { monthIdentity } from './identity.ts';
import { inboxIdentity, inboxPath, watchingInbox } from './inbox.ts';
import { sourceOf, userInputs, type NamedFile } from './inputs.ts';
import { ownFileTest } from './own-files.ts';
import { Pipe } from './pipe.ts';
import type { SourceSettings } from './target.ts';

export interface Inputs {
  readonly source: Source;
  /** The user named no file, and picked none from the catalogue. */
  readonly isOpenEnded: boolean;
  /** The inbox, when that is what the run takes and it has no files. */
  readonly emptyInbox?: string;
  /** Removes what was saved of a pipe. */
  close(): Promise<void>;
}

type InputOptions = { readonly inputs?: readonly string[] } & Pick<
  Policy,
  'mode' | 'keepCopies' | 'onChange'
>;

/** With no links in it, as the paths of inputs have none. */
async function inboxOf({ declarations, dataDir }: SourceSettings): Promise<string | undefined> {
  if (!declarations.inbox) return undefined;
  const inbox = join(dataDir, declarations.inbox.folder);
  return realpath(inbox).catch(() => inbox);
}

/** The names of the flags that pick files of a catalogue. */
function selectors({ declarations: { flags = {} } }: SourceSettings): string[] {
  return Object.keys(flags).filter((name) => flags[name].selectsFiles);
}

/** Chooses a run's files: those that the user gave, else the inbox's, else the catalogue's. It fetches nothing. */
export async function resolveInputs(
  options: InputOptions,
  settings: SourceSettings,
  table: string,
  stagingDir: string,
): Promise<Inputs> {
  const { inputs = [], mode } = options;
  const { definition, dataDir, storages } = settings;
  const { catalog, layers, monthPrefix } = settings.declarations;
  if (!Array.isArray(inputs) || inputs.some((input) => typeof input !== 'string' || input === ''))
    throw new UsageError('inputs must be a list of paths or URLs, none of them empty.');
  const selector = selectors(settings).find((name) => settings.flags[name] !== undefined);
  if (selector && inputs.length > 0)
    throw new UsageError(`Give either input files or --${selector}, not both.`);
  const isOpenEnded = !selector && inputs.length === 0;

  if (mode === 'replace' && isOpenEnded) {
    const ways = ['its inputs', ...selectors(settings).map((name) => `--${name}`)].join(' or ');
    throw new UsageError(
      `--mode replace removes every other row of the table, so it has to be given ${ways}.`,
    );
  }
  const inbox = await inboxOf(settings);
  if (inputs.length > 0 || (inbox !== undefined && isOpenEnded)) {
    const paths = inbox !== undefined && isOpenEnded ? await filesIn(inbox) : inputs;
    const pipe = await Pipe.among(inputs, { ...options, stagingDir });
    const source = await userInputs(
      paths,
      { ...settings, monthPrefix },
      await ownFileTest(dataDir, storages),
      pipe,
    );
    return {
      source: inbox === undefined ? source : watchingInbox(source, inbox),
      isOpenEnded,
      close: async () => pipe?.close(),
      emptyInbox: paths.length === 0 ? inbox : undefined,
    };
  }
  const close = (): Promise<void> => Promise.resolve();
  if (catalog)
    return { source: await catalog.open(settings, `${definition.database}.${table}`), isOpenEnded, close };
  // The user may have put files in landing, and a later layer may be behind.
  if (layers && isOpenEnded) return { source: sourceOf([]), isOpenEnded, close };
  throw new UsageError(`Pipeline ${definition.name} needs an input: a file, a folder, a glob or a URL.`);
}

/** How the pipeline's ledger knows a file: as a month, by its path in the inbox, or by its location. */
export async function ledgerQuery(
  { text, name, identity }: NamedFile,
  settings: SourceSettings,
): Promise<FileQuery> {
  const inbox = await inboxOf(settings);
  const month = monthIdentity(name, settings.declarations.monthPrefix);
  return { text, identity: month?.identity ?? (inbox && inboxIdentity(inbox, identity)) ?? identity };
}

/** As `ledgerQuery`, for text that may also be a folder or a glob. Its files need not exist any more. */
export async function folderQuery(named: NamedFile, settings: SourceSettings): Promise<FileQuery> {
  const query = await ledgerQuery(named, settings);
  // An empty word, as from an unset variable, must not stand for the working folder.
  if (named.text === '') return query;
  const matches = await storageFor(settings.storages, named.text)?.matcher?.(named.text);
  const inbox = await inboxOf(settings);
  const pathOf = ({ identity, location }: LedgerEntry): string =>
    (inbox && inboxPath(inbox, identity)) ?? location;
  return { ...query, within: matches && ((entry) => matches(entry.location) || matches(pathOf(entry))) };
}

/** Makes the inbox of a run that found it empty, and tells the user where it is. */
export async function offerInbox(
  { emptyInbox }: Inputs,
  settings: SourceSettings,
  context: SourceContext,
): Promise<void> {
  const { inbox, catalog } = settings.declarations;
  if (emptyInbox === undefined || !inbox) return;
  await mkdir(emptyInbox, { recursive: true });
  const others = ['files', ...(catalog ? selectors(settings) : []).map((name) => `--${name}`)].join(' or ');
  context.info(`The inbox is empty. Put ${inbox.expects} in ${emptyInbox}, or name ${others}.`);
}
