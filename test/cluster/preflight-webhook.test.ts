import { expect, it } from 'vitest';
import { api, createNamespace, dressNode, kubectl, loadImage, requestsBy, waitFor } from '../rig/index.ts';
import { manifestText } from '../rig/kubectl.ts';
import { optIn, startWebhook } from '../rig/webhook.ts';
import { gpuPod, reviewCounts } from '../support/webhook.ts';

const selecting = (checks) => ({ annotations: { 'nvsentinel.nvidia.com/preflight-checks': checks } });
const create = (namespace, pod, query = '') =>
  api('POST', `/api/v1/namespaces/${namespace}/pods${query}`, pod);
const read = ({ metadata }) => api('GET', `/api/v1/namespaces/${metadata.namespace}/pods/${metadata.name}`);
const stored = async (namespace, pod) => read(await create(namespace, pod));
const initNames = ({ spec }) => (spec.initContainers ?? []).map(({ name }) => name);

const initContainers = [
  { name: 'first', command: ['true'] },
  { name: 'second', command: ['true'] },
  { name: 'preflight-nccl-allreduce', command: ['true'] },
];

// No node has GPUs unless a test gives it some, so these pods stay pending.
it('stores GPU pods with their checks, and leaves other pods alone', async () => {
  const webhook = await startWebhook({ values: { initContainers } });
  const [namespace, unlabelled] = [await createNamespace({ labels: optIn }), await createNamespace()];

  const setup = { name: 'setup', image: 'rig.test/busybox:1' };
  const container = { env: [{ name: 'NCCL_DEBUG', value: 'INFO' }] };
  const pod = await stored(namespace, gpuPod({ container, spec: { initContainers: [setup] } }));
  expect(initNames(pod)).toEqual(['setup', 'first', 'second']);
  expect(pod.spec.initContainers[1]).toMatchObject({
    resources: { limits: { 'nvidia.com/gpu': '1' }, requests: { 'nvidia.com/gpu': '1' } },
    env: expect.arrayContaining([...container.env, expect.objectContaining({ name: 'NODE_NAME' })]),
  });
  const copy = await stored(namespace, { metadata: { name: 'copy' }, spec: pod.spec });
  expect(copy.spec).toEqual(pod.spec);

  const cpuPod = gpuPod({ container: { resources: {} }, spec: { schedulerName: 'none' } });
  expect(initNames(await stored(namespace, cpuPod))).toEqual([]);
  const before = await reviewCounts(webhook);
  expect(initNames(await stored(unlabelled, gpuPod()))).toEqual([]);
  expect(await reviewCounts(webhook)).toEqual(before);

  const chosen = async (checks) =>
    initNames(await stored(namespace, gpuPod({ metadata: selecting(checks) })));
  expect(await chosen('second, first')).toEqual(['second', 'first']);
  expect(await chosen('')).toEqual([]);
  await expect(chosen('frist')).rejects.toThrow(/400.*denied the request.*unknown check.*frist.*first/);
  await expect(chosen('first,first')).rejects.toThrow(/denied the request.*twice/);

  const input = manifestText(gpuPod({ metadata: selecting('preflight-nccl-allreduce') }));
  await expect(
    kubectl(['create', '--warnings-as-errors', '--namespace', namespace, '--filename', '-'], { input }),
  ).rejects.toThrow(/Warning: "preflight-nccl-allreduce" is left out, as the pod is in no gang/);

  await webhook.restart({
    whileDown: async () => {
      await expect(create(namespace, gpuPod())).rejects.toThrow('failed calling webhook');
      await create(unlabelled, gpuPod());
    },
  });
  expect(initNames(await stored(namespace, gpuPod()))).toEqual(['first', 'second']);
});

