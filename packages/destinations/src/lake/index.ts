import type { DestinationType, OpenRowFilter } from '@tripline/engine';
import { schemeOf, storageFor, type Storage } from '@tripline/storage/storage';
import { PARQUET_ENCODERS } from '../parquet-encoders.ts';
import { isFolderAddress } from './folder-address.ts';

/** A lake in any of the storages that can hold one. */
export function lake(storages: readonly Storage[], openFilter?: OpenRowFilter): DestinationType {
  const lakesAt = (address: string): Storage['lakes'] =>
    schemeOf(address) || isFolderAddress(address) ? storageFor(storages, address)?.lakes : undefined;
  const remote = storages.flatMap(({ schemes, lakes }) => (lakes && schemes.length > 0 ? lakes.form : []));
  return {
    name: 'lake',
    examples: [...remote, 'a folder such as ./lake'],
    accepts: (address) => lakesAt(address) !== undefined,
    async createStore(address, flag, options) {
      const lakes = lakesAt(address);
      if (!lakes) throw new Error('A lake was asked for an address that it does not accept.');
      const { LakeStore } = await import('./store.ts');
      const root = await lakes.open(address, flag, { ...options, emit: options.emit ?? (() => {}) });
      return new LakeStore(root, options.format, openFilter);
    },
    encoders: PARQUET_ENCODERS,
    scanReaders: {
      async *lake(...given) {
        yield* (await import('./scan/reader.ts')).readLakeRange(...given);
      },
    },
    scanSteps: {
      'lake-filter': async (...given) => (await import('./scan/reader.ts')).filterInput(...given),
    },
  };
}
