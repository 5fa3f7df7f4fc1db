import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Agent } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratch } from '../support/files.ts';
import { kubeconfigOf } from '../support/kubeconfigs.ts';
import { aicr, runtimes, startAicr } from '../support/product.ts';
import { hasOpenssl, listen, selfSigned } from '../support/servers.ts';
import { admit, call, gpuPod, openCall, portOf, reviewCounts, reviewOf } from '../support/webhook.ts';

const patiently = { timeout: 60_000, interval: 100 };
const newPair = () => selfSigned('IP:127.0.0.1');
const command = ['preflight', 'webhook', '--values', 'values.yaml', '--image', 'registry.test/aicr:1'];
const listening = ['--bind-address', '127.0.0.1', '--tls-cert-file', 'tls.crt', '--tls-key-file', 'tls.key'];
const noGangs = 'gangCoordination:\n  enabled: false\n';

/** Writes a Secret's volume as the kubelet does: a new folder, and one rename of the link `..data`. */
function mountSecret(folder, version, { cert, key }) {
  mkdirSync(join(folder, `..${version}`));
  writeFileSync(join(folder, `..${version}/tls.crt`), cert);
  writeFileSync(join(folder, `..${version}/tls.key`), key);
  symlinkSync(`..${version}`, join(folder, '..data_tmp'));
  renameSync(join(folder, '..data_tmp'), join(folder, '..data'));
  if (version > 1) rmSync(join(folder, `..${version - 1}`), { recursive: true });
  else for (const name of ['tls.crt', 'tls.key']) symlinkSync(`..data/${name}`, join(folder, name));
}

async function startWebhook({ node = undefined, files = { 'values.yaml': noGangs }, args = [] } = {}) {
  const pair = newPair();
  const cwd = scratch(files);
  mountSecret(cwd, 1, pair);
  const { child, result } = startAicr([...command, ...listening, '--port', '0', ...args], { node, cwd });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  return { port: await portOf(child), ca: pair.cert, pair, cwd, child, result, log: () => log };
}

