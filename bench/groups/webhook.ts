import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gpuPod, portOf, reviewOf } from '../../test/support/webhook.ts';
import type { Bench } from '../group.ts';
import { driveLoad, type Call, type Latencies } from '../load.ts';

const pace = { perSecond: 200, seconds: 30, warmUpSeconds: 2 };
const maxP99 = 20;

export async function runAlone({ dist, cwd }: Bench): Promise<void> {
  const certificate =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=bench -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  execFileSync('openssl', certificate.split(' '), { cwd, stdio: 'pipe' });
  const api = await startApi(join(cwd, 'kubeconfig'));
  const flags =
    '--bind-address 127.0.0.1 --port 0 --tls-cert-file cert --tls-key-file key --shutdown-delay 0';
  const webhook = spawn(
    process.execPath,
    [
      ...['--require', fileURLToPath(new URL('../peak-memory.cjs', import.meta.url)), join(dist, 'aicr.cjs')],
      ...['preflight', 'webhook', '--kubeconfig', 'kubeconfig', ...flags.split(' ')],
    ],
    { cwd, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] },
  );
  const peakKibibytes = text(webhook.stdio[3]);
  try {
    const target = {
      origin: `https://127.0.0.1:${await portOf(webhook)}`,
      ca: readFileSync(join(cwd, 'cert')),
    };
    const reviews = await driveLoad({ ...target, ...pace, call: review });
    const probe = { path: '/healthz', accepts: (status: number) => status === 200 };
    const probes = await driveLoad({ ...target, ...pace, seconds: 10, call: () => probe });
    webhook.kill();
    const failures = [...reviews.failures, ...probes.failures];
    if (failures.length > 0)
      throw new Error(`${failures.length} requests failed, the first with ${failures[0]}`);
    if (api.creations() === 0) throw new Error('no gang got a ConfigMap');

    const mebibytes = (Number(await peakKibibytes) / 1024).toFixed(0);
    console.log(`\nwebhook, at ${pace.perSecond} requests a second over TLS; peak memory ${mebibytes} MiB\n`);
    console.log(`| Work | Requests | Median | p99 | Slowest | Budget for p99 |\n|${' --- |'.repeat(6)}`);
    console.log(row('Reviews', reviews, `${maxP99} ms${reviews.p99 >= maxP99 ? ' OVER' : ''}`));
    console.log(row("`/healthz`, for this machine's noise", probes, ''));
  } finally {
    webhook.kill();
    api.stop();
  }
}

/** Every pod asks for GPUs and gets the chart's default checks. Every other one is in a gang of eight. */
function review(index: number): Call {
  const uid = `review-${index}`;
  const inGang = index % 2 === 0;
  const numbered = (count: number) => Array.from({ length: count }, (_, at) => at);
  const names = ['dev-shm', 'nccl-plugin', ...numbered(6).map((at) => `data-${at}`)];
  const pod = gpuPod({
    container: {
      resources: { limits: { 'nvidia.com/gpu': '8', 'vpc.amazonaws.com/efa': '32', memory: '1Ti' } },
      env: numbered(40).map((at) => ({ name: `${at % 4 ? 'TRAINER' : 'NCCL'}_SETTING_${at}`, value: uid })),
      volumeMounts: names.map((name) => ({ name, mountPath: `/mnt/${name}` })),
    },
    spec: {
      volumes: names.map((name) => ({ name, emptyDir: {} })),
      ...(inGang && { workloadRef: { name: `job-${Math.floor(index / 16)}`, podGroup: 'workers' } }),
    },
  });
  return {
    path: '/mutate?timeout=10s',
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(reviewOf(pod, { uid })),
    accepts(status, body) {
      const { response } = JSON.parse(body.toString());
      const hasAllReduce = Buffer.from(response.patch, 'base64').includes('preflight-nccl-allreduce');
      return status === 200 && response.uid === uid && response.allowed && hasAllReduce === inGang;
    },
  };
}

/** An empty cluster that accepts every new object at once. */
async function startApi(kubeconfig: string) {
  let creations = 0;
  const server = createServer(async (request, response) => {
    const body = await text(request);
    response.setHeader('content-type', 'application/json');
    if (request.method === 'POST') creations++;
    if (request.url?.includes('watch=')) response.flushHeaders();
    else response.end(body || JSON.stringify({ metadata: { resourceVersion: '1' }, items: [] }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cluster = { server: `http://127.0.0.1:${server.address().port}` };
  const config = {
    clusters: [{ name: 'bench', cluster }],
    contexts: [{ name: 'bench', context: { cluster: 'bench' } }],
    'current-context': 'bench',
  };
  writeFileSync(kubeconfig, JSON.stringify(config));
  return { creations: () => creations, stop: () => server.close().closeAllConnections() };
}

function row(name: string, { count, p50, p99, max }: Latencies, budget: string): string {
  const times = [p50, p99, max].map((time) => `${time.toFixed(1)} ms`);
  return `| ${[name, count, ...times, budget].join(' | ')} |`;
}
