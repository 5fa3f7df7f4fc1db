import { parentPort } from 'node:worker_threads';
import type { Job, Setup } from './job.ts';
import { makeBundle } from './make.ts';

/** The worker thread's life: a setup, then jobs. A bug ends the thread, and the server starts another. */
export function serveJobs(): void {
  const port = parentPort;
  if (!port) throw new Error('this file is started by the API server, as a worker thread');
  port.once('message', (setup: Setup) => {
    port.on('message', (job: Job) => {
      void makeBundle(job, setup).then((result) => {
        port.postMessage(result);
      });
    });
  });
}
