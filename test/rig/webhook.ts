import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { scratch } from '../support/files.ts';
import { aicr, startAicr } from '../support/product.ts';
import { gpuPod, portOf, reviewCounts } from '../support/webhook.ts';
import { accountFromManifests } from './accounts.ts';
import { api, remove } from './api.ts';
import { issueCertificate } from './credentials.ts';
import { busyboxImage } from './images.ts';
import { caFile } from './layout.ts';
import { createNamespace } from './namespaces.ts';
import { waitFor } from './wait.ts';

export const optIn = { 'nvsentinel.nvidia.com/preflight': 'enabled' };

const registrations = '/apis/admissionregistration.k8s.io/v1/mutatingwebhookconfigurations';
const policyPaths = {
  ValidatingAdmissionPolicy: '/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicies',
  ValidatingAdmissionPolicyBinding: '/apis/admissionregistration.k8s.io/v1/validatingadmissionpolicybindings',
};
const accountKinds = ['ServiceAccount', 'ClusterRole', 'ClusterRoleBinding', 'Role', 'RoleBinding'];

/**
 * Runs the built webhook until the test ends, with the account, its policy and the registration that
 * `aicr preflight manifests` prints for `values`. Only `clientConfig` differs. It returns once the API
 * server calls it for namespaces with the labels `optIn`. A check with no image gets `image`.
 */
export async function startWebhook({ values = {}, image = busyboxImage } = {}) {
  const valuesFile = join(scratch({ 'values.json': JSON.stringify(values) }), 'values.json');
  const settings = ['--values', valuesFile, '--image', image];
  const namespace = await createNamespace();
  const printed = await aicr(['preflight', 'manifests', ...settings, '--namespace', namespace]);
  if (printed.code !== 0) throw new Error(printed.stderr);
  const manifests = parseAllDocuments(printed.stdout).map((document) => document.toJS());
  const account = await accountFromManifests(manifests.filter(({ kind }) => accountKinds.includes(kind)));
  for (const policy of manifests.filter(({ kind }) => kind in policyPaths)) {
    await api('POST', policyPaths[policy.kind], policy);
    onTestFinished(() => remove(`${policyPaths[policy.kind]}/${policy.metadata.name}`));
  }
  const { certFile, keyFile } = await issueCertificate(['127.0.0.1']);

  let running;
  let log = '';
  const webhook = {
    namespace,
    manifests,
    account,
    ca: readFileSync(caFile),
    port: 0,
    /** Standard error of every process so far. */
    log: () => log,
    async start() {
      running = startAicr([
        ...['preflight', 'webhook', ...settings, '--kubeconfig', account.kubeconfig],
        ...['--tls-cert-file', certFile, '--tls-key-file', keyFile, '--shutdown-delay', '0'],
        ...['--bind-address', '127.0.0.1', '--port', String(webhook.port)],
      ]);
      running.child.stderr.on('data', (chunk) => (log += chunk));
      webhook.port = await portOf(running.child);
    },
    /** Gives `{ code, stderr }`. The registration stays, so the API server refuses pods until `start`. */
    stop(signal = 'SIGTERM') {
      running.child.kill(signal);
      return running.result;
    },
    async restart({ signal = 'SIGTERM', whileDown = undefined } = {}) {
      await webhook.stop(signal);
      await whileDown?.();
      await webhook.start();
    },
  };
  await webhook.start();
  const unregister = await register(webhook);
  return Object.assign(webhook, { remove: unregister });
}

/** The API server learns of a registration, and of its removal, a moment later. Dry runs tell when. */
async function register(webhook) {
  const registration = structuredClone(
    webhook.manifests.find(({ kind }) => kind === 'MutatingWebhookConfiguration'),
  );
  const [hook] = registration.webhooks;
  const url = `https://127.0.0.1:${webhook.port}${hook.clientConfig.service.path}`;
  hook.clientConfig = { url, caBundle: webhook.ca.toString('base64') };
  const namespace = await createNamespace({ labels: hook.namespaceSelector.matchLabels });
  const pod = gpuPod({ metadata: { labels: hook.objectSelector?.matchLabels } });
  const probe = () => api('POST', `/api/v1/namespaces/${namespace}/pods?dryRun=All`, pod);

  const unregister = async () => {
    await remove(`${registrations}/${registration.metadata.name}`);
    await webhook.stop('SIGKILL');
    await waitFor('the API server to forget the webhook', probe);
  };
  await api('POST', registrations, registration);
  onTestFinished(unregister);
  await waitFor('the API server to call the webhook', async () => {
    await probe();
    return Object.values(await reviewCounts(webhook)).some(Boolean);
  });
  return unregister;
}
