import { describe, expect, it } from 'vitest';
import { runCheck } from '../rig/checks.ts';
import { api, createNamespace } from '../rig/index.ts';
import { addCrd, keepDoing, offerThroughDra, playGpuNodes, runOnPlayedNode } from '../rig/played-gpus.ts';

const failure = (text) => ({ status: 'failed', message: expect.stringContaining(text) });
const passed = { status: 'passed' };
const probes = (end) => (pod) => (pod.spec.containers[0].name === 'probe' ? end(pod) : undefined);

it.each(['gang-scheduling', 'dra-support'])('%s skips what the recipe lacks', async (name) => {
  expect(await runCheck(name)).toMatchObject({ status: 'skipped' });
});

it('gang-scheduling passes only if the first pod waits for the second', async () => {
  const namespace = await createNamespace();
  const recipe = { componentRefs: [{ name: 'kai-scheduler', namespace }] };
  const check = (options) => runCheck('gang-scheduling', { recipe, ...options });
  expect(await check()).toMatchObject(failure('does not exist'));
  expect(await check({ without: ['deployments'] })).toMatchObject(failure('may not list deployments'));

  await playGpuNodes(
    [{ name: 'gpu-a', gpus: 2 }],
    probes(() => ({ log: 'GPU 0: H100' })),
  );
  const names =
    'kai-scheduler-default admission binder kai-operator pod-grouper podgroup-controller queue-controller';
  await runOnPlayedNode(
    namespace,
    'gpu-a',
    names.split(' ').map((name) => ['deployments', name]),
  );
  await addCrd('scheduling.run.ai', 'v2alpha2', 'PodGroup', 'Namespaced');
  let honoursGangs = true;
  keepDoing(async () => {
    for (const { metadata, spec } of (await api('GET', '/apis/scheduling.run.ai/v2alpha2/podgroups')).items) {
      const path = `/api/v1/namespaces/${metadata.namespace}/pods`;
      const { items } = await api('GET', `${path}?fieldSelector=spec.schedulerName=kai-scheduler`);
      const members = items.filter((pod) => pod.metadata.annotations['pod-group-name'] === metadata.name);
      if (honoursGangs && members.length < spec.minMember) continue;
      for (const {
        metadata: { name },
      } of members.filter((pod) => !pod.spec.nodeName))
        await api('POST', `${path}/${name}/binding`, { metadata: { name }, target: { name: 'gpu-a' } });
    }
  });
  expect(await check()).toMatchObject(passed);
  expect(await check({ without: ['podgroups'] })).toMatchObject(failure('podgroups'));
  honoursGangs = false;
  expect(await check()).toMatchObject(failure('scheduled alone, on gpu-a'));
});

describe('dra-support', () => {
  async function install(end, gpus = true) {
    const namespace = await createNamespace();
    const pods = await playGpuNodes([{ name: 'gpu-a' }], probes(end));
    await runOnPlayedNode(namespace, 'gpu-a', [
      ['deployments', 'nvidia-dra-driver-gpu-controller'],
      ['daemonsets', 'nvidia-dra-driver-gpu-kubelet-plugin'],
    ]);
    const overrides = { resources: { gpus: { enabled: gpus } } };
    const recipe = { componentRefs: [{ name: 'nvidia-dra-driver-gpu', namespace, overrides }] };
    return { pods, check: (options) => runCheck('dra-support', { recipe, ...options }) };
  }

  it('passes once a claim gives a pod its GPU', async () => {
    let log = 'nvidia1\nlisted\n';
    const { pods, check } = await install(() => ({ log }));
    expect(await check()).toMatchObject(failure('No ResourceSlice'));
    await offerThroughDra('gpu-a');
    expect(await check()).toMatchObject(passed);
    expect(pods.at(-1).spec.containers[0].resources).toEqual({ claims: [{ name: 'gpu' }] });
    log = 'listed\n';
    expect(await check()).toMatchObject(failure('claimed one GPU and got 0'));
    expect(await check({ without: ['resourceslices'] })).toMatchObject(failure('resourceslices'));
  });

  it('says so if the recipe offers no GPU through DRA', async () => {
    const { check } = await install(() => undefined, false);
    await offerThroughDra('gpu-a', 'compute-domain.nvidia.com');
    expect(await check()).toMatchObject({
      status: 'warning',
      message: expect.stringContaining('No GPU was claimed'),
    });
  });
});

describe('secure-accelerator-access', () => {
  const seeing = (granted, other) =>
    probes(({ spec }) => ({ log: Object.keys(spec.containers[0].resources).length ? granted : other }));

  it('passes through DRA, and fails when denied', async () => {
    await playGpuNodes([{ name: 'gpu-a' }], seeing('nvidia0\nlisted', 'listed'));
    await offerThroughDra('gpu-a');
    const recipe = { componentRefs: [{ name: 'nvidia-dra-driver-gpu' }] };
    expect(await runCheck('secure-accelerator-access', { recipe })).toMatchObject({
      ...passed,
      message: expect.stringContaining('DRA'),
    });
    expect(await runCheck('secure-accelerator-access', { recipe, without: ['jobs'] })).toMatchObject(
      failure('jobs'),
    );
  });

  it('tests one node of each group, and names a group that it could not test', async () => {
    const inPool = (name, spec) => ({
      name,
      gpus: 1,
      spec,
      labels: { 'eks.amazonaws.com/nodegroup': name[0] },
    });
    let leaks = false;
    await playGpuNodes(
      [inPool('a-1'), inPool('a-2'), inPool('b-1'), inPool('c-1', { unschedulable: true })],
      probes(({ spec }) => {
        const sees = Object.keys(spec.containers[0].resources).length || (leaks && spec.nodeName === 'b-1');
        return { log: sees ? 'nvidia0\nlisted' : 'listed' };
      }),
    );
    const result = await runCheck('secure-accelerator-access');
    expect(result).toMatchObject({ status: 'warning', nodes: ['c-1'] });
    expect(result.evidence).toHaveLength(4);
    leaks = true;
    expect(await runCheck('secure-accelerator-access')).toMatchObject({
      ...failure('1 of 2 node groups'),
      nodes: ['b-1'],
    });
  });

  it.each([
    ['no GPU sees 1 GPU', 'nvidia0\nlisted', 'nvidia0\nlisted'],
    ['the device plugin sees 2 GPUs', 'nvidia0\nnvidia1\nlisted', 'listed'],
    ['probe on gpu-a ended', 'nvidia0\nlisted', ''],
  ])('fails: %s', async (message, granted, other) => {
    await playGpuNodes([{ name: 'gpu-a', gpus: 2 }], seeing(granted, other));
    expect(await runCheck('secure-accelerator-access')).toMatchObject(failure(message));
  });
});
