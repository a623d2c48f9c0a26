import type { Verification } from '@tripline/engine';
import type { DeepVerification } from '@tripline/engine/verify/contract';
import type { VALUE_FLAGS } from '../load-flags.ts';
import type { PerTable } from '../per-table.ts';

export type Verified = Verification & { readonly deep?: DeepVerification };

/** With `deep`, `ok` is true only if every value was compared and is equal. */
export type VerifyResult = PerTable<Verified>;

export type RereadingOption = (typeof VALUE_FLAGS)[number] | 'workers' | 'cores' | 'memory';
