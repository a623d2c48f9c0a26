import {
  sourceContext,
  type Destination,
  type DestinationType,
  type Emit,
  type RemoteLoadHandle,
  type StoreOptions,
} from '@tripline/engine';
import { destinationType } from './choose-store.ts';

/** A cluster's worker writes only to a server's address. Any other destination is the coordinator's to write to. */
export async function tableOpener(
  types: readonly DestinationType[],
  to: string | undefined,
  outageMs: number,
  emit: Emit,
): Promise<(handle: RemoteLoadHandle) => Promise<Destination | undefined>> {
  if (to === undefined) return () => Promise.resolve(undefined);
  // Writes go on after SIGTERM.
  const { signal } = new AbortController();
  const options: StoreOptions = { dataDir: '', offline: true, signal, outageMs, clustered: true };
  const type = destinationType(types, to, '--to');
  const checked = await type.createStore(to, '--to', options);
  if (!type.isSharedServer?.(to)) return () => Promise.resolve(undefined);
  checked.checkName({ database: 'tripline', table: 'rows' });
  return async ({ store, database, table }) =>
    store === type.name
      ? (await type.createStore(to, '--to', options)).openTable(
          { database, table },
          sourceContext({ emit, signal }),
        )
      : undefined;
}