/** An API server that notes each write, and answers only those, if `answers`. */
async function withGangs({ answers }) {
  const created = [];
  const server = createServer(async (request, response) => {
    if (request.method !== 'POST') return;
    const body = await json(request);
    created.push({ url: request.url, body });
    if (answers) response.writeHead(201, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  const kubeconfig = kubeconfigOf({ cluster: { server: `http://${(await listen(server)).host}` } });
  const files = { 'values.yaml': 'gangCoordination:\n  enabled: true\n', kubeconfig };
  return { created, webhook: await startWebhook({ files, args: ['--kubeconfig', 'kubeconfig'] }) };
}

const workloadPod = () => gpuPod({ spec: { workloadRef: { name: 'llama', podGroup: 'workers' } } });

describe.runIf(hasOpenssl()).each(runtimes)('on $name', ({ node }) => {
  it('serves a renewed certificate, and the old one while the files are unusable', async () => {
    const webhook = await startWebhook({ node });
    const [second, third] = [newPair(), newPair()];
    const statusFor = async ({ cert }) => (await call({ ...webhook, ca: cert }, '/healthz')).status;

    mountSecret(webhook.cwd, 2, second);
    await vi.waitFor(() => statusFor(second), patiently);
    await expect(statusFor(webhook.pair)).rejects.toThrow(/self.signed/);

    writeFileSync(join(webhook.cwd, 'tls.crt'), third.cert.subarray(0, 200));
    await vi.waitFor(() => expect(webhook.log()).toContain('Give a PEM certificate'), patiently);
    writeFileSync(join(webhook.cwd, 'tls.crt'), third.cert);
    await vi.waitFor(() => expect(webhook.log()).toContain('this is not the key of tls.crt'), patiently);
    expect(await statusFor(second)).toBe(200);

    writeFileSync(join(webhook.cwd, 'tls.key'), third.key);
    await vi.waitFor(() => statusFor(third), patiently);
    const old = { minVersion: 'TLSv1', maxVersion: 'TLSv1.1', ciphers: 'DEFAULT@SECLEVEL=0' };
    await expect(call({ ...webhook, ca: third.cert }, '/healthz', old)).rejects.toThrow(/protocol version/);
  });

  it('turns unready on SIGTERM, answers on a kept connection and tells its client to leave', async () => {
    const webhook = await startWebhook({ node });
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const review = () => call(webhook, '/mutate', { body: reviewOf(gpuPod()), agent });
    expect((await review()).headers).toMatchObject({ connection: 'keep-alive', 'keep-alive': 'timeout=120' });
    expect((await call(webhook, '/readyz')).status).toBe(200);

    webhook.child.kill('SIGTERM');
    await vi.waitFor(() => expect(webhook.log()).toContain('shutting down'), patiently);
    const [ready, live, kept] = await Promise.all([
      call(webhook, '/readyz'),
      call(webhook, '/healthz'),
      review(),
    ]);
    expect(ready).toMatchObject({ status: 503, text: 'shutting down\n' });
    expect(live.status).toBe(200);
    expect(kept).toMatchObject({ status: 200, headers: { connection: 'close' } });
    expect((await webhook.result).code).toBe(0);
  });

  it('finishes a review in flight after it stops listening, and does not wait for a stalled one', async () => {
    const webhook = await startWebhook({ node, args: ['--shutdown-delay', '0'] });
    const headers = { 'content-type': 'application/json', expect: '100-continue' };
    const begin = async () => {
      const begun = openCall(webhook, '/mutate', { method: 'POST', headers });
      await new Promise((resolve) => begun.outgoing.on('continue', resolve));
      return begun;
    };
    const [inFlight, stalled] = [await begin(), await begin()];
    const cutOff = expect(stalled.reply).rejects.toThrow();

    webhook.child.kill('SIGTERM');
    await vi.waitFor(() => expect(call(webhook, '/healthz')).rejects.toThrow('ECONNREFUSED'), patiently);
    inFlight.outgoing.end(JSON.stringify(reviewOf(gpuPod())));
    expect(JSON.parse((await inFlight.reply).text).response).toMatchObject({ patchType: 'JSONPatch' });
    expect((await webhook.result).code).toBe(0);
    await cutOff;
  });

  it('answers a body that is too large, and goes on', async () => {
    const webhook = await startWebhook({ node });
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const refusal = await call(webhook, '/mutate', { body: ' '.repeat(6 * 1024 * 1024), agent });
    expect(refusal).toMatchObject({ status: 413, text: 'the body is over 4 MiB\n' });
    expect((await admit(webhook, reviewOf(gpuPod()))).allowed).toBe(true);
    expect(await reviewCounts(webhook)).toMatchObject({ malformed: 1, injected: 1 });
  });
});

describe.runIf(hasOpenssl())('with gang coordination', () => {
  it("creates the ConfigMap of a workloadRef's gang in the request's namespace, but not on a dry run", async () => {
    const { webhook, created } = await withGangs({ answers: true });
    const dry = await admit(webhook, reviewOf(workloadPod(), { namespace: 'trial', dryRun: true }));
    expect(JSON.stringify(dry.patch)).toContain('preflight-kubernetes-trial-llama-workers');
    const { patch } = await admit(webhook, reviewOf(workloadPod()));

    const name = 'preflight-kubernetes-ml-llama-workers';
    const added = (path) => patch.find((operation) => operation.path === path).value;
    expect(added('/spec/volumes')).toContainEqual({
      name: 'nvsentinel-preflight-gang-config',
      configMap: { name, optional: true },
    });
    expect(added('/spec/initContainers')[0].env).toContainEqual({
      name: 'GANG_ID',
      value: 'kubernetes-ml-llama-workers',
    });
    await vi.waitFor(() => expect(created).not.toEqual([]), patiently);
    expect(created).toMatchObject([
      {
        url: expect.stringContaining('/api/v1/namespaces/ml/configmaps'),
        body: { metadata: { name }, data: { expected_count: '0', peers: '' } },
      },
    ]);
  });

  it('admits pods and stays ready while the API server answers nothing', async () => {
    const { webhook } = await withGangs({ answers: false });
    const response = await admit(webhook, reviewOf(workloadPod()), '/mutate?timeout=1s');
    expect(response).toMatchObject({ allowed: true, patchType: 'JSONPatch' });
    expect((await call(webhook, '/readyz')).status).toBe(200);
    webhook.child.kill('SIGTERM');
    expect((await webhook.result).code).toBe(0);
  });
});

describe.runIf(hasOpenssl())('a webhook that cannot start', () => {
  async function refusal(args, files = {}) {
    const { cert, key } = newPair();
    const cwd = scratch({ 'values.yaml': noGangs, 'tls.crt': cert, 'tls.key': key, ...files });
    const { code, stderr } = await aicr([...command, ...listening, ...args], { cwd });
    expect(code, stderr).toBe(2);
    return stderr;
  }

  it('names a port that is taken, or is none', async () => {
    const { port } = await listen(createServer());
    expect(await refusal(['--port', String(port)])).toMatch(/cannot listen on 127.0.0.1:\d+.*--port/);
    expect(await refusal(['--port', '70000'])).toMatch(/cannot listen on 127.0.0.1:70000.*--port/);
    const files = { 'values.yaml': `${noGangs}webhook:\n  port: ${port}\n` };
    expect(await refusal([], files)).toContain(`127.0.0.1:${port}`);
  });

  it('names a key that does not fit', async () => {
    expect(await refusal([], { 'tls.key': newPair().key })).toContain(
      'tls.key: this is not the key of tls.crt',
    );
  });

  it('refuses a delay that would outlast the time allowed for stopping', async () => {
    expect(await refusal(['--shutdown-delay', '30s'])).toMatch(/over 4s.*preStop/);
  });
});
