import type { OpenRowFilter } from '@tripline/engine';

/** For the registry, which every thread loads. */
export const openRowFilter: OpenRowFilter = async (...given) =>
  (await import('./row-filter.ts')).openRowFilter(...given);
