import { describe, expect, it } from 'vitest';
import { silentLogger } from '../../../../src/core/logger.ts';
import { sinceAnnotation, skeleton, stateAnnotation } from '../../../../src/preflight/gang/config-map.ts';
import { gangOf } from '../../../../src/preflight/gang/identity.ts';
import { memberReader } from '../../../../src/preflight/gang/member.ts';
import { reconcile } from '../../../../src/preflight/gang/reconcile.ts';
import { createRoster } from '../../../../src/preflight/gang/roster.ts';
import { sizeReader } from '../../../../src/preflight/gang/size.ts';
import {
  gangPod,
  gangSettings,
  groupAnnotation,
  memoryCluster,
  refusal,
  volcano,
} from '../../../support/gangs.ts';

const name = 'preflight-volcano-ml-train';
const longAgo = '2020-01-01T00:00:00.000Z';
const signal = new AbortController().signal;
const podGroup = (minMember, group = 'train') => ({
  kind: 'PodGroup',
  metadata: { name: group },
  spec: { minMember },
});

/** `see` stores pods, shows them to the controller, and reconciles. */
function setUp(size) {
  const world = memoryCluster();
  const roster = createRoster();
  const readMember = memberReader(gangSettings);
  const outcomes = [];
  const context = {
    ...{ cluster: world.cluster, settings: gangSettings, readMember, signal, log: silentLogger },
    readSize: sizeReader(world.cluster, volcano),
    onOutcome: (outcome) => outcomes.push(outcome),
  };
  if (size) world.put('podgroups', podGroup(size));
  world.put('configmaps', skeleton(name, 'volcano-ml-train', 29500));
  const members = () => roster.membersOf(`ml/${name}`);
  const turn = (pods = members()) => reconcile(context, { namespace: 'ml', name }, pods);
  const see = (...pods) => {
    for (const pod of pods) roster.set(`ml/${pod.metadata.name}`, readMember(world.put('pods', pod)));
    return turn();
  };
  const stored = () => world.get('configmaps', name);
  const edit = (change) => {
    const configMap = stored();
    change(configMap);
    world.put('configmaps', configMap);
  };
  const ranks = () =>
    stored()
      .data.peers.replace(/;[^;]*;(\d+);.*/g, '=$1')
      .replaceAll('\n', ' ');
  return { world, see, turn, members, stored, edit, ranks, outcomes };
}

const ended = (pod, phase = 'Failed') => ({ ...pod, status: { ...pod.status, phase } });
const [a, b, c, d] = [...'abcd'].map((pod, index) => gangPod(pod, `10.0.0.${index}`));

describe('ranks', () => {
  it('follow the bytes of the names until the gang forms, and count only pods with an address', async () => {
    const { see, ranks, stored, outcomes } = setUp(3);
    await see(gangPod('w-2', '10.0.0.2'), gangPod('w-1', undefined));
    expect(ranks()).toBe('w-2=0');
    await see(gangPod('w-10', '10.0.0.10'), gangPod('w-1', '10.0.0.1'));
    expect(stored().data).toEqual({
      expected_count: '3',
      peers: 'w-1;10.0.0.1;0;diag,reduce\nw-10;10.0.0.10;1;diag,reduce\nw-2;10.0.0.2;2;diag,reduce',
      master_addr: '10.0.0.1',
      master_port: '29500',
      gang_id: 'volcano-ml-train',
    });
    expect(outcomes).toEqual(['formed']);
  });

  it('then freeze with the size: an extra goes beyond, and a replacement takes the freed rank', async () => {
    const { world, see, ranks, stored, outcomes } = setUp(2);
    await see(b, c);
    world.put('podgroups', podGroup(3));
    await see(a);
    expect(ranks()).toBe('b=0 c=1 a=2');
    await see(ended(b));
    expect([ranks(), stored().data.master_addr]).toEqual(['c=1 a=2', '']);
    await see(d);
    expect(ranks()).toBe('d=0 c=1 a=2');
    expect(stored().data).toMatchObject({ master_addr: '10.0.0.3', expected_count: '2' });
    expect(outcomes).toEqual(['formed']);
  });

  it('leave out pods that have ended or are being deleted, and start over when all are new', async () => {
    const { see, ranks, stored } = setUp(2);
    await see(c, d);
    await see(ended(c, 'Succeeded'), { ...d, metadata: { ...d.metadata, deletionTimestamp: longAgo } }, b);
    expect([ranks(), stored().metadata.annotations[stateAnnotation]]).toEqual(['b=0', 'forming']);
    await see(a);
    expect(ranks()).toBe('a=0 b=1');
  });

  it('are not undone by a replica whose watch lags', async () => {
    const { see, turn, members, ranks } = setUp(2);
    await see(a, b);
    const stale = members();
    await see(ended(a), c);
    expect(await turn(stale)).toEqual({ againMs: 1000 });
    expect(await turn([])).toEqual({ againMs: 1000 });
    expect(ranks()).toBe('c=0 b=1');
  });
});

