import fc from 'fast-check';
import { expect, it } from 'vitest';
import { webhookManifests } from '../../src/preflight/manifests/manifests.ts';
import { api, createNamespace, kubectl } from '../rig/index.ts';
import {
  admit,
  anyPod,
  anyValues,
  gpu,
  groupAnnotation,
  image,
  readValues,
  volcano,
} from '../support/preflight-pods.ts';
import { check } from '../support/property.ts';

const tryCreating = (namespace, pod) =>
  api('POST', `/api/v1/namespaces/${namespace}/pods?dryRun=All&fieldValidation=Strict`, pod);

it('patches pods into ones that the API server accepts', async () => {
  const namespace = await createNamespace();
  await check(
    fc.asyncProperty(anyValues, anyPod, async (values, pod) => {
      const patched = admit(pod, readValues(values).config, namespace).pod;
      const { spec } = await tryCreating(namespace, patched);
      expect(spec.initContainers?.length ?? 0).toBe(patched.spec.initContainers?.length ?? 0);
    }),
  );
});

it('keeps a gang pod restricted and Guaranteed with the default check', async () => {
  const namespace = await createNamespace({ labels: { 'pod-security.kubernetes.io/enforce': 'restricted' } });
  const main = {
    name: 'main',
    image,
    resources: { limits: { [gpu]: '8', cpu: '4', memory: '8Gi' } },
    securityContext: {
      runAsNonRoot: true,
      allowPrivilegeEscalation: false,
      capabilities: { drop: ['ALL'] },
      seccompProfile: { type: 'RuntimeDefault' },
    },
  };
  const pod = {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { name: 'train', annotations: { [groupAnnotation]: 'job' } },
    spec: { containers: [main] },
  };
  const { spec, status } = await tryCreating(
    namespace,
    admit(pod, readValues({ gangDiscovery: volcano }).config).pod,
  );
  expect([spec.initContainers[0].name, status.qosClass]).toEqual(['preflight-quick', 'Guaranteed']);
});

it('prints manifests that the API server accepts, for a pod that is restricted', async () => {
  const namespace = await createNamespace({ labels: { 'pod-security.kubernetes.io/warn': 'restricted' } });
  const { config } = readValues({
    webhook: { certProvider: 'openshift-service-ca' },
    networkPolicy: { enabled: true },
  });
  const items = webhookManifests(config, { namespace, image });
  const input = JSON.stringify({ apiVersion: 'v1', kind: 'List', items });
  const output = await kubectl(['create', '--dry-run=server', '--warnings-as-errors', '--filename', '-'], {
    input,
  });
  expect(output.trim().split('\n')).toHaveLength(items.length);
});
