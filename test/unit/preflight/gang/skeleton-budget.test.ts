import { expect, it, onTestFinished, vi } from 'vitest';
import { silentLogger as log } from '../../../../src/core/logger.ts';
import { skeletonCreator } from '../../../../src/preflight/gang/skeletons.ts';

it('creates at most 500 ConfigMaps in ten minutes, however many gangs are named', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const send = vi.fn(() => Promise.resolve({}));
  const create = skeletonCreator({ send }, { masterPort: 29500, log });
  const ask = (id) => create({ id, namespace: 'ml', configMapName: `preflight-${id}` });
  for (let index = 0; index < 600; index++) await ask(`g${index}`);
  vi.advanceTimersByTime(9 * 60_000);
  await ask('early');
  expect(send).toHaveBeenCalledTimes(500);
  vi.advanceTimersByTime(60_000);
  await ask('late');
  expect(send).toHaveBeenCalledTimes(501);
});
