import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { parseAllDocuments } from 'yaml';
import {
  addNodes,
  adminKubeconfig,
  api,
  eksNode,
  kubectl,
  loadImage,
  remove,
  waitFor,
} from '../rig/index.ts';
import { imageContents } from '../rig/our-image.ts';
import { applyStrictly, createRestrictedNamespace, untilRolledOut } from '../rig/workloads.ts';
import { repositoryRoot, scratch } from '../support/files.ts';
import { brief } from '../support/policies.ts';
import { aicr } from '../support/product.ts';

const source = readFileSync(join(repositoryRoot, 'deploy/monitor.yaml'), 'utf8');
const objectsOf = (text) => parseAllDocuments(text).map((document) => document.toJS());
const objects = objectsOf(source);

it('grants the rights that the command in its comment prints', async () => {
  const { stdout } = await aicr([...source.match(/aicr (rbac .*)/)[1].split(' '), '-k', adminKubeconfig]);
  expect(objects.slice(0, 3)).toEqual(objectsOf(stdout));
});

it('runs under restricted Pod Security, and its next pod reports what recovered in between', async () => {
  // The cluster has no provisioner, and fsGroup does not apply to a host path.
  const path = scratch();
  chmodSync(path, 0o777);
  const namespace = await createRestrictedNamespace();
  const spec = {
    capacity: { storage: '1Gi' },
    accessModes: ['ReadWriteOnce'],
    hostPath: { path },
    claimRef: { namespace, name: 'aicr-monitor' },
  };
  await api('POST', '/api/v1/persistentvolumes', { metadata: { name: namespace }, spec });
  onTestFinished(async () => {
    await api('DELETE', `/api/v1/persistentvolumes/${namespace}`);
    for (const kind of ['clusterroles', 'clusterrolebindings'])
      await remove(`/apis/rbac.authorization.k8s.io/v1/${kind}/aicr-monitor:${namespace}`);
  });
  const label = 'nvidia.com/mig.config.state';
  await addNodes([eksNode('gpu-1', 'h100', { labels: { [label]: 'failed' } })]);
  await loadImage(objects.at(-1).spec.template.spec.containers[0].image, imageContents());
  const pods = `/api/v1/namespaces/${namespace}/pods`;
  const scale = (count) => kubectl(['scale', 'deploy/aicr-monitor', `--replicas=${count}`, '-n', namespace]);
  const events = async () => {
    const [{ metadata }] = await untilRolledOut(namespace, 'aicr-monitor');
    expect(await api('GET', `${pods}/${metadata.name}:8080/proxy/metrics`)).toContain('unhealthy_objects');
    const lines = await waitFor('an event', async () =>
      (await kubectl(['logs', metadata.name, '-n', namespace])).match(/^\{"agent".*/gm),
    );
    return brief(lines.map((line) => JSON.parse(line)));
  };

  await applyStrictly(source.replaceAll('aicr-system', namespace));
  expect(await events()).toEqual(['-gpu-1']);
  await scale(0);
  await waitFor('the pod to end', async () => (await api('GET', pods)).items.length === 0);
  await api('PATCH', '/api/v1/nodes/gpu-1', { metadata: { labels: { [label]: 'success' } } });
  await scale(1);
  expect(await events()).toEqual(['+gpu-1']);
}, 400_000);