it('prepends checks, only to the pods that the object selector matches', async () => {
  const labels = { checked: 'yes' };
  const values = {
    initContainers,
    initContainerPlacement: 'prepend',
    objectSelector: { matchLabels: labels },
  };
  const webhook = await startWebhook({ values });
  const namespace = await createNamespace({ labels: optIn });
  const spec = { initContainers: [{ name: 'setup', image: 'rig.test/busybox:1' }] };
  expect(initNames(await stored(namespace, gpuPod({ spec })))).toEqual(['setup']);
  const matched = gpuPod({ spec, metadata: { labels } });
  expect(initNames(await stored(namespace, matched))).toEqual(['first', 'second', 'setup']);

  await webhook.remove();
  expect(initNames(await stored(namespace, matched))).toEqual(['setup']);

  // The cluster has no cert-manager.
  const others = webhook.manifests.filter(({ apiVersion }) => !apiVersion.startsWith('cert-manager.io/'));
  const dryRun = ['apply', '--server-side', '--force-conflicts', '--dry-run=server', '--warnings-as-errors'];
  const accepted = await kubectl([...dryRun, '--filename', '-'], { input: manifestText(others) });
  expect(accepted.trim().split('\n')).toHaveLength(others.length);
  expect(accepted).toMatch(/^deployment.*^service\//ms);
});

it("creates a gang's ConfigMap with the printed rights, but not on a dry run", async () => {
  const podGroupGVR = { group: 'scheduling.rig.test', version: 'v1', resource: 'podgroups' };
  const gangDiscovery = { name: 'rig', labelKeys: ['group'], podGroupGVR };
  const webhook = await startWebhook({ values: { initContainers, gangDiscovery } });
  const namespace = await createNamespace({ labels: optIn });
  const member = (group) => gpuPod({ metadata: { labels: { group } } });
  const mounted = ({ spec }) => spec.volumes.find(({ name }) => name.endsWith('gang-config')).configMap.name;

  const trial = await create(namespace, member('trial'), '?dryRun=All');
  expect(mounted(trial)).toBe(`preflight-rig-${namespace}-trial`);
  const real = await stored(namespace, member('real'));
  expect(initNames(real)).toEqual(['first', 'second', 'preflight-nccl-allreduce']);
  const names = await waitFor('the ConfigMap', async () => {
    const { items } = await api('GET', `/api/v1/namespaces/${namespace}/configmaps`);
    const found = items.map(({ metadata }) => metadata.name).filter((name) => name.startsWith('preflight-'));
    return found.length > 0 && found;
  });
  expect(names).toEqual([mounted(real)]);
  await waitFor('the watch of pods', () => webhook.log().includes('watching the pods'));
  expect(requestsBy(webhook.account).filter(({ code }) => code === 403)).toEqual([]);
});

it("confines the account's writes to gangs' ConfigMaps, in the namespaces that it serves", async () => {
  const matchExpressions = [{ key: 'frozen', operator: 'DoesNotExist' }];
  const { manifests } = await startWebhook({
    values: { initContainers, namespaceSelector: { matchExpressions } },
  });
  const [account] = manifests.find(({ kind }) => kind === 'ClusterRoleBinding').subjects;
  const [served, unlabelled, frozen] = await Promise.all(
    [optIn, {}, { ...optIn, frozen: 'yes' }].map((labels) => createNamespace({ labels })),
  );
  const labels = { 'nvsentinel.nvidia.com/managed-by': 'preflight', 'app.kubernetes.io/managed-by': 'aicr' };
  const write = (verb, namespace, metadata, ...flags) =>
    kubectl(
      [
        verb,
        `--as=system:serviceaccount:${account.namespace}:${account.name}`,
        `--namespace=${namespace}`,
        '--filename=-',
        ...flags,
      ],
      { input: manifestText({ apiVersion: 'v1', kind: 'ConfigMap', metadata }) },
    );
  const ours = { name: 'preflight-a', labels };
  await waitFor('the policy', () =>
    write('create', served, { name: 'plain' }, '--dry-run=server').then(
      () => false,
      (error) => error.message.includes('only its own'),
    ),
  );

  for (const verb of ['create', 'replace', 'delete']) await write(verb, served, ours);
  for (const namespace of [unlabelled, frozen])
    await expect(write('create', namespace, ours)).rejects.toThrow('only in the namespaces');
  await expect(write('create', served, { name: 'other', labels })).rejects.toThrow('only its own');
  await api('POST', `/api/v1/namespaces/${served}/configmaps`, { metadata: { name: ours.name } });
  for (const verb of ['replace', 'delete'])
    await expect(write(verb, served, ours)).rejects.toThrow('only its own');
});

it('keeps a workload from starting if its check fails', async () => {
  const files = { '/bin/check': '#!/bin/sh\necho "checked $NODE_NAME"\nexit "$1"\n' };
  const image = await loadImage('rig.test/check:1', { files });
  const checks = [
    { name: 'passes', command: ['check', '0'] },
    { name: 'fails', command: ['check', '8'], defaultEnabled: false },
  ];
  await dressNode('node-a', { gpus: 2 });
  await startWebhook({ values: { initContainers: checks }, image });
  const namespace = await createNamespace({ labels: optIn });
  const run = async (metadata) => {
    const spec = { restartPolicy: 'Never' };
    const pod = await create(namespace, gpuPod({ metadata, spec, container: { image, command: ['true'] } }));
    return waitFor('the pod to end', async () => {
      const { status } = await read(pod);
      return ['Succeeded', 'Failed'].includes(status.phase) && status;
    });
  };

  const [fit, unfit] = await Promise.all([run({}), run({ name: 'unfit', ...selecting('passes,fails') })]);
  expect(fit).toMatchObject({ phase: 'Succeeded', initContainerStatuses: [{ name: 'passes' }] });
  expect(unfit.phase).toBe('Failed');
  expect(unfit.initContainerStatuses.map(({ state }) => state.terminated.exitCode)).toEqual([0, 8]);
  expect(unfit.containerStatuses[0].containerID).toBeUndefined();
  const log = await api('GET', `/api/v1/namespaces/${namespace}/pods/unfit/log?container=fails`);
  expect(log).toBe('checked node-a\n');
});
