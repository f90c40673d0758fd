import { parentPort } from 'node:worker_threads';
import type { Job } from './job.ts';
import { Machine } from './machine.ts';

// QuickJS asks this thread for the time zone, which must not show in what a Component gives.
Date.prototype.getTimezoneOffset = () => 0;

const machine = await Machine.start();
parentPort?.on('message', (job: Job) => parentPort?.postMessage(machine.run(job)));
parentPort?.postMessage('ready');