describe('members', () => {
  const unchecked = gangPod('b', '10.0.0.1', { checks: [] });

  it('include a GPU pod with no checks, but no launcher and no pod of another group', async () => {
    const { see, stored } = setUp(2);
    const launcher = gangPod('c', '10.0.0.2', { checks: [], gpus: '0' });
    await see(unchecked, launcher, gangPod('d', '10.0.0.3', { checks: [], group: 'other' }), a);
    expect(stored().data.peers).toBe('a;10.0.0.0;0;diag,reduce\nb;10.0.0.1;1;');
    await see(ended(a));
    expect(stored().data.peers).toBe('');
  });

  it('keep an ended pod whose checks differ, until its place is taken', async () => {
    const { see, ranks } = setUp(2);
    await see(a, unchecked);
    await see(ended(unchecked));
    expect(ranks()).toBe('a=0 b=1');
    await see(c);
    expect(ranks()).toBe('a=0 c=1');
  });

  it('go into the ConfigMap that they mount, when a scheduler names their group after admission', async () => {
    const { world, see, stored, ranks } = setUp();
    const renamed = (pod) => ({
      ...pod,
      metadata: { ...pod.metadata, annotations: { [groupAnnotation]: 'pg-1' } },
    });
    world.put('podgroups', podGroup(2, 'pg-1'));
    await see(renamed(a), renamed(unchecked));
    expect([ranks(), stored().data.expected_count]).toEqual(['a=0 b=1', '2']);
    expect(world.get('configmaps', 'preflight-volcano-ml-pg-1')).toBeUndefined();
  });

  it('do not include those of a gang whose id gives the same name', async () => {
    const { see, ranks } = setUp(2);
    const { problem } = await see(gangPod('x', '10.0.1.1', { group: 'train.' }), a);
    expect([ranks(), problem]).toEqual(['a=0', expect.stringContaining('another gang')]);
  });
});

describe('waiting', () => {
  it('goes on while the size cannot be read', async () => {
    const { world, see, turn, stored } = setUp();
    expect((await see(a, b)).problem).toContain('there is no podgroups/train');
    world.put('podgroups', podGroup(2));
    world.before = ({ path }) => (path.includes('podgroups') ? Promise.reject(refusal(403)) : undefined);
    expect((await turn()).problem).toBe('HTTP 403');
    expect(stored().data.expected_count).toBe('0');
    world.before = () => undefined;
    expect(await turn()).toEqual({});
    expect(stored().data.expected_count).toBe('2');
  });

  it('is reported once when the time is up, and a late gang still forms', async () => {
    const { see, turn, edit, stored, outcomes } = setUp(2);
    expect((await see(a)).againMs).toBeGreaterThan(0);
    expect(outcomes).toEqual([]);
    edit(({ metadata }) => (metadata.annotations[sinceAnnotation] = longAgo));
    await turn();
    await turn();
    expect(stored().metadata.annotations[stateAnnotation]).toBe('timed-out');
    await see(b);
    expect(outcomes).toEqual(['timed-out', 'formed']);
  });

  it('has not begun for pods that are still queued', async () => {
    const { see, stored } = setUp(2);
    expect(await see(gangPod('a', undefined))).toEqual({});
    expect(stored().metadata.annotations).toEqual({});
  });
});

