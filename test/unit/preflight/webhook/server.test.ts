import { Agent } from 'node:https';
import { connect } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { silentLogger } from '../../../../src/core/logger.ts';
import { parsePreflightConfig } from '../../../../src/preflight/values/read.ts';
import { podAdmitter } from '../../../../src/preflight/webhook/admit.ts';
import { createMetrics } from '../../../../src/preflight/webhook/metrics.ts';
import { mutateRoute } from '../../../../src/preflight/webhook/mutate.ts';
import { startServer } from '../../../../src/preflight/webhook/server.ts';
import { check } from '../../../support/property.ts';
import { hasOpenssl, selfSigned } from '../../../support/servers.ts';
import { admit, call, gpuPod, openCall, reviewCounts, reviewOf } from '../../../support/webhook.ts';

const { uid } = reviewOf({}).request;
const gangPod = () => gpuPod({ spec: { workloadRef: { name: 'llama', podGroup: 'workers' } } });

async function serving({
  createSkeleton = undefined,
  admitPod = undefined,
  expires = new Date(2100, 0),
} = {}) {
  const logged = [];
  const note = (message) => logged.push(message);
  const log = { ...silentLogger, info: note, warn: note, error: note };
  const config = parsePreflightConfig({ file: 'values.yaml', text: '' }, { log });
  const tls = selfSigned('IP:127.0.0.1');
  const metrics = createMetrics();
  const mutate = mutateRoute(admitPod ?? podAdmitter(config, createSkeleton, log), metrics, log);
  const address = { host: '127.0.0.1', port: 0 };
  const server = await startServer({ address, certificate: { tls, expires }, mutate, metrics, log });
  onTestFinished(() => server.drain(0));
  return { ...server, ca: tls.cert, tls, logged };
}

describe.runIf(hasOpenssl())('a review', () => {
  it('is answered in an AdmissionReview, with its uid and a patch in base64', async () => {
    const { headers, text } = await call(await serving(), '/mutate', { body: reviewOf(gpuPod()) });
    expect(headers['content-type']).toBe('application/json');
    expect(JSON.parse(text)).toEqual({
      apiVersion: 'admission.k8s.io/v1',
      kind: 'AdmissionReview',
      response: {
        uid,
        allowed: true,
        patchType: 'JSONPatch',
        patch: expect.stringMatching(/^W3si[\w+/]+=*$/),
      },
    });
  });

  it.each([
    ['a CPU pod', reviewOf(gpuPod({ container: { resources: {} } }))],
    ['an update', reviewOf(gpuPod(), { operation: 'UPDATE' })],
    ['a deletion', reviewOf(null, { operation: 'DELETE' })],
    ['a subresource', reviewOf(gpuPod(), { subResource: 'binding' })],
    ['another kind', reviewOf(gpuPod(), { kind: { group: '', kind: 'PodTemplate' } })],
    ["another group's Pod", reviewOf(gpuPod(), { kind: { group: 'example.com', kind: 'Pod' } })],
  ])('of %s is allowed unchanged', async (_, review) => {
    expect(await admit(await serving(), review)).toEqual({ uid, allowed: true });
  });

  it('passes on denials and warnings, and counts each result', async () => {
    const webhook = await serving();
    const selecting = (checks) =>
      reviewOf(gpuPod({ metadata: { annotations: { 'nvsentinel.nvidia.com/preflight-checks': checks } } }));
    expect(await admit(webhook, selecting('nope'))).toEqual({
      uid,
      allowed: false,
      status: { code: 400, reason: 'BadRequest', message: expect.stringContaining('unknown check "nope"') },
    });
    expect((await admit(webhook, reviewOf(null))).status.message).toContain('the pod is not valid');
    expect((await admit(webhook, selecting('preflight-nccl-allreduce'))).warnings).toEqual([
      expect.stringContaining('in no gang'),
    ]);
    await admit(webhook, reviewOf(gpuPod()));
    expect(await reviewCounts(webhook)).toEqual({
      injected: 1,
      skipped: 1,
      denied: 2,
      malformed: 0,
      error: 0,
    });
    expect((await call(webhook, '/metrics')).text).toContain('preflight_webhook_latency_seconds_count 4\n');
  });

  it('that meets a fault of ours is left to the failure policy', async () => {
    const webhook = await serving({ admitPod: () => Promise.reject(new Error('a bug')) });
    expect((await call(webhook, '/mutate', { body: reviewOf(gpuPod()) })).status).toBe(500);
    expect(webhook.logged).toContain('cannot review a pod: a bug');
    expect(await reviewCounts(webhook)).toMatchObject({ error: 1 });
  });
});

