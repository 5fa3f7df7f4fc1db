import { request } from 'node:https';
import { text } from 'node:stream/consumers';

export const gpuPod = ({ metadata = {}, spec = {}, container = {} } = {}) => ({
  apiVersion: 'v1',
  kind: 'Pod',
  metadata: { generateName: 'trainer-', ...metadata },
  spec: {
    containers: [
      {
        name: 'main',
        image: 'rig.test/busybox:1',
        resources: { limits: { 'nvidia.com/gpu': '1' } },
        ...container,
      },
    ],
    ...spec,
  },
});

/** A review with the fields that the API server sends for a new pod. */
export const reviewOf = (object, request = {}) => ({
  kind: 'AdmissionReview',
  apiVersion: 'admission.k8s.io/v1',
  request: {
    uid: '0b1c6f0e-52a7-4f0b-9d53-7c2e8a41d9b6',
    kind: { group: '', version: 'v1', kind: 'Pod' },
    resource: { group: '', version: 'v1', resource: 'pods' },
    requestKind: { group: '', version: 'v1', kind: 'Pod' },
    requestResource: { group: '', version: 'v1', resource: 'pods' },
    namespace: 'ml',
    operation: 'CREATE',
    userInfo: {
      username: 'system:serviceaccount:kube-system:job-controller',
      groups: ['system:authenticated'],
    },
    object,
    oldObject: null,
    dryRun: false,
    options: { kind: 'CreateOptions', apiVersion: 'meta.k8s.io/v1' },
    ...request,
  },
});

/** Starts a request to a webhook on loopback. Gives `{ outgoing, reply }`; the caller sends the body. */
export function openCall({ port, ca }, path, options = {}) {
  const headers = { 'content-type': 'application/json' };
  const outgoing = request({ host: '127.0.0.1', port, ca, path, headers, agent: false, ...options });
  const reply = new Promise((resolve, reject) => outgoing.on('response', resolve).on('error', reject)).then(
    async (response) => ({
      status: response.statusCode,
      headers: response.headers,
      text: await text(response),
    }),
  );
  return { outgoing, reply };
}

/** A GET, or with `body` a POST. Gives `{ status, headers, text }`. */
export function call(webhook, path, { body = undefined, ...options } = {}) {
  const method = body === undefined ? 'GET' : 'POST';
  const { outgoing, reply } = openCall(webhook, path, { method, ...options });
  outgoing.end(typeof body === 'object' ? JSON.stringify(body) : body);
  return reply;
}

/** Sends a review, and gives the `response` of the answer with its patch decoded. */
export async function admit(webhook, review, path = '/mutate?timeout=10s') {
  const { status, text } = await call(webhook, path, { body: review });
  if (status !== 200) throw new Error(`HTTP ${status}: ${text}`);
  const { response } = JSON.parse(text);
  return { ...response, ...(response.patch && { patch: JSON.parse(Buffer.from(response.patch, 'base64')) }) };
}

/** The count of reviews by result, from /metrics. */
export async function reviewCounts(webhook) {
  const series = (await call(webhook, '/metrics')).text.matchAll(
    /^preflight_injection_total{result="(\w+)"} (\d+)/gm,
  );
  return Object.fromEntries([...series].map(([, result, count]) => [result, Number(count)]));
}

/** Resolves with the port of a webhook's process once it listens, and rejects if it ends first. */
export function portOf(child) {
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (chunk) => {
      const port = /\/mutate.* on port (\d+)\n/.exec((log += chunk))?.[1];
      if (!port) return;
      child.stderr.off('data', read).resume();
      resolve(Number(port));
    };
    child.stderr.on('data', read);
    child.on('close', (code) => reject(new Error(`The webhook ended with ${code}: ${log}`)));
  });
}
