import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { api, createNamespace, issueCertificate, kubectl, loadImage, waitFor } from '../rig/index.ts';
import { manifestText } from '../rig/kubectl.ts';
import { imageContents } from '../rig/our-image.ts';
import { optIn } from '../rig/webhook.ts';
import { applyStrictly, createRestrictedNamespace, untilRolledOut } from '../rig/workloads.ts';
import { scratch } from '../support/files.ts';
import { aicr } from '../support/product.ts';
import { gpuPod, reviewOf } from '../support/webhook.ts';

const image = 'rig.test/aicr-actions:preflight';

/** Does cert-manager's part: the Secret that the serving Certificate asks for. */
async function issue({ metadata: { namespace }, spec: { secretName, dnsNames } }) {
  const { certFile, keyFile } = await issueCertificate(dnsNames);
  await api('POST', `/api/v1/namespaces/${namespace}/secrets`, {
    metadata: { name: secretName },
    type: 'kubernetes.io/tls',
    data: { 'tls.crt': readFileSync(certFile, 'base64'), 'tls.key': readFileSync(keyFile, 'base64') },
  });
}

/** Gives the path of the Service's proxy. The registration is left out: no kube-proxy leads to a Service. */
async function deploy(values) {
  const namespace = await createRestrictedNamespace();
  const valuesFile = join(scratch({ 'values.json': JSON.stringify(values) }), 'values.json');
  const flags = ['--values', valuesFile, '--image', image, '--namespace', namespace];
  const printed = await aicr(['preflight', 'manifests', ...flags]);
  expect(printed.code, printed.stderr).toBe(0);
  const manifests = parseAllDocuments(printed.stdout).map((document) => document.toJS());
  const input = manifestText(
    manifests.filter(({ kind }) => !['Issuer', 'Certificate', 'MutatingWebhookConfiguration'].includes(kind)),
  );
  await loadImage(image, imageContents());
  await issue(manifests.find(({ kind, spec }) => kind === 'Certificate' && !spec.isCA));
  onTestFinished(async () => {
    await kubectl(['delete', '--ignore-not-found', '--wait=false', '--filename', '-'], { input });
  });
  await applyStrictly(input);

  const pods = await untilRolledOut(namespace, 'aicr-preflight');
  expect(pods.map(({ status }) => status.containerStatuses[0].restartCount)).toEqual([0, 0]);
  const proxy = `/api/v1/namespaces/${namespace}/services/https:aicr-preflight:https/proxy`;
  await waitFor('the Service to have an endpoint', () => api('GET', `${proxy}/readyz`));
  return proxy;
}

async function patchFor(proxy, review) {
  const { response } = await api('POST', `${proxy}/mutate`, review);
  expect(response.allowed, JSON.stringify(response)).toBe(true);
  return Buffer.from(response.patch, 'base64').toString();
}

it('runs the printed Deployment under restricted Pod Security, and its Service answers a review', async () => {
  const proxy = await deploy({});
  expect(await patchFor(proxy, reviewOf(gpuPod()))).toContain(image);
}, 400_000);

it("creates a gang's ConfigMap with the pod's own account", async () => {
  const proxy = await deploy({ preflight: { gangCoordination: { enabled: true } } });
  const namespace = await createNamespace({ labels: optIn });
  const pod = gpuPod({ spec: { workloadRef: { name: 'job', podGroup: 'workers' } } });
  const patch = await patchFor(proxy, reviewOf(pod, { namespace }));
  const { metadata } = await waitFor("the gang's ConfigMap", async () => {
    const { items } = await api('GET', `/api/v1/namespaces/${namespace}/configmaps`);
    return items.find(({ metadata }) => metadata.name !== 'kube-root-ca.crt');
  });
  expect(patch).toContain(metadata.name);
}, 400_000);
