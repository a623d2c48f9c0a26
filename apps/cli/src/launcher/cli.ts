#!/usr/bin/env node
import { runScript } from './scripts.ts';

await (runScript('main') as { finished: Promise<void> }).finished;
