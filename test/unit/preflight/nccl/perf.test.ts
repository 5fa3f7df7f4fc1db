import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ncclAllReduceFrom, ncclLoopbackFrom } from '../../../../src/commands/execute/preflight-diag.ts';
import { ownRank } from '../../../../src/preflight/nccl/own-rank.ts';
import { checkContext, failures, linesOf, perfLog, statuses } from '../../../support/diagnostics.ts';
import { onlyPrograms, printing } from '../../../support/host.ts';
import { hasSamples, listSamples, readSample } from '../../../support/samples.ts';

function program(name, body) {
  const folder = onlyPrograms({ [name]: `echo "$@" >> "$(dirname "$0")/calls"\n${body}` });
  return () => linesOf(join(folder, 'calls'));
}

describe('nccl-loopback', () => {
  const run = (body, env = {}, context = {}) => {
    program('all_reduce_perf', body);
    return ncclLoopbackFrom({}, env)(checkContext(context));
  };

  it('runs one size on every GPU', async () => {
    const calls = program('all_reduce_perf', printing(perfLog({ mib: 512, busbw: '15.5' })));
    const env = { TEST_SIZE_MB: '512', BW_THRESHOLD_GBPS: '99' };
    const result = await ncclLoopbackFrom({ loopbackThreshold: '15.5' }, env)(checkContext());
    expect(calls()).toEqual(['-b 512M -e 512M -g 2']);
    expect(result.findings).toMatchObject([
      { status: 'passed', found: '15.5 GB/s', expected: '>= 15.5 GB/s' },
    ]);
    expect(result.events).toMatchObject([{ isHealthy: true, recommendedAction: 'NONE' }]);
  });

  it('judges the out-of-place figure, not the in-place one or the average', async () => {
    const result = await run(printing(perfLog({ busbw: '149.99' })));
    expect(failures(result)[0].message).toContain('on GPUs 0, 1 reached 149.99 GB/s, below 150 GB/s');
    expect(result.events).toMatchObject([
      {
        checkName: 'NCCLLoopbackTest',
        errorCode: ['NCCL_BW_DEGRADED'],
        isFatal: true,
        recommendedAction: 'CONTACT_SUPPORT',
        entitiesImpacted: [{ entityType: 'NODE', entityValue: 'node-a' }],
      },
    ]);
  });

  it("reads a row that NCCL's log has split, and shows that log", async () => {
    const said = [
      '10-0-0-1:7:7 [0] NCCL INFO Connected',
      '[2026-01-02 03:04:05] 10-0-0-1:7:9 [1] a.cc:1 NCCL WARN Slow',
    ];
    const text = perfLog({ hosts: ['10-0-0-1', '10-0-0-1'] }).replace(
      'sum  -1',
      `sum  -1${said[0]}\n\n${said[1]}\n`,
    );
    const lines = [];
    const result = await run(
      printing(text),
      {},
      { env: { NCCL_DEBUG: 'INFO' }, log: { info: (line) => lines.push(line) } },
    );
    expect(result.findings).toMatchObject([{ status: 'passed', found: '200 GB/s' }]);
    expect(lines).toEqual(said.map((line) => expect.stringContaining(line)));
  });

  it('passes one GPU', async () => {
    expect(statuses(await run(printing(perfLog({ busbw: '0.00', hosts: ['a'] })), {}, { count: 1 }))).toEqual(
      ['passed'],
    );
  });

  it('skips the threshold on request, but not the values', async () => {
    const env = { SKIP_BANDWIDTH_CHECK: 'true' };
    expect(statuses(await run(printing(perfLog({ busbw: '1' })), env))).toEqual(['passed']);
    expect(failures(await run(printing(perfLog({ wrong: 3 })), env))[0].message).toContain('wrong values');
  });

  it.each([
    ['echo "libnccl.so.2: no such file" >&2; exit 127', 'libnccl.so.2', false],
    ['echo Hello', 'no run of all_reduce_perf', false],
    [printing(perfLog({ mib: 64 })), 'no readable row for 256 MiB', false],
    [printing(perfLog({ hosts: ['a'] })), 'used 1 of 2 GPUs', false],
    [printing(perfLog().split('# Out')[0]), 'stopped before the end', true],
    [`${printing(perfLog())}; exit 3`, 'exited with status 3', true],
  ])('fails broken run %#', async (body, message, isFatal) => {
    const result = await run(body);
    expect(failures(result)[0].message).toContain(message);
    expect(result.events).toMatchObject([{ errorCode: ['NCCL_TEST_ERROR'], isFatal }]);
  });

  it('fails a tool that hangs or is missing', async () => {
    expect(failures(await run('exec sleep 600', {}, { timeoutMs: 50 }))[0].message).toContain(
      'did not answer',
    );
    onlyPrograms();
    expect(failures(await ncclLoopbackFrom({}, {})(checkContext()))[0].message).toContain('not on PATH');
  });

  it.each([
    ['the slower of two runs', perfLog() + perfLog({ busbw: '9' }), 'reached 9 GB/s'],
    ['a coloured log', perfLog({ busbw: '\u001b[32m9\u001b[0m' }), 'reached 9 GB/s'],
    ['several nodes', perfLog({ hosts: ['a', 'b'] }), 'it ran on 2 GPUs of a, b'],
    ['another collective', perfLog().replace('sum', 'none'), 'no run of all_reduce_perf'],
    [
      "a log with Open MPI's tags",
      perfLog({ busbw: '9' }).replace(/^/gm, '[1,0]<stdout>:'),
      'reached 9 GB/s',
    ],
  ])('fails saved output of %s', async (_, text, message) => {
    expect(failures(await ncclLoopbackFrom({}, {})(checkContext({ text })))[0].message).toContain(message);
  });
});

