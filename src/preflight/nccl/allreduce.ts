import { AicrError, invalid } from '../../core/errors.ts';
import { MiB } from '../../documents/limits.ts';
import type { NcclRow } from '../../host/nccl.ts';
import type { Check, CheckContext, CheckResult } from '../check.ts';
import { cudaGpus } from '../cuda-gpus.ts';
import { lastLines } from '../tool-output.ts';
import { showNcclLog } from './debug-log.ts';
import { inGang } from './gang-run.ts';
import type { GangMount, Seat } from './gang-wait.ts';
import { failure, judgeBandwidth, ranRule, type Fault, type Reporter } from './outcomes.ts';
import { describeRanks, readPerf, runPerf, setupFault, type PerfResult } from './perf.ts';
import { gangTimeoutCode, readTorchRun } from './torch-reports.ts';
import { torchrun, type Benchmark } from './torchrun.ts';

/** How the nodes find each other. */
export type Meeting =
  ({ kind: 'gang' } & GangMount) | { kind: 'peers'; seat: Seat } | { kind: 'launcher'; command: string[] };

export interface AllReduceSettings extends Omit<Benchmark, 'sizes'> {
  /** In GB/s. Absent if any bandwidth will do. */
  threshold?: number;
  /** Absent if the user chose none. */
  sizes?: number[];
  /** For the gang to form, and again for its nodes to join torchrun. */
  waitMs: number;
  meeting?: Meeting;
}

const defaultSizes = [4096 * MiB];
const defaultLimitMs = 10 * 60_000;

const reporter: Reporter = {
  suite: 'nccl-allreduce',
  event: { checkName: 'NCCLAllReduceTest', componentClass: 'Node', entitiesImpacted: [] },
  codes: {
    slow: 'NCCL_ALLREDUCE_BW_DEGRADED',
    broken: 'NCCL_ALLREDUCE_INIT_FAILED',
    hung: 'NCCL_ALLREDUCE_TIMEOUT',
    wrong: 'NCCL_ALLREDUCE_WRONG_VALUES',
    setup: 'NCCL_GANG_CONFIG_ERROR',
  },
  remedy:
    'The cause may be on any node. Run again with NCCL_DEBUG=INFO to see which network NCCL uses, check its links, and test the nodes in pairs.',
};

export function ncclAllReduce(settings: AllReduceSettings): Check {
  return async (context) => {
    try {
      return await check(settings, context);
    } catch (error) {
      if (!(error instanceof AicrError)) throw error;
      const fault = setupFault(
        reporter,
        error.problem,
        error.remedy ?? 'Mend that, and run the check again.',
      );
      return failure(reporter, error.kind === 'timeout' ? { ...fault, code: gangTimeoutCode } : fault);
    }
  };
}

async function check(settings: AllReduceSettings, context: CheckContext): Promise<CheckResult> {
  const { meeting, sizes, waitMs } = settings;
  if (context.saved) {
    const wanted = { sizes: sizes ?? defaultSizes, orLargest: !sizes };
    return judgePerf(readPerf(reporter, context.saved.text, wanted), settings);
  }
  switch (meeting?.kind) {
    case 'launcher':
      return judgePerf(await launch(meeting.command, settings, context), settings);
    case 'peers':
      return takeSeat(meeting.seat, settings, context);
    case 'gang':
      return inGang(meeting, waitMs, context, (seat, signal) =>
        takeSeat(seat, settings, { ...context, signal }),
      );
    case undefined:
      throw invalid('it has no peers', {
        remedy: 'Give --peers or --launcher, or run it in a pod of a gang.',
      });
  }
}

async function takeSeat(
  seat: Seat,
  settings: AllReduceSettings,
  context: CheckContext,
): Promise<CheckResult> {
  const { nodes, rank } = seat;
  if (rank >= nodes) return sitOut(seat);
  const { threshold, waitMs, sizes = defaultSizes } = settings;
  const { signal, timeoutMs = defaultLimitMs } = context;
  const gpus = await cudaGpus(context);
  context.log.info(`Joining the all-reduce as node ${rank} of ${nodes}, at ${seat.master} port ${seat.port}`);
  const run = await torchrun(
    { ...settings, sizes },
    { seat, gpuCount: gpus.length, waitMs, timeoutMs, signal },
  );
  showNcclLog(run, context);
  const result = readTorchRun(reporter, run, { gpus, sizes });
  if ('problem' in result) return failure(reporter, { ...result, evidence: lastLines(run) });
  const across = `${result.ranks} ${result.ranks === 1 ? 'GPU' : 'GPUs'} of ${nodes} ${nodes === 1 ? 'node' : 'nodes'}`;
  // Every node fails, but one slow link must not have the whole gang's nodes quarantined.
  return judgeBandwidth(reporter, { ...result, across, threshold, takesBlame: rank === 0 });
}

function sitOut({ nodes, rank }: Seat): CheckResult {
  const common = { rule: ranRule, suite: reporter.suite };
  const message = `The gang's first ${nodes} pods run the all-reduce, so this one is not tested.`;
  return {
    findings: [
      { ...common, name: 'gang', status: 'passed', message: `This pod joined its gang, with rank ${rank}.` },
      { ...common, name: 'all-reduce', status: 'skipped', message },
    ],
    events: [],
  };
}

async function launch(
  command: string[],
  { sizes = defaultSizes, iterations, warmups, operation }: AllReduceSettings,
  context: CheckContext,
): Promise<PerfResult | Fault> {
  const timeoutMs = context.timeoutMs ?? defaultLimitMs;
  const rows: NcclRow[] = [];
  let hosts: string[] = [];
  for (const bytes of sizes) {
    const size = `${bytes / MiB}M`;
    const args = [
      '-b',
      size,
      '-e',
      size,
      '-g',
      1,
      '-n',
      iterations,
      '-w',
      warmups,
      '-o',
      operation,
      '-d',
      'float',
    ];
    const result = await runPerf(reporter, [...command, ...args.map(String)], bytes, {
      ...context,
      timeoutMs,
    });
    if ('problem' in result) return result;
    rows.push(...result.rows);
    hosts = result.hosts;
  }
  return { rows, hosts };
}

function judgePerf(result: PerfResult | Fault, { threshold }: AllReduceSettings): CheckResult {
  if ('problem' in result) return failure(reporter, result);
  const { rows, hosts } = result;
  const across = describeRanks(hosts);
  if (new Set(hosts).size < 2) {
    const remedy =
      'Build nccl-tests with MPI=1 and launch it on several nodes. For one node, use nccl-loopback.';
    return failure(reporter, setupFault(reporter, `it ran only on ${across}`, remedy));
  }
  return judgeBandwidth(reporter, { rows, ranks: hosts.length, across, threshold, takesBlame: true });
}
