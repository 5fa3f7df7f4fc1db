import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { AicrError } from '../../../../src/core/errors.ts';
import { silentLogger } from '../../../../src/core/logger.ts';
import { evaluatePolicies } from '../../../../src/health/policies/once.ts';
import { parsePolicies } from '../../../../src/health/policies/read.ts';
import { offlineSource } from '../../../../src/health/policies/source.ts';
import { openState } from '../../../../src/health/policies/state.ts';
import { repositoryRoot, scratch } from '../../../support/files.ts';
import { brief, compile, node, parseText, policy } from '../../../support/policies.ts';

const pod = (name, more = {}) => ({
  apiVersion: 'v1',
  kind: 'Pod',
  ...more,
  metadata: { name, namespace: 'ns', ...more.metadata },
});
const onPods = { resource: { version: 'v1', kind: 'Pod' } };
const ago = (minutes) => new Date(Date.now() - minutes * 60_000).toISOString();
const run = (policies, objects, options) => evaluatePolicies(policies, offlineSource(objects), options);
const denied = () => Promise.reject(new AicrError('unauthorized', 'denied'));

it.each([
  'resource.spec.n + 1 == 3 && resource.spec.half == 0.5',
  'now - timestamp(resource.spec.at) > duration("30m")',
  'resource.metadata.name.matches("(?i)^N")',
  'resource.spec.list.exists_one(i, i > 1) && resource.spec.list.map(i, i * 2) == [2, 4]',
  '!has(resource.spec.constructor) && resource.spec["$typeName"] == "x"',
  'lookup("v1", "Node", "", "gone") == null',
  'lookup("v1", "Node", "", lookup("v1", "Pod", "ns", "a").spec.nodeName).kind == "Node"',
])('finds %s true', async (expression) => {
  const spec = { n: 2, half: 0.5, at: ago(31), list: [1, 2], $typeName: 'x' };
  const { events } = await run(compile(policy(expression)), [
    node('n1', { spec }),
    pod('a', { spec: { nodeName: 'n1' } }),
  ]);
  expect(brief(events)).toEqual(['-n1']);
});

it('words the event and the finding', async () => {
  const healthEvent = { componentClass: 'GPU', message: 'Odd', errorCode: ['X'] };
  const policies = compile(
    policy('true', { ...onPods, healthEvent, nodeAssociation: { expression: 'resource.spec.nodeName' } }),
  );
  const { events, findings } = await run(policies, [pod('a', { spec: { nodeName: 'n1' } })]);
  const entitiesImpacted = [{ entityType: 'v1/Pod', entityValue: 'ns/a' }];
  expect(events).toMatchObject([
    { ...healthEvent, agent: 'kubernetes-object-monitor', checkName: 'p', nodeName: 'n1', entitiesImpacted },
  ]);
  expect(findings).toMatchObject([{ status: 'warning', message: 'Odd: Pod ns/a', nodes: ['n1'] }]);
  expect((await run(compile(policy('true', onPods)), [pod('a')])).events[0].nodeName).toBe('');
});

it('fetches each looked-up object once, and none that is listed anyway', async () => {
  const pods = Array.from({ length: 200 }, (_, index) =>
    pod(`p${index}`, { spec: { nodeName: `n${index % 2}` } }),
  );
  const files = offlineSource([...pods, node('n0'), node('n1')]);
  const source = { ...files, get: vi.fn(files.get) };
  const looking = policy('lookup("v1", "Node", "", resource.spec.nodeName) == null', onPods);
  await evaluatePolicies(compile(looking), source);
  expect(source.get).toHaveBeenCalledTimes(2);
  await evaluatePolicies(compile(looking, policy('false', { name: 'q' })), source);
  expect(source.get).toHaveBeenCalledTimes(2);
});

it('quotes no Secret', async () => {
  const policies = compile(
    policy('int(resource.data.key) > 1', { resource: { version: 'v1', kind: 'Secret' } }),
  );
  const { findings } = await run(policies, [pod('s', { kind: 'Secret', data: { key: 'hunter2' } })]);
  expect(findings[0].status).toBe('failed');
  expect(JSON.stringify(findings)).not.toContain('hunter2');
});

