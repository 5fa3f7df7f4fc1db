import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ncclAllReduceFrom } from '../../../../src/commands/execute/preflight-diag.ts';
import { formatGangData } from '../../../../src/preflight/gang/peers.ts';
import { ncclAllReduce } from '../../../../src/preflight/nccl/allreduce.ts';
import { readGang } from '../../../../src/preflight/nccl/gang-wait.ts';
import { runPreflight } from '../../../../src/preflight/run-checks.ts';
import { checkContext, failures, isRunning, linesOf, statuses } from '../../../support/diagnostics.ts';
import { scratch } from '../../../support/files.ts';
import { onlyPrograms, printing } from '../../../support/host.ts';
import { python, standInTorch } from '../../../support/stand-in-torch.ts';

const peer = (rank, more = {}) => ({
  name: `w-${rank}`,
  ip: `192.0.2.${rank + 1}`,
  rank,
  checks: 'a,b',
  ...more,
});

/** Writes a version of the ConfigMap as the kubelet does. */
function publish(dir, expectedCount, peers) {
  const version = mkdtempSync(join(dir, '..v'));
  const files = formatGangData({ gangId: 'g', expectedCount, peers, masterPort: 29_600 });
  for (const [key, text] of Object.entries(files)) writeFileSync(join(version, key), text);
  symlinkSync(basename(version), join(dir, '..new'));
  renameSync(join(dir, '..new'), join(dir, '..data'));
  return dir;
}

const checkIn = (dir, more = {}) =>
  ncclAllReduce({
    threshold: 100,
    iterations: 2,
    warmups: 1,
    operation: 'sum',
    waitMs: 60_000,
    meeting: { kind: 'gang', dir, pollMs: 5 },
    ...more,
  });
const pod = (rank, more = {}) =>
  checkContext({ env: { POD_NAME: `w-${rank}`, POD_IP: peer(rank).ip }, ...more });

const report = (fields) => printing(`AICR_ALLREDUCE ${JSON.stringify({ gpu: 0, ...fields })}`);
const measured = (gpu) =>
  report({
    stage: 'measured',
    gpu,
    bytes: 2 ** 32,
    ranks: 4,
    seconds: 0.05,
    wrongHere: false,
    wrongAnywhere: false,
  });
const healthy = `${measured(0)}; ${measured(1)}`;

function torchrun(body = healthy) {
  const folder = onlyPrograms({ torchrun: `echo "$@" >> "$(dirname "$0")/calls"\n${body}` });
  return () => linesOf(join(folder, 'calls'));
}

