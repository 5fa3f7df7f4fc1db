import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { builderLimits, createBuilder } from '../../../../src/server/bundle/builder.ts';
import { scratch } from '../../../support/files.ts';

/** A real thread that misbehaves on request. */
const script = `
const { parentPort, threadId } = require('node:worker_threads');
parentPort.once('message', () => parentPort.on('message', (job) => {
  if (job === 'spin') for (;;);
  if (job === 'grow') for (const kept = []; ; ) kept.push(Array(1000).fill(kept.length));
  if (job === 'throw') throw new Error('a bug');
  parentPort.postMessage({ threadId });
}));`;

function start(limits = {}) {
  const file = join(scratch({ 'worker.cjs': script }), 'worker.cjs');
  const patient = { ...builderLimits, waitMs: 50_000, workMs: 50_000 };
  const builder = createBuilder(() => file, {}, { ...patient, ...limits });
  onTestFinished(() => builder.close());
  return { close: builder.close, run: (job, { signal } = new AbortController()) => builder.run(job, signal) };
}

const done = { threadId: expect.any(Number) };

it('keeps its thread between jobs, and replaces one that ran out of memory or failed', async () => {
  const { run } = start();
  const first = await run('work');
  expect(await run('work')).toEqual(first);
  expect(await Promise.all([run('grow'), run('work')])).toEqual(['memory', done]);
  await expect(run('throw')).rejects.toThrow('a bug');
  expect((await run('work')).threadId).toBeGreaterThan(first.threadId);
});

it('stops a job at its deadline', async () => {
  const { run } = start({ workMs: 100 });
  expect(await Promise.all([run('spin'), run('spin')])).toEqual(['timeout', 'timeout']);
});

it('bounds the queue, and drops the jobs of clients that left', async () => {
  const { run } = start({ queue: 2 });
  const client = new AbortController();
  const jobs = [run('spin', client), run('spin', client), run('work')];
  expect(await run('work')).toBe('busy');
  client.abort();
  expect(await Promise.all(jobs)).toEqual(['left', 'left', done]);
});

it('bounds the wait', async () => {
  const { run } = start({ waitMs: 10 });
  const client = new AbortController();
  void run('spin', client);
  expect(await run('work')).toBe('busy');
  client.abort();
});

it('finishes what it has taken before it closes', async () => {
  const { run, close } = start();
  const jobs = Promise.all([run('work'), run('work')]);
  await close();
  expect(await jobs).toEqual([done, done]);
  expect(await run('work')).toBe('busy');
});
