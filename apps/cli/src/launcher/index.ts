export * from './code-cache.ts';
export * from './scripts.ts';