describe('a pod of a gang', () => {
  it('waits for the gang, then takes its rank', async () => {
    const [calls, dir, told] = [torchrun(), scratch(), []];
    const steps = [() => publish(dir, 2, [peer(1)]), () => publish(dir, 2, [peer(0), peer(1)])];
    const info = (line) => (told.push(line), steps.shift()?.());
    const result = await checkIn(dir)(pod(1, { log: { info } }));
    expect(told.slice(0, 2).join()).toMatch(/size is not known.*1 of 2 pods/);
    expect(calls()[0]).toContain(
      '--nnodes=2 --node_rank=1 --nproc_per_node=2 --master_addr=192.0.2.1 --master_port=29600',
    );
    expect(existsSync(/\S+allreduce\.py/.exec(calls()[0])[0])).toBe(false);
    expect(result.findings).toMatchObject([{ status: 'passed', found: '128.84 GB/s' }]);
  });

  it.each([
    ['a missing pod', [peer(0), peer(2)]],
    ['the pod that it replaces', [peer(0, { ip: '192.0.2.99' }), peer(1)]],
  ])('times out on %s, and blames no hardware', async (_, peers) => {
    const calls = torchrun();
    const result = await checkIn(publish(scratch(), 2, peers), { waitMs: 20 })(pod(0));
    expect(failures(result)[0].message).toContain('1 of 2 pods have registered');
    expect(result.events).toMatchObject([{ errorCode: ['NCCL_GANG_TIMEOUT'], isFatal: false }]);
    expect(calls()).toEqual([]);
  });

  it.each([
    [8, 'a', 'w-1 has a'],
    [0, '', 'w-1 has none'],
  ])('fails at once if the checks differ, with a size of %i', async (count, checks, message) => {
    torchrun();
    const result = await checkIn(publish(scratch(), count, [peer(0), peer(1, { checks })]))(pod(0));
    expect(failures(result)[0].message).toContain(`w-0 has a,b, and ${message}`);
    expect(result.events).toMatchObject([{ errorCode: ['NCCL_GANG_CONFIG_ERROR'], isFatal: false }]);
  });

  it('lets an extra pod skip, and the others run without it', async () => {
    const calls = torchrun();
    const check = checkIn(
      publish(scratch(), 2, [peer(0), peer(1, { checks: undefined }), peer(2, { checks: 'b' })]),
    );
    const extra = await runPreflight({ checks: { 'nccl-allreduce': check }, env: pod(2).env });
    expect([statuses(extra.report), extra.events, calls()]).toEqual([['passed', 'skipped'], [], []]);
    expect(statuses(await check(pod(0)))).toEqual(['passed']);
  });

  it('starts again when the first pod is replaced', async () => {
    const calls = torchrun(`case "$*" in *192.0.2.1\\ *) exec sleep 600;; esac\n${healthy}`);
    const dir = publish(scratch(), 2, [peer(0), peer(1)]);
    const result = checkIn(dir)(pod(1));
    await vi.waitFor(() => expect(calls()[0]).toContain('--nnodes'), 20_000);
    publish(dir, 2, [peer(0, { name: 'new', ip: '192.0.2.50' }), peer(1)]);
    expect(statuses(await result)).toEqual(['passed']);
    expect(calls()[1]).toContain('--master_addr=192.0.2.50');
  });

  it('never mixes two versions of the ConfigMap', async () => {
    const dir = scratch();
    const swap = `const fs = require('fs');
      for (let n = 1; ; n++) {
        fs.mkdirSync('..v' + n);
        for (const key of ['expected_count', 'master_port', 'gang_id']) fs.writeFileSync('..v' + n + '/' + key, '' + n);
        fs.symlinkSync('..v' + n, '..new');
        fs.renameSync('..new', '..data');
        fs.rmSync('..v' + (n - 1), { recursive: true, force: true });
      }`;
    const kubelet = spawn(process.execPath, ['-e', swap], { cwd: dir });
    const ended = new Promise((resolve) => kubelet.on('close', resolve));
    onTestFinished(async () => void (kubelet.kill(), await ended));
    await vi.waitFor(() => expect(readGang(dir).gangId).not.toBe(''), 20_000);
    for (let read = 0; read < 1000; read++) {
      const { gangId, expectedCount, masterPort } = readGang(dir);
      expect([expectedCount, masterPort]).toEqual([Number(gangId), Number(gangId)]);
    }
  });

  const started = report({ stage: 'started' });
  const failed = (error) => `${report({ stage: 'failed', gpu: 1, error })}; exit 1`;
  it.each([
    [measured(0), 'no result of GPU 1 (GPU-bbbb)', 'NCCL_GANG_CONFIG_ERROR', false],
    [failed('ModuleNotFoundError: torch'), 'ModuleNotFoundError', 'NCCL_GANG_CONFIG_ERROR', false],
    [`${started}; ${failed('CUDA out of memory')}`, 'out of memory', 'NCCL_GANG_CONFIG_ERROR', false],
    [
      'echo "Timed out after 601 seconds waiting for clients" >&2; exit 1',
      'not every node',
      'NCCL_GANG_TIMEOUT',
      false,
    ],
    [`${started}; ${failed('NCCL error')}`, 'GPU 1 (GPU-bbbb) stopped', 'NCCL_ALLREDUCE_INIT_FAILED', true],
    [
      `${started}; echo "caught collective operation timeout" >&2; exit 1`,
      'status 1',
      'NCCL_ALLREDUCE_TIMEOUT',
      true,
    ],
    [`${started}; ${healthy}; exit 1`, 'status 1', 'NCCL_ALLREDUCE_INIT_FAILED', true],
  ])('fails broken torchrun %#', async (body, message, code, isFatal) => {
    torchrun(body);
    const result = await checkIn(publish(scratch(), 2, [peer(0), peer(1)]))(pod(0));
    expect(failures(result)[0].message).toContain(message);
    expect(result.events).toMatchObject([{ errorCode: [code], isFatal }]);
  });

  it('fails with no torchrun, no folder or no peers', async () => {
    onlyPrograms();
    const why = async (check) => failures(await check(pod(0)))[0].message;
    expect(await why(checkIn(publish(scratch(), 1, [peer(0)])))).toContain('torchrun is not on PATH');
    expect(await why(checkIn(join(scratch(), 'none')))).toContain('does not exist');
    expect(await why(checkIn('', { meeting: undefined }))).toContain('no peers');
  });
});

