import { scanServer, taskServer, type ScanServer, type TaskServer } from '@tripline/engine/task/index';
import { SINKS } from '@tripline/formats/sinks/index';
import { threadReader } from '@tripline/formats/slice-readers';
import { DESTINATIONS, FORMATS } from './registry.ts';

/** What every worker's threads run. */
const serve: TaskServer = taskServer(threadReader(FORMATS), DESTINATIONS);
export default serve;
export const scan: ScanServer['serve'] = scanServer(DESTINATIONS, SINKS).serve;