describe('the ConfigMap', () => {
  it('is owned by the PodGroup, and comes back only while that exists', async () => {
    const { world, see, turn, stored, ranks } = setUp(2);
    await see(a);
    const { uid } = world.get('podgroups', 'train').metadata;
    const owner = { apiVersion: 'scheduling.volcano.sh/v1beta1', kind: 'PodGroup', name: 'train', uid };
    expect(stored().metadata.ownerReferences).toEqual([owner]);
    world.drop('configmaps', name);
    await turn();
    expect(ranks()).toBe('a=0');
    world.drop('podgroups', 'train');
    world.drop('configmaps', name);
    await turn();
    expect(stored()).toBeUndefined();
  });

  it('is deleted once it is old and has neither owner nor pod', async () => {
    const { see, turn, edit, stored } = setUp();
    expect((await turn()).againMs).toBeGreaterThan(0);
    edit(({ metadata }) => (metadata.creationTimestamp = longAgo));
    await see(gangPod('a', undefined));
    expect(stored()).toBeDefined();
    await see(ended(a));
    expect(stored()).toBeUndefined();
  });

  it.each([{}, { 'nvsentinel.nvidia.com/managed-by': 'preflight' }])(
    'is left alone with the labels %j',
    async (labels) => {
      const { see, turn, edit, stored } = setUp(1);
      edit(({ metadata }) => Object.assign(metadata, { labels, creationTimestamp: longAgo }));
      const before = stored();
      await turn();
      expect((await see(a)).problem).toContain('not ours');
      expect(stored()).toEqual(before);
    },
  );

  it('is mended when garbled, keeps what others added, and is not written for nothing', async () => {
    const { world, see, turn, edit, stored } = setUp(1);
    edit(({ data }) => Object.assign(data, { peers: '?', gang_id: '', note: 'kept' }));
    await see(a);
    expect(stored().data).toMatchObject({
      master_addr: '10.0.0.0',
      gang_id: 'volcano-ml-train',
      note: 'kept',
    });
    world.requests.length = 0;
    await turn();
    expect(world.requests).toEqual(['GET configmaps']);
  });
});

describe('the size', () => {
  function sizeBy(minCountExpr) {
    const { cluster, put } = memoryCluster();
    put('podgroups', podGroup(3));
    return sizeReader(cluster, { ...volcano, minCountExpr })(gangOf(a, 'ml', volcano), signal);
  }

  it('is what the expression gives', async () => {
    expect((await sizeBy('podGroup.spec.minMember - 1')).size).toBe(2);
  });

  it.each(['podGroup.spec.none', '0', '1.5', '"2"', 'true'])('is not %s', async (source) => {
    expect(await sizeBy(source)).toEqual({
      owner: expect.anything(),
      problem: expect.stringContaining('no size'),
    });
  });

  it.each(['podGroup.', 'resource.spec.minMember', 'lookup("v1", "Pod", "a", "b")'])(
    'refuses %s at the start',
    (source) => {
      expect(() => sizeBy(source)).toThrow('gangDiscovery.minCountExpr');
    },
  );

  it("is the count of Kubernetes' own PodGroup, in the version that is served", async () => {
    const { cluster, put, apis } = memoryCluster();
    const resources = [{ resource: 'podgroups', responseKind: { kind: 'PodGroup' } }];
    apis.push({ metadata: { name: 'scheduling.k8s.io' }, versions: [{ version: 'v1beta1', resources }] });
    put('podgroups', { ...podGroup(), spec: { schedulingPolicy: { gang: { minCount: 2 } } } });
    const gang = gangOf({ spec: { schedulingGroup: { podGroupName: 'train' } } }, 'ml');
    const owner = { apiVersion: 'scheduling.k8s.io/v1beta1' };
    expect(await sizeReader(cluster)(gang, signal)).toMatchObject({ size: 2, owner });
  });

  it("is a Workload's count for the pod's own group", async () => {
    const { cluster, put, apis } = memoryCluster();
    const resources = [{ resource: 'workloads', responseKind: { kind: 'Workload' } }];
    apis.push({ metadata: { name: 'scheduling.k8s.io' }, versions: [{ version: 'v1alpha1', resources }] });
    const podGroups = [
      { name: 'driver', policy: { basic: {} } },
      { name: 'workers', policy: { gang: { minCount: 4 } } },
    ];
    put('workloads', { kind: 'Workload', metadata: { name: 'w' }, spec: { podGroups } });
    const read = (spec) => sizeReader(cluster)(gangOf({ spec }, 'ml'), signal);
    expect(await read({ workloadRef: { name: 'w', podGroup: 'workers' } })).toMatchObject({
      size: 4,
      owner: { apiVersion: 'scheduling.k8s.io/v1alpha1', kind: 'Workload' },
    });
    expect((await read({ workloadRef: { name: 'w', podGroup: 'driver' } })).problem).toContain(
      'no gang policy',
    );
    expect((await read({ schedulingGroup: { podGroupName: 'g' } })).problem).toContain('no kind PodGroup');
  });
});
