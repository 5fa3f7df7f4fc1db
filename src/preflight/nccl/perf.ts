import { parseNcclTests, plainLog, type NcclRow } from '../../host/nccl.ts';
import { observeProgram } from '../../host/program.ts';
import type { CheckContext } from '../check.ts';
import { graceMs, lastLines } from '../tool-output.ts';
import { showNcclLog, withoutNcclLog } from './debug-log.ts';
import { wrongValuesRemedy, type Fault, type Reporter } from './outcomes.ts';
import { formatSize } from './sizes.ts';

/** What the all-reduce runs in a log of nccl-tests measured. */
export interface PerfResult {
  rows: NcclRow[];
  /** The host of each rank, in the run that had the fewest. */
  hosts: string[];
}

interface Wanted {
  sizes: number[];
  /** A saved log may lack a size that nobody chose. Its largest then stands in. */
  orLargest?: boolean;
}

/** Runs `all_reduce_perf`, or a launcher of it, for one size. */
export async function runPerf(
  reporter: Reporter,
  [program = '', ...args]: string[],
  bytes: number,
  context: CheckContext & { timeoutMs: number },
): Promise<PerfResult | Fault> {
  const { signal, timeoutMs } = context;
  const run = await observeProgram(program, args, { timeoutMs, signal, graceMs });
  showNcclLog(run, context);
  const { codes, remedy } = reporter;
  const evidence = lastLines(run);
  if (run.outcome === 'timed-out')
    return { code: codes.hung, problem: run.reason, remedy, isFatal: true, evidence };
  if (run.outcome !== 'succeeded' && parseNcclTests(run.stdout).length === 0) {
    const install = `Check that ${program} and its libraries are installed; --all-reduce-perf says where nccl-tests is.`;
    return { ...setupFault(reporter, run.reason, install), evidence };
  }
  const result = readPerf(reporter, run.stdout, { sizes: [bytes] });
  if ('problem' in result) return { ...result, evidence };
  if (run.outcome === 'succeeded') return result;
  return { code: codes.broken, problem: run.reason, remedy, isFatal: true, evidence };
}

/** A log with a run that broke fails, whichever collective that was. */
export function readPerf(reporter: Reporter, log: string, { sizes, orLargest }: Wanted): PerfResult | Fault {
  const tests = parseNcclTests(withoutNcclLog(plainLog(log)));
  const broken = tests.find(({ problem }) => problem);
  if (broken?.problem) {
    const problem = `${broken.collective ?? 'all_reduce_perf'} ${broken.problem}`;
    if (broken.problem === 'computed wrong values')
      return { code: reporter.codes.wrong, problem, remedy: wrongValuesRemedy, isFatal: true };
    return { code: reporter.codes.broken, problem, remedy: reporter.remedy, isFatal: true };
  }
  const runs = tests.filter(({ isAllReduce }) => isAllReduce);
  const [hosts] = runs.map((run) => run.hosts).sort((a, b) => a.length - b.length);
  if (!hosts?.length) {
    const problem = 'the output holds no run of all_reduce_perf';
    return setupFault(reporter, problem, 'Give the whole output of all_reduce_perf from nccl-tests.');
  }
  const all = runs.flatMap((run) => run.rows);
  const rows: NcclRow[] = [];
  for (const size of sizes) {
    const isThere = all.some((row) => row.bytes === size);
    const bytes = isThere || !orLargest ? size : all.reduce((most, row) => Math.max(most, row.bytes), 0);
    const [slowest] = all
      .filter((row) => row.bytes === bytes)
      .sort((a, b) => a.busBandwidth - b.busBandwidth);
    if (!slowest) {
      const problem = `the output has no readable row for ${formatSize(size)}`;
      return setupFault(reporter, problem, 'Choose a size that was measured and that fits in GPU memory.');
    }
    rows.push(slowest);
  }
  return { rows, hosts };
}

/** A fault of the installation or the settings, which says nothing against the hardware. */
export function setupFault({ codes }: Reporter, problem: string, remedy: string): Fault {
  return { code: codes.setup, problem, remedy, isFatal: false };
}

export function describeRanks(hosts: string[]): string {
  const names = [...new Set(hosts)];
  const shown = names.length > 4 ? `${names.length} nodes` : names.join(', ');
  return `${hosts.length} ${hosts.length === 1 ? 'GPU' : 'GPUs'} of ${shown}`;
}