describe.runIf(hasOpenssl())("a gang's pod", () => {
  it("has its ConfigMap made in the request's namespace, except on a dry run", async () => {
    const made = [];
    const webhook = await serving({ createSkeleton: async (gang) => void made.push(gang) });
    const dry = await admit(webhook, reviewOf(gangPod(), { dryRun: true }));
    await admit(webhook, reviewOf(gpuPod()));
    expect(made).toEqual([]);
    expect(await admit(webhook, reviewOf(gangPod()))).toEqual(dry);
    expect(made).toMatchObject([{ namespace: 'ml', configMapName: 'preflight-kubernetes-ml-llama-workers' }]);
  });

  it('is admitted although the ConfigMap never comes', async () => {
    const webhook = await serving({ createSkeleton: () => new Promise(() => undefined) });
    expect((await admit(webhook, reviewOf(gangPod()), '/mutate?timeout=1s')).patchType).toBe('JSONPatch');
  });

  it.each([
    ['?timeout=1s', 500],
    ['?timeout=30s', 2000],
    ['?timeout=soon', 2000],
    ['', 2000],
  ])('waits, with the query "%s", for at most %i ms', async (query, waitMs) => {
    const admitPod = vi.fn(() => Promise.resolve({}));
    await admit(await serving({ admitPod }), reviewOf(gangPod()), `/mutate${query}`);
    expect(admitPod).toHaveBeenCalledWith(expect.anything(), waitMs);
  });
});

describe.runIf(hasOpenssl())('a malformed review', () => {
  const good = reviewOf(gpuPod());
  it.each([
    ['a GET', {}, 405, 'must be sent with POST'],
    ['YAML', { body: 'a: b', headers: { 'content-type': 'application/yaml' } }, 415, 'application/json'],
    ['no body', { body: '' }, 400, 'not JSON'],
    ['half a body', { body: '{"password": hunter2' }, 400, 'not JSON'],
    ['null', { body: 'null' }, 400, 'its top level is not valid'],
    [
      'an old version',
      { body: { ...good, apiVersion: 'admission.k8s.io/v1beta1' } },
      400,
      'apiVersion is not',
    ],
    ['no request', { body: { ...good, request: undefined } }, 400, 'request is missing'],
    ['no uid', { body: reviewOf({}, { uid: undefined }) }, 400, 'request.uid is missing'],
    ['a dry run in words', { body: reviewOf({}, { dryRun: 'hunter2' }) }, 400, 'request.dryRun is not valid'],
    ['deep nesting', { body: '['.repeat(200_000) + ']'.repeat(200_000) }, 400, 'limit of 100 levels'],
  ])('such as %s is refused with a reason that quotes nothing', async (_, options, status, reason) => {
    const webhook = await serving();
    const refusal = await call(webhook, '/mutate', options);
    expect(refusal).toMatchObject({ status, text: expect.stringContaining(reason) });
    expect(refusal.text + webhook.logged.join()).not.toContain('hunter2');
    expect((await admit(webhook, good)).allowed).toBe(true);
  });

  it('never gives an internal error, whichever field holds whatever', async () => {
    const webhook = await serving();
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const pod = gangPod();
    Object.assign(pod.spec, { volumes: [{ name: 'dev-shm' }], initContainers: [{ name: 'setup' }] });
    Object.assign(pod.spec.containers[0], {
      env: [{ name: 'NCCL_DEBUG', value: 'INFO' }],
      volumeMounts: [{ name: 'dev-shm', mountPath: '/dev/shm' }],
    });
    const slots = (value) =>
      Object.entries(value).flatMap(([key, item]) => [
        [value, key],
        ...(item && typeof item === 'object' ? slots(item) : []),
      ]);
    const damaged = fc.asyncProperty(fc.nat(), fc.jsonValue({ maxDepth: 2 }), async (at, value) => {
      const body = structuredClone(reviewOf(pod));
      const all = slots(body);
      const [parent, key] = all[at % all.length];
      parent[key] = value;
      expect([200, 400]).toContain((await call(webhook, '/mutate', { body, agent })).status);
    });
    await check(damaged, 400);
  });

  it('that breaks off, or is not TLS, harms no other', async () => {
    const webhook = await serving();
    const headers = { 'content-type': 'application/json', 'content-length': 100, expect: '100-continue' };
    const { outgoing, reply } = openCall(webhook, '/mutate', { method: 'POST', headers });
    outgoing.on('continue', () => outgoing.destroy());
    await expect(reply).rejects.toThrow();
    await new Promise((resolve) => {
      const socket = connect(webhook.port, '127.0.0.1').on('close', resolve).on('error', resolve);
      socket.end('GET /healthz HTTP/1.1\r\n\r\n').resume();
    });
    await vi.waitFor(() => expect(webhook.logged.join()).toContain('the body broke off'), 30_000);
    expect((await admit(webhook, good)).allowed).toBe(true);
  });

  it('that stalls is cut off', async () => {
    const headers = { 'content-type': 'application/json', 'content-length': 100 };
    const { outgoing, reply } = openCall(await serving(), '/mutate', { method: 'POST', headers });
    outgoing.write('{');
    expect((await reply).status).toBe(408);
  });
});

it.runIf(hasOpenssl())('is unready, but alive, until an expired certificate is renewed', async () => {
  const webhook = await serving({ expires: new Date(1000) });
  expect(await call(webhook, '/readyz')).toMatchObject({
    status: 503,
    text: 'the certificate has expired\n',
  });
  expect((await call(webhook, '/healthz')).status).toBe(200);
  webhook.useCertificate({ tls: webhook.tls, expires: new Date(4e12) });
  expect((await call(webhook, '/readyz')).status).toBe(200);
  expect((await call(webhook, '/metrics')).text).toContain(
    'certificate_expiry_timestamp_seconds 4000000000\n',
  );
});
