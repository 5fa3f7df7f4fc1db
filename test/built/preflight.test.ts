import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { perfLog } from '../support/diagnostics.ts';
import { readTree, scratch } from '../support/files.ts';
import { gpuWith, uuidOf } from '../support/gpu-health.ts';
import { printing, smiXml } from '../support/host.ts';
import { aicr, runAction, runtimes } from '../support/product.ts';

const healthy = smiXml(gpuWith(), gpuWith({}, 1));
const faulty = smiXml(gpuWith(), gpuWith({ 'ecc_errors/volatile/dram_uncorrectable': '2' }, 1));

const machine = (xml, env = {}) => ({
  PATH: scratch({ 'nvidia-smi': `#!/bin/sh\n[ "$*" = '-q -x' ] || exit 2\n${printing(xml)}\n` }),
  ...env,
});

async function preflight(line, options) {
  const cwd = scratch();
  const args = ['preflight', '--termination-log', 'why', ...line.split(' ').filter(Boolean)];
  const result = await aicr(args, { cwd, ...options });
  const events = Object.entries(readTree(cwd)).filter(([path]) => path.startsWith('events/'));
  return { ...result, files: readTree(cwd), events: events.map(([, text]) => text).join('') };
}

describe.each(runtimes)('on $name', ({ node }) => {
  it('passes a healthy machine, with no termination message', async () => {
    const { code, stdout, files } = await preflight('--expected-gpus 2', { node, env: machine(healthy) });
    expect(code).toBe(0);
    expect(stdout).toMatch(/Passed: \d+ passed/);
    expect(files.why).toBe('');
  });

  it('names the GPU in every report, the events and the termination message', async () => {
    const { code, stdout, files, events } = await preflight(
      '--check preflight-quick --ctrf c --sarif s --junit j --summary m --event-log events --cluster-name lab',
      { node, env: machine(faulty, { NODE_NAME: 'gpu-7' }) },
    );
    expect(code).toBe(8);
    for (const text of [stdout, files.c, files.s, files.j, files.m, files.why, events])
      expect(text).toContain(uuidOf(1));
    expect(files.why).toMatch(/^Failed: 1 failed.*\nGPU 1 .* 2 uncorrectable ECC errors .* reset it/);
    for (const part of ['"nodeName":"gpu-7"', '"isFatal":true', 'DCGM_FR_VOLATILE_DBE_DETECTED'])
      expect(events).toContain(part);
  });
});

it('reports and exits 0 under STORE_ONLY, also when the events cannot be delivered', async () => {
  const sink = createServer((_, response) => response.writeHead(503).end());
  await new Promise((listening) => sink.listen(0, '127.0.0.1', listening));
  try {
    const line = `--sink http://127.0.0.1:${sink.address().port}/ --max-retries 0 --event-log events --cluster-name lab`;
    const stored = await preflight(line, { env: machine(faulty, { PROCESSING_STRATEGY: 'STORE_ONLY' }) });
    expect(stored.code).toBe(0);
    expect(stored.stdout).toContain('Failed: 1 failed');
    expect(stored.events).toContain('"processingStrategy":2');
    expect((await preflight(line, { env: machine(healthy) })).code).toBe(6);
  } finally {
    sink.close();
  }
});

it('fails without nvidia-smi', async () => {
  const { code, files } = await preflight('', { env: { PATH: scratch() } });
  expect(code).toBe(8);
  expect(files.why).toContain('nvidia-smi is not on PATH.');
});

it('judges saved output, and lays its faults on no node', async () => {
  const { code, events } = await preflight('--from - --event-log events --cluster-name lab', {
    input: faulty,
  });
  expect(code).toBe(8);
  expect(events).toContain('"nodeName":""');
});

it.each([
  ['', 0],
  [' --skip-bandwidth-check=false', 8],
])('with SKIP_BANDWIDTH_CHECK and "%s", a slow link exits %i', async (flag, code) => {
  const given = { env: { SKIP_BANDWIDTH_CHECK: 'true' }, input: perfLog({ busbw: '1' }) };
  expect((await preflight(`--check nccl-loopback --from -${flag}`, given)).code).toBe(code);
});

it.each(['quick', 'nccl-loopback'])(
  'fails %s if nvidia-smi counts a GPU that it leaves out',
  async (check) => {
    const env = machine(smiXml(gpuWith()).replace('<attached_gpus>1', '<attached_gpus>2'));
    const { code, stdout } = await preflight(`--check ${check}`, { env });
    expect(code).toBe(8);
    expect(stdout).toContain('nvidia-smi counts');
  },
);

it('fails a warning with --strict, or with --fail-on for its item', async () => {
  const env = machine(smiXml(gpuWith({ 'remapped_rows/remapped_row_pending': 'Yes' })));
  expect((await preflight('', { env })).code).toBe(0);
  expect((await preflight('--strict', { env })).code).toBe(8);
  expect((await preflight('--fail-on processes,row-remap', { env })).code).toBe(8);
  expect((await preflight('--fail-on processes,pcie', { env })).code).toBe(0);
});

it.each([
  ['--check quick,dcgm-daig', 'Did you mean "dcgm-diag"?'],
  ['--check quick,dcgm-diag --from -', 'Give one --check'],
  ['--check dcgm-diag --expected-gpus 8', 'Add quick to --check'],
  ['--expected-gpus 0', 'Give 1 or more'],
  ['--check-timeout 0', 'cannot be 0'],
])('refuses %s', async (line, remedy) => {
  const { code, stderr, files } = await preflight(line, { env: machine(healthy) });
  expect(code).toBe(2);
  for (const text of [stderr, files.why]) expect(text).toContain(remedy);
});

describe('the action', () => {
  it('passes a healthy runner', async () => {
    const { code, outputs } = await runAction(
      'preflight',
      { 'expected-gpus': '2' },
      { env: machine(healthy) },
    );
    expect(code).toBe(0);
    expect(outputs).toMatchObject({ status: 'passed', failed: '0' });
  });

  it('annotates a fault and fails the step', async () => {
    const inputs = { 'termination-log': join(scratch(), 'why') };
    const { code, outputs, annotations, summary } = await runAction('preflight', inputs, {
      env: machine(faulty),
    });
    expect(code).toBe(8);
    expect(outputs).toMatchObject({ status: 'failed', failed: '1' });
    expect(annotations[0]).toMatchObject({ level: 'error', message: expect.stringContaining(uuidOf(1)) });
    expect(summary).toContain('uncorrectable ECC errors');
  });
});
