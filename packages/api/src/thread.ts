import { workerData } from 'node:worker_threads';
import { taskServer, type TaskServer } from '@tripline/engine/task/index';
import { threadReader, type SharedByFormat } from '@tripline/formats/slice-readers';
import { DESTINATIONS, FORMATS } from './registry.ts';

/** What every worker's threads run. */
const serve: TaskServer = taskServer(threadReader(FORMATS, workerData as SharedByFormat), DESTINATIONS);
export default serve;
