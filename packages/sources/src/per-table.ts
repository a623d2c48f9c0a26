// These types are published, so this file imports nothing that needs Node's.

/** `warehouse` is the destination of a pipeline that has layers. */
export type Layer = 'bronze' | 'gold' | 'warehouse';

export interface About {
  readonly pipeline: string;
  readonly table: string;
  readonly layer?: Layer;
  /** Absent when there is no local server yet. */
  readonly destination?: string;
}

/** What is said of the main table and, where a pipeline writes several, of each in `tables`. */
export type PerTable<Facts> = About & Facts & { readonly tables?: readonly (About & Facts)[] };
