import { beforeEach, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { parseGangData } from '../../src/preflight/gang/peers.ts';
import { gangRights } from '../../src/preflight/gang/rights.ts';
import { createUntilEnd, defineKind } from '../rig/backends.ts';
import { api, busyboxImage, createNamespace, remove, waitFor } from '../rig/index.ts';
import { optIn, startWebhook } from '../rig/webhook.ts';
import { groupAnnotation, volcano } from '../support/gangs.ts';
import { hasSamples, readSample } from '../support/samples.ts';

const kai = {
  name: 'kai',
  annotationKeys: ['pod-group-name'],
  labelKeys: ['osmo.group_uuid'],
  podGroupGVR: { group: 'scheduling.run.ai', version: 'v2alpha2', resource: 'podgroups' },
  minCountExpr: 'podGroup.spec.minMember',
};
const initContainers = ['first', 'second'].map((name) => ({ name, command: ['true'] }));
const selecting = (checks) => ({ 'nvsentinel.nvidia.com/preflight-checks': checks });

let namespace;
beforeEach(async () => {
  namespace = await createNamespace({ labels: optIn });
});
const pathOf = (resource) => `/api/v1/namespaces/${namespace}/${resource}`;

/** Gives the path of the namespace's PodGroups. The real CRD is used where the samples are. */
async function installPodGroups({ podGroupGVR: { group, version } }) {
  const path = `/apis/${group}/${version}/namespaces/${namespace}/podgroups`;
  if (hasSamples) {
    const crd = parse(readSample('crds', `${group}_podgroups.yaml`));
    await createUntilEnd('/apis/apiextensions.k8s.io/v1/customresourcedefinitions', crd);
  } else await defineKind(`${group}/${version}`, 'PodGroup');
  await waitFor('PodGroups', () => api('GET', path));
  return path;
}

function addPodGroup(path, name, spec) {
  const apiVersion = path.split('/').slice(2, 4).join('/');
  return api('POST', path, { apiVersion, kind: 'PodGroup', metadata: { name }, spec });
}

async function start(gangDiscovery) {
  const values = { initContainers, gangDiscovery, gangCoordination: { enabled: true } };
  const webhook = await startWebhook({ values });
  const rules = webhook.manifests.flatMap((manifest) => manifest.rules ?? []);
  const grants = (list) =>
    list
      .flatMap(({ apiGroups, resources, verbs }) =>
        resources.flatMap((resource) => verbs.map((verb) => `${verb} ${resource}.${apiGroups}`)),
      )
      .sort();
  expect(grants(rules)).toEqual(grants(gangRights(gangDiscovery).map(({ rule }) => rule)));
  return webhook;
}

function addPod(name, metadata) {
  const containers = [{ name: 'main', image: busyboxImage, resources: { limits: { 'nvidia.com/gpu': 1 } } }];
  const pod = { metadata: { name, ...metadata }, spec: { schedulerName: 'none', containers } };
  return api('POST', pathOf('pods'), pod);
}

const setStatus = (name, status) => api('PATCH', pathOf(`pods/${name}/status`), { status });
const giveAddress = (name, ip) => setStatus(name, { podIP: ip, podIPs: [{ ip }] });

function mountOf({ spec }) {
  const volume = spec.volumes.find(({ name }) => name === 'nvsentinel-preflight-gang-config');
  return volume && pathOf(`configmaps/${volume.configMap.name}`);
}

const dataAt = (path) => expect.poll(async () => (await api('GET', path)).data, { timeout: 60_000 });

it('completes a Volcano gang whose pods arrive at once, across a crash, and cleans up', async () => {
  const podGroups = await installPodGroups(volcano);
  const webhook = await start(volcano);
  await addPodGroup(podGroups, 'train', { minMember: 12 });
  const metadata = { annotations: { [groupAnnotation]: 'train' } };
  const names = Array.from({ length: 12 }, (_, index) => `w-${index}`).sort();
  const ipOf = (name) => `10.9.0.${100 + names.indexOf(name)}`;
  const address = (some) => Promise.all(some.map((name) => giveAddress(name, ipOf(name))));
  const mounts = new Set((await Promise.all(names.map((name) => addPod(name, metadata)))).map(mountOf));
  const path = pathOf(`configmaps/preflight-volcano-${namespace}-train`);
  expect([...mounts]).toEqual([path]);

  await address(names.slice(8));
  await dataAt(path).toMatchObject({ master_addr: ipOf(names[8]) });
  await webhook.restart({ signal: 'SIGKILL', whileDown: () => address(names.slice(4, 8)) });
  await address(names.slice(0, 4));
  const lines = names.map((name, rank) => `${name};${ipOf(name)};${rank};first,second`);
  await dataAt(path).toEqual({
    expected_count: '12',
    peers: lines.join('\n'),
    master_addr: ipOf('w-0'),
    master_port: '29500',
    gang_id: `volcano-${namespace}-train`,
  });

  // A pod that ended unseen is pruned, and its replacement takes its rank, although it sorts last.
  await webhook.restart({ whileDown: () => setStatus('w-0', { phase: 'Failed' }) });
  await addPod('x', metadata);
  await giveAddress('x', '10.9.0.9');
  const peers = lines.with(0, 'x;10.9.0.9;0;first,second').join('\n');
  await dataAt(path).toMatchObject({ peers, master_addr: '10.9.0.9' });
  expect(webhook.log()).not.toContain('cannot');

  await remove(`${podGroups}/train`);
  await waitFor(
    'the webhook to miss the PodGroup',
    () => webhook.log().includes('there is no podgroups/train'),
    {
      seconds: 120,
    },
  );
  await expect(api('GET', path)).rejects.toMatchObject({ status: 404 });
});

describe('a KAI gang', () => {
  const labels = { 'osmo.group_uuid': 'job' };

  it('is completed in the mounted ConfigMap when its PodGroup is named after admission', async () => {
    const podGroups = await installPodGroups(kai);
    const webhook = await start(kai);
    const [pod] = await Promise.all(['a', 'b'].map((name) => addPod(name, { labels })));
    await giveAddress('a', '10.9.0.1');
    await dataAt(mountOf(pod)).toMatchObject({ expected_count: '0', master_addr: '10.9.0.1' });

    await webhook.restart({ signal: 'SIGKILL' });
    const metadata = { annotations: { 'pod-group-name': 'pg-1' } };
    await Promise.all(['a', 'b'].map((name) => api('PATCH', pathOf(`pods/${name}`), { metadata })));
    await giveAddress('b', '10.9.0.2');
    const { metadata: owner } = await addPodGroup(podGroups, 'pg-1', { minMember: 2 });
    const peers = 'a;10.9.0.1;0;first,second\nb;10.9.0.2;1;first,second';
    await dataAt(mountOf(pod)).toMatchObject({ expected_count: '2', peers });
    const { items } = await api('GET', pathOf('configmaps?labelSelector=nvsentinel.nvidia.com/managed-by'));
    expect(items).toMatchObject([{ metadata: { ownerReferences: [{ kind: 'PodGroup', uid: owner.uid }] } }]);
  });

  it('shows the others a member that selects other checks, or none', async () => {
    await addPodGroup(await installPodGroups(kai), 'job', { minMember: 3 });
    await start(kai);
    const pod = await addPod('a', { labels });
    await addPod('b', { labels, annotations: selecting('second') });
    await addPod('c', { labels, annotations: selecting('') });
    await Promise.all([...'abc'].map((name, index) => giveAddress(name, `10.9.0.${index + 1}`)));
    const checks = async () =>
      parseGangData((await api('GET', mountOf(pod))).data).peers.map((it) => it.checks);
    await expect.poll(checks, { timeout: 60_000 }).toEqual(['first,second', 'second', '']);
  });
});