describe('with a state file', () => {
  const bad = node('n1', { spec: { bad: true } });
  const good = node('n1', { spec: { bad: false } });
  const isBad = policy('resource.spec.bad');
  function schedule() {
    const file = join(scratch(), 'state.json');
    const step = async (definition, objects, { emit = undefined, ...source } = {}) => {
      const policies = compile(definition);
      const state = openState(file, 'c1', policies, silentLogger);
      const { events, findings } = await evaluatePolicies(
        policies,
        { ...offlineSource(objects), ...source },
        { state, emit },
      );
      return [...brief(events), ...findings.map(({ status }) => status)].join(' ');
    };
    return { file, step };
  }

  it('emits only transitions, and recovers what was deleted', async () => {
    const { step } = schedule();
    const seen = [];
    for (const objects of [[good], [bad], [bad], [good], [bad], []]) seen.push(await step(isBad, objects));
    expect(seen).toEqual(['passed', '-n1 failed', 'failed', '+n1 passed', '-n1 failed', '+n1 skipped']);
  });

  it.each([
    ['a missing field', 'resource.spec.other', {}],
    ['a result that is no boolean', '"no"', {}],
    ['a denied lookup', 'lookup("v1", "Pod", "ns", "a") != null', { get: denied }],
    [
      'a denied lookup that CEL swallows',
      'has(lookup("v1", "Pod", "ns", "a").spec) && false',
      { get: denied },
    ],
    ['a lookup of a kind that the files lack', 'lookup("v1", "Pod", "ns", "a") != null', {}],
    ['a denied list', 'false', { list: denied }],
  ])('neither passes nor recovers on %s', async (_, expression, source) => {
    const { step } = schedule();
    await step(isBad, [bad]);
    expect(await step(policy(expression), [good], source)).toBe('failed');
    expect(await step(isBad, [good])).toBe('+n1 passed');
  });

  it.each([
    ['exists', 'passed'],
    ['missing', 'failed'],
    ['unknown', 'warning'],
  ])('recovers the last pod of a namespace whose state is "%s", and gives %s', async (state, status) => {
    const { step } = schedule();
    const definition = policy('true', { resource: { ...onPods.resource, namespace: 'ns' } });
    const findNamespace = vi.fn(async () => ({ state, problem: 'why' }));
    expect(await step(definition, [pod('a')], { findNamespace })).toBe('-ns/a failed');
    expect(findNamespace).not.toHaveBeenCalled();
    expect(await step(definition, [], { findNamespace })).toBe(`+ns/a ${status}`);
  });

  it('holds a recovery until the recovery predicate is true', async () => {
    const { step } = schedule();
    const held = { ...isBad, recoveryPredicate: { expression: 'has(resource.spec.mended)' } };
    await step(held, [bad]);
    expect(await step(held, [good])).toBe('failed');
    expect(await step(held, [node('n1', { spec: { bad: false, mended: 1 } })])).toBe('+n1 passed');
  });

  it('recovers on the stored node, where the association now fails', async () => {
    const { step } = schedule();
    const definition = { ...isBad, ...onPods, nodeAssociation: { expression: 'resource.spec.nodeName' } };
    const emit = vi.fn();
    await step(definition, [pod('a', { spec: { bad: true, nodeName: 'n7' } })]);
    await step(definition, [pod('a', { spec: { bad: false } })], { emit });
    expect(emit.mock.calls[0][0]).toMatchObject([{ isHealthy: true, nodeName: 'n7' }]);
  });

  it('stays put if the events cannot be stored', async () => {
    const { step } = schedule();
    await expect(step(isBad, [bad], { emit: () => expect.unreachable('full') })).rejects.toThrow('full');
    expect(await step(isBad, [bad])).toBe('-n1 failed');
  });

  it('keeps the matches of a policy that is away or judges another kind', async () => {
    const { step } = schedule();
    await step(isBad, [bad]);
    expect(await step({ ...isBad, ...onPods }, [])).toBe('skipped');
    expect(await step(isBad, [good])).toBe('+n1 passed');
  });

  it.each([
    [/.{20}$/s, '', /state.json: it is damaged/],
    ['"node"', '"nod"', /state.json: it is damaged/],
    ['"version": 1', '"version": 2', /has version 2/],
    ['c1', 'c2', /another cluster/],
  ])('refuses a file with %s changed to %j', async (from, to, message) => {
    const { step, file } = schedule();
    await step(isBad, [bad]);
    writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));
    await expect(step(isBad, [good])).rejects.toThrow(message);
  });
});

const ready = (status, minutes) => [{ type: 'Ready', status, lastTransitionTime: ago(minutes) }];
const gpus = (count) => ({ 'nvidia.com/gpu': count });
it.each([
  [[], {}, {}],
  [[], { conditions: ready('False', 1) }, {}],
  [[], { capacity: {}, conditions: ready('False', 9) }, {}],
  [['gpu-node-not-ready'], { conditions: ready('Unknown', 9) }, {}],
  [['gpu-not-allocatable'], { allocatable: gpus('7') }, {}],
  [['gpu-not-allocatable'], { allocatable: {} }, {}],
  [['gpu-driver-upgrade-failed'], {}, { 'nvidia.com/gpu-driver-upgrade-state': 'upgrade-failed' }],
  [['gpu-mig-config-failed'], {}, { 'nvidia.com/mig.config.state': 'failed' }],
])('fires the built-in %j on %j %j', async (names, change, labels) => {
  const { policies } = parsePolicies([], { builtIn: true, log: silentLogger });
  const status = { capacity: gpus('8'), allocatable: gpus('8'), conditions: ready('True', 9), ...change };
  const { findings } = await run(policies, [node('n1', { status, metadata: { labels } })]);
  expect(findings.filter((finding) => finding.status !== 'passed').map(({ name }) => name)).toEqual(names);
  expect(JSON.stringify(findings)).not.toContain('Could not');
});

it("finds the GPU Operator's stuck pods with the example", async () => {
  const { policies } = parseText(
    readFileSync(join(repositoryRoot, 'examples/policies/gpu-operator.yaml'), 'utf8'),
  );
  const metadata = { namespace: 'gpu-operator', ownerReferences: [{ kind: 'DaemonSet' }] };
  const agent = (name, minutes, status) =>
    pod(name, { metadata, spec: { nodeName: 'n1' }, status: { startTime: ago(minutes), ...status } });
  const containerStatuses = [{ state: { waiting: { reason: 'CrashLoopBackOff' } } }];
  const { events, findings } = await run(policies, [
    agent('young', 5, { phase: 'Pending' }),
    agent('stuck', 40, { phase: 'Pending' }),
    agent('crashing', 40, { phase: 'Running', containerStatuses }),
    agent('fine', 40, { phase: 'Running' }),
  ]);
  expect(brief(events)).toEqual(['-gpu-operator/stuck', '-gpu-operator/crashing']);
  expect(findings).toHaveLength(1);
});