describe('nccl-allreduce under a launcher', () => {
  const env = { MESSAGE_SIZES: '512mb, 1G', BENCHMARK_ITERS: '7', WARMUP_ITERS: '0', NCCL_REDUCE_OP: 'MAX' };
  const check = (more = {}) => ncclAllReduceFrom({ launcher: 'mpirun  -np 2', ...more }, env)(checkContext());
  const logs = (hosts) =>
    printing(perfLog({ mib: 512, hosts, busbw: '99' }) + perfLog({ mib: 1024, hosts, busbw: '100' }));

  it('holds every size to the threshold', async () => {
    const calls = program('mpirun', logs(['a', 'b']));
    const result = await check();
    expect(calls()[1]).toContain('-np 2 all_reduce_perf -b 1024M -e 1024M -g 1 -n 7 -w 0 -o max -d float');
    expect(statuses(result)).toEqual(['failed', 'passed']);
    expect(result.events).toMatchObject([
      { errorCode: ['NCCL_ALLREDUCE_BW_DEGRADED'], componentClass: 'Node' },
    ]);
  });

  it('fails a build without MPI, whose ranks run alone', async () => {
    program('mpirun', `${logs(['a'])}; ${logs(['b'])}`);
    expect(failures(await check({ skipBandwidthCheck: true }))[0].remedy).toContain('MPI=1');
  });
});

describe('settings', () => {
  it.each([
    ['BW_THRESHOLD_GBPS', 'fast'],
    ['BW_THRESHOLD_GBPS', '0'],
    ['MESSAGE_SIZES', '4G,512'],
    ['MESSAGE_SIZES', ','],
    ['BENCHMARK_ITERS', '0'],
    ['WARMUP_ITERS', '-1'],
    ['NCCL_REDUCE_OP', 'mean'],
    ['SKIP_BANDWIDTH_CHECK', 'maybe'],
    ['GANG_TIMEOUT_SECONDS', '10m'],
  ])('refuses %s=%s', (name, text) => {
    expect(() => ncclAllReduceFrom({}, { [name]: text })).toThrow(`${name} cannot be "${text}"`);
  });

  it.each([
    [{ peers: ['a.invalid'] }, 'two or more'],
    [{ peers: ['a.invalid', 'b.invalid'] }, 'Give --node-rank'],
    [{ peers: ['a.invalid', 'b.invalid'], nodeRank: 2 }, '--node-rank cannot be "2"'],
    [{ peers: ['a.invalid', 'b.invalid'], launcher: 'srun' }, 'exclude each other'],
    [{ nodeRank: 0 }, 'need --peers'],
  ])('refuses %j', (values, message) => {
    expect(() => ncclAllReduceFrom(values, {})).toThrow(message);
  });

  it('finds this machine among the peers', () => {
    expect(ownRank([`${hostname()}0`, `${hostname()}.invalid`])).toBe(1);
    expect(ownRank(['a.invalid', 'b.invalid', '127.0.0.1'])).toBe(2);
  });
});

describe.skipIf(!hasSamples)('the corpus', () => {
  const passing = {
    'all_reduce-old-layout-a100.log': [ncclLoopbackFrom, {}, '222.4 GB/s'],
    'all_reduce-1-node-8-gpus.log': [ncclLoopbackFrom, {}, '434.51 GB/s'],
    'all_reduce-10-nodes-80-gpus.log': [ncclAllReduceFrom, {}, '313.9 GB/s'],
    // One GPU and so one 400 Gb/s link on each node.
    'all_reduce-2-nodes-smoke.log': [ncclAllReduceFrom, { BW_THRESHOLD_GBPS: '40' }, '46.32 GB/s'],
  };
  const reasons = {
    failed: 'Test NCCL failure',
    truncated: 'stopped before the end',
    slurm: 'no run of all_reduce_perf',
  };

  it.each(listSamples('nccl'))('%s', async (file) => {
    const context = checkContext({ text: readSample('nccl', file) });
    if (file.startsWith('all_reduce')) {
      const [from, env, found] = passing[file];
      expect((await from({}, env)(context)).findings).toMatchObject([{ status: 'passed', found }]);
      return;
    }
    for (const from of [ncclLoopbackFrom, ncclAllReduceFrom]) {
      const result = await from({ skipBandwidthCheck: true }, {})(context);
      expect(failures(result)[0].message).toContain(reasons[file.split('-')[0]]);
    }
  });
});