describe.skipIf(!python)('the benchmark script, on two nodes of two GPUs', { timeout: 60_000 }, () => {
  function nodes(env = {}) {
    const folder = scratch(standInTorch);
    for (const [name, value] of Object.entries({ ...env, PATH: folder })) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const values = { peers: ['a.invalid', 'b.invalid'], benchmarkIters: 2, warmupIters: 1 };
    const node = (nodeRank, more = {}) => ncclAllReduceFrom({ ...values, nodeRank }, env)(checkContext(more));
    return { folder, node, both: () => Promise.all([node(0), node(1)]) };
  }

  it.each(['sum', 'prod', 'min', 'max', 'avg'])('measures and verifies %s', async (NCCL_REDUCE_OP) => {
    const passed = { status: 'passed', found: '150 GB/s' };
    for (const result of await nodes({ NCCL_REDUCE_OP, MESSAGE_SIZES: '1G,4G' }).both())
      expect(result.findings).toMatchObject([passed, passed]);
  });

  it('fails every node for one slow rank, with one fatal event', async () => {
    const results = await nodes({ SLOW_RANK: '3' }).both();
    expect(results.flatMap(failures).map(({ found }) => found)).toEqual(['15 GB/s', '15 GB/s']);
    expect(results.flatMap(({ events }) => events)).toMatchObject([{ isFatal: true }, { isFatal: false }]);
  });

  it('fails every node for wrong values, even if the bandwidth is not judged', async () => {
    const results = await nodes({ WRONG_RANK: '3', SKIP_BANDWIDTH_CHECK: 'true' }).both();
    expect(results.flatMap(({ events }) => events)).toMatchObject([
      { isFatal: false, isHealthy: false, message: expect.stringContaining('on another node') },
      { isFatal: true, message: expect.stringContaining('on GPU 1 (GPU-bbbb)') },
    ]);
  });

  it('reports why NCCL did not start', async () => {
    const result = await nodes({ INIT_ERROR: 'no network' }).node(0);
    expect(failures(result)[0].message).toContain('RuntimeError: no network');
  });

  it('leaves no process behind when cancelled', async () => {
    const { folder, node } = nodes();
    const controller = new AbortController();
    const result = node(0, { signal: controller.signal });
    const pids = () =>
      [0, 1].flatMap((rank) => linesOf(join(folder, `torch/0-pid${rank}.json`))).filter(Boolean);
    await vi.waitFor(() => expect(pids()).toHaveLength(2), 30_000);
    controller.abort(new Error('cancelled'));
    await expect(result).rejects.toThrow('cancelled');
    await vi.waitFor(() => expect(pids().filter(isRunning)).toEqual([]), 20_000);
  });
});
