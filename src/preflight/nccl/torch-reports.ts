import * as v from 'valibot';
import type { NcclRow } from '../../host/nccl.ts';
import type { ProgramRun } from '../../host/program.ts';
import { redactText } from '../../host/redact.ts';
import { describeGpu, type Gpu } from '../check.ts';
import { reportMark } from './benchmark-script.ts';
import { wrongValuesRemedy, type Fault, type Reporter } from './outcomes.ts';
import { setupFault } from './perf.ts';
import { formatSize } from './sizes.ts';

export const gangTimeoutCode = 'NCCL_GANG_TIMEOUT';

const gpu = v.number();
const positive = v.pipe(v.number(), v.finite(), v.gtValue(0));
const reportLine = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant('stage', [
    v.object({ stage: v.literal('started'), gpu }),
    v.object({ stage: v.literal('failed'), gpu, error: v.string() }),
    v.object({
      stage: v.literal('measured'),
      gpu,
      bytes: positive,
      ranks: positive,
      seconds: positive,
      wrongHere: v.boolean(),
      wrongAnywhere: v.boolean(),
    }),
  ]),
);

type Report = v.InferOutput<typeof reportLine>;

/** What this node's processes of the benchmark script reported. Each must report every size. */
export function readTorchRun(
  reporter: Reporter,
  run: ProgramRun,
  { gpus, sizes }: { gpus: Gpu[]; sizes: number[] },
): { rows: NcclRow[]; ranks: number } | Fault {
  const reports = run.stdout.split('\n').flatMap((line) => {
    const parsed = line.startsWith(reportMark) && v.safeParse(reportLine, line.slice(reportMark.length));
    return parsed && parsed.success ? [parsed.output] : [];
  });
  const nameOf = (at: number): string => describeGpu(gpus[at] ?? { index: at });
  const measured = reports.filter((report) => report.stage === 'measured');
  if (measured.some(({ wrongAnywhere, wrongHere }) => wrongAnywhere || wrongHere)) {
    const here = [...new Set(measured.filter(({ wrongHere }) => wrongHere).map((one) => nameOf(one.gpu)))];
    const isFatal = here.length > 0;
    const problem = `it gave wrong values on ${isFatal ? here.join(', ') : 'another node'}`;
    const remedy = isFatal ? wrongValuesRemedy : 'See which GPUs the other nodes name.';
    return { code: reporter.codes.wrong, problem, remedy, isFatal };
  }
  if (run.outcome !== 'succeeded') return faultOf(reporter, run, reports, nameOf);

  const rows: NcclRow[] = [];
  const ranks = measured[0]?.ranks ?? 0;
  for (const bytes of sizes) {
    const ofSize = measured.filter((report) => report.bytes === bytes);
    const silent = gpus.findIndex((_, at) => !ofSize.some((report) => report.gpu === at));
    if (silent >= 0) {
      const problem = `torchrun printed no result of ${nameOf(silent)} for ${formatSize(bytes)}`;
      return setupFault(
        reporter,
        problem,
        "Check that nothing redirects the output of torchrun's processes.",
      );
    }
    const seconds = Math.max(...ofSize.map((report) => report.seconds));
    rows.push({ bytes, busBandwidth: ((bytes / seconds / 1e9) * 2 * (ranks - 1)) / ranks });
  }
  return { rows, ranks };
}

function faultOf(
  reporter: Reporter,
  run: ProgramRun,
  reports: Report[],
  nameOf: (at: number) => string,
): Fault {
  const { codes, remedy } = reporter;
  const failed = reports.find((report) => report.stage === 'failed');
  const error = failed && redactText(failed.error).replace(/\s+/g, ' ');
  const problem = failed ? `the process of ${nameOf(failed.gpu)} stopped with ${error ?? ''}` : run.reason;
  const isTimeout =
    run.outcome === 'timed-out' ||
    /timed out|(?:socket|wait|collective operation) timeout|TimeoutError/i.test(error ?? run.stderr);
  if (reports.some(({ stage }) => stage === 'started')) {
    if (error?.includes('out of memory'))
      return setupFault(reporter, problem, 'Choose smaller message sizes.');
    return { code: isTimeout ? codes.hung : codes.broken, problem, remedy, isFatal: true };
  }
  // torchrun starts its processes only when every node has arrived, so no GPU has been used yet.
  if (failed || !isTimeout)
    return setupFault(
      reporter,
      problem,
      'Check that PyTorch with CUDA is installed, and the master port is free.',
    );
  return {
    code: gangTimeoutCode,
    problem: 'not every node joined torchrun in time',
    remedy: 'Check that each peer passed its earlier checks, runs this one and can reach the master port.',
    isFatal: false,
  };
}
