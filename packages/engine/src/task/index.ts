export type { RowRange } from '../format.ts';
export { scanServer } from '../scan/serve-scan.ts';
export type { ScanServer } from '../scan/contract.ts';
export * from './run-task.ts';
export type * from './task.ts';
