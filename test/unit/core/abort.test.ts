import { getEventListeners } from 'node:events';
import { expect, it } from 'vitest';
import { untilAborted } from '../../../src/core/abort.ts';

const endless = new Promise(() => undefined);

it('gives what the work gives, and leaves no listener', async () => {
  const { signal } = new AbortController();
  expect(await untilAborted(Promise.resolve(1), signal)).toBe(1);
  await expect(untilAborted(Promise.reject(new Error('broke')), signal)).rejects.toThrow('broke');
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

it('stops waiting on a signal that aborts, or already has', async () => {
  const controller = new AbortController();
  const waiting = untilAborted(endless, controller.signal);
  controller.abort(new Error('stopped'));
  await expect(waiting).rejects.toThrow('stopped');
  await expect(untilAborted(endless, controller.signal)).rejects.toThrow('stopped');
});
