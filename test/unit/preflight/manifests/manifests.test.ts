import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { preflightManifestsCommand } from '../../../../src/commands/preflight-manifests.ts';
import { silentLogger } from '../../../../src/core/logger.ts';
import { webhookManifests } from '../../../../src/preflight/manifests/manifests.ts';
import { repositoryRoot } from '../../../support/files.ts';
import { anyValues, image, readValues, volcano } from '../../../support/preflight-pods.ts';
import { check } from '../../../support/property.ts';

function render(values, namespace = 'ops') {
  const objects = JSON.parse(
    JSON.stringify(webhookManifests(readValues(values).config, { namespace, image })),
  );
  const byKind = Object.fromEntries(objects.map((object) => [object.kind, object]));
  const { metadata, spec } = byKind.Deployment.spec.template;
  return {
    ...byKind,
    kinds: objects.map(({ kind }) => kind),
    pod: { ...spec, metadata },
    webhook: byKind.MutatingWebhookConfiguration.webhooks[0],
  };
}

it('keeps deploy/preflight.yaml fresh', async () => {
  const { stdout } = await preflightManifestsCommand.run(
    { image, namespace: 'aicr-preflight' },
    { log: silentLogger },
  );
  const header =
    '# The output of `aicr preflight manifests` for the default values. See docs/preflight-values.md.\n';
  await expect(header + stdout).toMatchFileSnapshot(join(repositoryRoot, 'deploy/preflight.yaml'));
});

it('gives the webhook the values that were read', () => {
  check(
    fc.property(anyValues, (values) => {
      expect(readValues(render(values).ConfigMap.data['values.yaml']).config).toEqual(
        readValues(values).config,
      );
    }),
    20,
  );
});

it("keeps other charts' secrets out", () => {
  const values = {
    global: { datastore: { password: 'hunter2' } },
    store: { password: 'hunter2' },
    preflight: {},
  };
  expect(JSON.stringify(render(values))).not.toContain('hunter2');
});

it('replaces the pods when the values change', () => {
  const checksum = (values) => render(values).pod.metadata.annotations['checksum/values'];
  expect(checksum('processingStrategy: STORE_ONLY')).not.toBe(checksum(''));
  expect(checksum('# A comment')).toBe(checksum(''));
});

const allReduce = { name: 'nccl-allreduce', command: ['check'], defaultEnabled: false };

it.each([
  [{ initContainers: [allReduce] }, false],
  [{ gangCoordination: { enabled: true } }, true],
  [{ gangDiscovery: volcano }, true],
])('confines the rights that %j takes, and warns if no check needs them', (values, warns) => {
  expect(render(values).kinds.slice(1, 4)).toEqual([
    'ValidatingAdmissionPolicy',
    'ValidatingAdmissionPolicyBinding',
    'ClusterRole',
  ]);
  expect(readValues(values).warnings.join().includes('rights in every namespace')).toBe(warns);
});

it.each([
  {},
  { gangDiscovery: {}, gangCoordination: { mirrorResourceClaims: false } },
  { initContainers: [allReduce], gangCoordination: { enabled: false } },
])('grants no right and no token for %j', (values) => {
  const { kinds, pod } = render(values);
  expect(kinds.filter((kind) => /Role|AdmissionPolicy/.test(kind))).toEqual([]);
  expect(pod.automountServiceAccountToken).toBe(false);
});

it("grants only the configured scheduler's PodGroups, to the named account", () => {
  const result = render({ gangDiscovery: volcano, serviceAccount: { create: false, name: 'own' } });
  expect(new Set(result.ClusterRole.rules.flatMap(({ apiGroups }) => apiGroups))).toEqual(
    new Set(['', 'scheduling.volcano.sh']),
  );
  expect(result.ClusterRoleBinding.subjects).toEqual([
    { kind: 'ServiceAccount', name: 'own', namespace: 'ops' },
  ]);
  expect([result.pod.serviceAccountName, result.ServiceAccount]).toEqual(['own', undefined]);
});

const optIn = 'nvsentinel.nvidia.com/preflight';
it.each([
  [{}, { [optIn]: 'enabled' }],
  [{ matchLabels: { team: 'ml' } }, { [optIn]: 'enabled', team: 'ml' }],
  [{ matchLabels: { team: 'ml', [optIn]: null } }, { team: 'ml' }],
  [{ matchLabels: null }, undefined],
])(
  'merges the selector %j as Helm does, and never matches its own namespace',
  (namespaceSelector, matchLabels) => {
    const matchExpressions = [{ key: 'kubernetes.io/metadata.name', operator: 'NotIn', values: ['ops'] }];
    expect(render({ namespaceSelector }).webhook.namespaceSelector).toEqual({
      matchLabels,
      matchExpressions,
    });
  },
);

it('follows the settings of the webhook and its pods', () => {
  const objectSelector = { matchExpressions: [{ key: 'a', operator: 'Exists' }] };
  const { webhook, pod, Service, Deployment, NetworkPolicy } = render({
    objectSelector,
    fullnameOverride: 'gate',
    replicaCount: 3,
    service: { port: 444 },
    networkPolicy: { enabled: true },
    webhook: { port: 9443, failurePolicy: 'Ignore', timeoutSeconds: 5 },
    securityContext: { runAsUser: 65532, runAsNonRoot: null },
    readinessProbe: { periodSeconds: 1 },
    tolerations: [{ operator: 'Exists' }],
  });
  expect(webhook).toMatchObject({
    objectSelector,
    failurePolicy: 'Ignore',
    timeoutSeconds: 5,
    clientConfig: { service: { name: 'gate', port: 444 } },
  });
  expect([Service.spec.ports[0].port, Deployment.spec.replicas, pod.tolerations]).toEqual([
    444,
    3,
    [{ operator: 'Exists' }],
  ]);
  expect(NetworkPolicy.spec.podSelector.matchLabels).toEqual(pod.metadata.labels);
  expect(pod.containers[0]).toMatchObject({
    args: expect.arrayContaining(['--port=9443']),
    ports: [{ containerPort: 9443 }],
    readinessProbe: { periodSeconds: 1, httpGet: { path: '/readyz' } },
    securityContext: { runAsUser: 65532, runAsNonRoot: true },
  });
});

it('can use an issuer that exists', () => {
  const result = render({
    webhook: { createIssuer: false, certIssuer: 'ours', caCertificateName: 'our-ca' },
  });
  expect([result.Issuer, result.Certificate.spec.issuerRef.name]).toEqual([undefined, 'ours']);
  expect(result.MutatingWebhookConfiguration.metadata.annotations).toEqual({
    'cert-manager.io/inject-ca-from': 'ops/our-ca',
  });
});

it("can use OpenShift's service CA", () => {
  const result = render({ webhook: { certProvider: 'openshift-service-ca' } });
  expect(JSON.stringify(result)).not.toContain('cert-manager');
  expect(result.Service.metadata.annotations).toEqual({
    'service.beta.openshift.io/serving-cert-secret-name': result.pod.volumes[1].secret.secretName,
  });
});

it('refuses names that Kubernetes would', () => {
  expect(() => render('', 'My_Space')).toThrow(/cannot be a namespace/);
  expect(() => render({ fullnameOverride: '1gate' })).toThrow(/Start it with a letter/);
  expect(() => readValues('', { image: 'a b' })).toThrow(/cannot be an image/);
});
