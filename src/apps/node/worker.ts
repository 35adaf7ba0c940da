// The entry of every worker thread.
import { workerData } from 'node:worker_threads';
import { serveBatch } from '../../base/parallel.js';
import { serveBuild } from './build-thread.js';
import type { ThreadData } from './threads.js';

const { port, order } = workerData as ThreadData;

if (order) serveBuild(order, port);
else port.on('message', (batch) => serveBatch(batch, (reply) => port.postMessage(reply)));
