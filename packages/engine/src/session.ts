import { setMaxListeners } from 'node:events';
import { sourceContext, type TableAccess } from './job.ts';
import { listFiles } from './ledger/files.ts';
import { Ledger } from './ledger/ledger.ts';
import { createRetry, type Retry } from './retry.ts';

/** A command's hold on a table. */
export interface Session {
  readonly ledger: Ledger;
  readonly retry: Retry;
  /** Also aborts when the lease is lost, and when the session ends. */
  readonly signal: AbortSignal;
  /** Tells listeners what the ledger says now. The session does so itself as it begins and ends. */
  showLedger(): void;
}

export function retryFor(
  access: Pick<TableAccess, 'outageMs' | 'signal' | 'emit'> & Partial<TableAccess>,
): Retry {
  // Every operation in flight listens, and there is no leak to warn of.
  setMaxListeners(0, access.signal);
  const { destination, outageMs } = access;
  return createRetry({ ...sourceContext(access), outageMs, recover: async () => destination?.recover?.() });
}

/** Does `work` under the table's lease. */
export async function withSession<T>(
  access: TableAccess,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const ended = new AbortController();
  const signal = AbortSignal.any([access.signal, ended.signal]);
  const retry = retryFor({ ...access, signal });
  const ledger = await Ledger.open({
    destination: access.destination,
    retry,
    signal,
    onLeaseLost: (error) => ended.abort(error),
    forget: (loadIds) => access.rejects.remove(loadIds),
  });
  const showLedger = (): void => access.emit({ type: 'ledger-seen', files: listFiles(ledger.view) });
  try {
    showLedger();
    return await work({ ledger, retry, signal, showLedger });
  } finally {
    showLedger();
    ended.abort();
    await ledger.close();
  }
}
