import { expect, it, onTestFinished, vi } from 'vitest';
import { silentLogger } from '../../../../src/core/logger.ts';
import { skeleton } from '../../../../src/preflight/gang/config-map.ts';
import { gangController } from '../../../../src/preflight/gang/controller.ts';
import { gangOf } from '../../../../src/preflight/gang/identity.ts';
import { skeletonCreator } from '../../../../src/preflight/gang/skeletons.ts';
import { gangPod, gangSettings, memoryCluster, refusal, volcano } from '../../../support/gangs.ts';

const name = 'preflight-volcano-ml-train';
const soon = (probe) => expect.poll(probe, { timeout: 15_000 });

function start(world, minMember, settings = {}) {
  world.put('podgroups', { kind: 'PodGroup', metadata: { name: 'train' }, spec: { minMember } });
  const stop = new AbortController();
  const [warn, onOutcome] = [vi.fn(), vi.fn()];
  const options = { log: { ...silentLogger, warn }, onOutcome };
  const running = gangController(world.cluster, { ...gangSettings, ...settings }, options).run(stop.signal);
  onTestFinished(() => {
    stop.abort();
    return running;
  });
  return { warn, onOutcome };
}

it('writes once for pods that arrive together', async () => {
  const world = memoryCluster();
  const { onOutcome } = start(world, 100);
  for (let index = 0; index < 100; index++) world.put('pods', gangPod(`w-${index}`, `10.0.0.${index}`));
  await soon(() => onOutcome.mock.calls).toEqual([['formed']]);
  expect(world.requests.filter((request) => !request.startsWith('GET'))).toEqual(['POST configmaps']);
});

it('outlasts a conflict and a failure', async () => {
  const world = memoryCluster();
  const codes = [409, 500];
  world.before = ({ method }) =>
    method === 'PUT' && codes.length ? Promise.reject(refusal(codes.shift())) : 0;
  world.put('configmaps', skeleton(name, 'volcano-ml-train', 29500));
  world.put('pods', gangPod('a', '10.0.0.1'));
  const { warn } = start(world, 1);
  await soon(() => world.get('configmaps', name).data.master_addr).toBe('10.0.0.1');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('HTTP 500')]]);
});

it('reports a gang that does not form, with no further event', async () => {
  const world = memoryCluster();
  world.put('pods', gangPod('a', '10.0.0.1'));
  const { warn } = start(world, 2, { timeoutSeconds: 1 });
  const fields = expect.objectContaining({ gang: 'volcano-ml-train', peers: 1, expected: 2 });
  await soon(() => warn.mock.calls).toEqual([['a gang has not formed in 1 s', fields]]);
});

it('clears what was abandoned before it started', async () => {
  const world = memoryCluster();
  const { metadata, data } = skeleton(name, 'volcano-ml-train', 29500);
  world.put('configmaps', { metadata: { ...metadata, creationTimestamp: '2020-01-01T00:00:00Z' }, data });
  start(world, 1);
  await soon(() => world.get('configmaps', name)).toBeUndefined();
});

it('creates one skeleton for pods admitted together, and only logs a failure', async () => {
  const world = memoryCluster();
  const warn = vi.fn();
  const creator = () => skeletonCreator(world.cluster, { masterPort: 1, log: { ...silentLogger, warn } });
  const gang = gangOf(gangPod('a', ''), 'ml', volcano);
  await Promise.all([gang, gang, gang].map(creator()));
  expect(world.requests).toEqual(['POST configmaps']);
  expect(world.get('configmaps', name).data).toMatchObject({
    expected_count: '0',
    peers: '',
    master_addr: '',
  });
  await creator()(gang);
  expect(warn).not.toHaveBeenCalled();
  world.before = () => Promise.reject(refusal(403));
  await creator()(gang);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('HTTP 403'));
});
