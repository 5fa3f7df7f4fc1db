import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/files.ts';
import { aicr, productRoot } from '../support/product.ts';

const run = ['run', '--snapshot', join(productRoot, 'examples/snapshots/eks-h100.yaml')];

it.each([
  [run, /none is configured.*--no-cluster/],
  [[...run, '--no-cluster', '--skip-check', 'operator-helth'], /Did you mean "operator-health"/],
  [['run', '--source', 'agent', '--read-only'], /--read-only forbids/],
  [['run', '--source', 'agent', '--no-cluster'], /--no-cluster forbids/],
  [['validate', '--recipe', 'r.yaml', '--cncf-submission'], /--cncf-submission.*--evidence-dir/],
  [['validate', '--recipe', 'r.yaml', '--feature', 'dra-support'], /--feature.*--skip-check/],
  [['rbac', '--feature', 'validate'], /Give --recipe/],
  [['rbac', '--read-only'], /Add --feature validate/],
])('refuses %j', async (args, message) => {
  expect(await aicr(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

it('offers --no-cluster when the cluster does not answer', async ({ onTestFinished }) => {
  const server = createServer((socket) => socket.destroy());
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const kubeconfig = JSON.stringify({
    'current-context': 'c',
    contexts: [{ name: 'c', context: { cluster: 'c', user: 'c' } }],
    clusters: [{ name: 'c', cluster: { server: `https://127.0.0.1:${server.address().port}` } }],
    users: [{ name: 'c', user: { token: 'secret-token' } }],
  });
  const result = await aicr([...run, '--kubeconfig', 'kubeconfig'], { cwd: scratch({ kubeconfig }) });
  expect(result).toMatchObject({ code: 6, stderr: expect.stringContaining('--no-cluster') });
});
