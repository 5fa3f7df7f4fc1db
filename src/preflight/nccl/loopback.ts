import { MiB } from '../../documents/limits.ts';
import { describeGpu, type Check, type CheckContext, type CheckResult } from '../check.ts';
import { cudaGpus } from '../cuda-gpus.ts';
import { failure, judgeBandwidth, type Reporter } from './outcomes.ts';
import { describeRanks, readPerf, runPerf, setupFault } from './perf.ts';

export interface LoopbackSettings {
  program: string;
  /** In GB/s. Absent if any bandwidth will do. */
  threshold?: number;
  /** Absent if the user chose no size. */
  bytes?: number;
}

const defaultBytes = 256 * MiB;
const defaultLimitMs = 5 * 60_000;

export function ncclLoopback(settings: LoopbackSettings): Check {
  return async (context) => {
    const reporter = reporterFor(context.nodeName);
    return context.saved
      ? judgeSaved(reporter, settings, context.saved.text)
      : measure(reporter, settings, context);
  };
}

async function measure(
  reporter: Reporter,
  { program, threshold, bytes = defaultBytes }: LoopbackSettings,
  context: CheckContext,
): Promise<CheckResult> {
  const gpus = await cudaGpus(context);
  const size = `${bytes / MiB}M`;
  const command = [program, '-b', size, '-e', size, '-g', String(gpus.length)];
  const timeoutMs = context.timeoutMs ?? defaultLimitMs;
  const result = await runPerf(reporter, command, bytes, { ...context, timeoutMs });
  const across = gpus.map(describeGpu).join(', ');
  if ('problem' in result)
    return failure(reporter, { ...result, evidence: [`On ${across}`, ...(result.evidence ?? [])] });
  const ranks = result.hosts.length;
  if (ranks !== gpus.length) {
    const problem = `${program} used ${ranks} of ${gpus.length} GPUs`;
    return failure(
      reporter,
      setupFault(reporter, problem, 'Check that it is given its arguments unchanged.'),
    );
  }
  const indexes = `${ranks === 1 ? 'GPU' : 'GPUs'} ${gpus.map(({ index }) => index).join(', ')}`;
  return judgeBandwidth(reporter, { rows: result.rows, ranks, across: indexes, threshold, takesBlame: true });
}

function judgeSaved(reporter: Reporter, { threshold, bytes }: LoopbackSettings, log: string): CheckResult {
  const result = readPerf(reporter, log, { sizes: [bytes ?? defaultBytes], orLargest: bytes === undefined });
  if ('problem' in result) return failure(reporter, result);
  const { rows, hosts } = result;
  const across = describeRanks(hosts);
  if (new Set(hosts).size > 1)
    return failure(reporter, setupFault(reporter, `it ran on ${across}`, 'Judge it with nccl-allreduce.'));
  return judgeBandwidth(reporter, { rows, ranks: hosts.length, across, threshold, takesBlame: true });
}

function reporterFor(nodeName: string): Reporter {
  const error = 'NCCL_TEST_ERROR';
  return {
    suite: 'nccl-loopback',
    event: {
      checkName: 'NCCLLoopbackTest',
      componentClass: 'GPU',
      entitiesImpacted: nodeName ? [{ entityType: 'NODE', entityValue: nodeName }] : [],
    },
    codes: { slow: 'NCCL_BW_DEGRADED', broken: error, hung: error, wrong: error, setup: error },
    remedy:
      'Check the links (nvidia-smi nvlink --status), the fabric manager and the kernel log. For GPUs joined by PCIe alone, set the threshold to about 15.',
  };
}
