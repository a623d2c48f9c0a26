import { fileURLToPath } from 'node:url';
import { ThreadExecutor, type RunSettings } from '@tripline/engine';
import { scanServer, taskServer } from '@tripline/engine/task/index';
import { SINKS } from '@tripline/formats/sinks/index';
import { inlineReader } from '@tripline/formats/slice-readers';
import { DESTINATIONS, FORMATS } from './registry.ts';

/** Workers on this machine. None starts before it is needed. */
export function threadExecutor({ pool, taskTimeoutMs, needsThreads }: RunSettings): ThreadExecutor {
  // The build puts every module of the package in one folder.
  const filename = fileURLToPath(new URL('thread.js', import.meta.url));
  const serveInline = needsThreads ? undefined : taskServer(inlineReader(FORMATS), DESTINATIONS);
  const scanInline = scanServer(DESTINATIONS, SINKS);
  return new ThreadExecutor({ pool, taskTimeoutMs, filename, serveInline, scanInline });
}
