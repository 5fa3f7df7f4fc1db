import { textAt, type SmiLog } from '../../host/nvidia-smi.ts';
import { counted } from '../../report/phrases.ts';
import type { Check, CheckResult } from '../check.ts';
import { advice, failure, reboot, warning, type Fault } from './fault.ts';
import { judgeGpu } from './judge-gpu.ts';
import { readProcesses } from './processes.ts';
import { identify, noGpu, notListedFix, queryGpus } from './query.ts';
import { faultResult, findingOf, healthyEvent, withoutEvents, type Topic } from './results.ts';

const tool: Topic = { id: 'nvidia-smi', name: 'nvidia-smi', sound: 'nvidia-smi runs and reports no error.' };
const count: Topic = { id: 'count', name: 'GPU count', sound: 'Every expected GPU is there.' };

/** Judges the GPUs by `nvidia-smi -q -x` alone, which puts no load on them. */
export function quickCheck({ expectedGpus }: { expectedGpus?: number } = {}): Check {
  return async (context) => {
    const { text, log, fault } = await queryGpus(context);
    const results = fault ? [faultResult(tool, [fault])] : [];
    if (log) {
      const processes = readProcesses(text);
      const ofGpus = log.gpus.flatMap((gpu, index) =>
        judgeGpu(gpu, identify(gpu, index), processes.get(gpu.busId ?? '')),
      );
      results.push(judgeCount(log, context.saved !== undefined, expectedGpus), ...ofGpus);
    }
    const findings = results.flatMap((result) => result.findings);
    const events = results.flatMap((result) => result.events);
    // A healthy event clears the earlier ones of its check, so it comes before this run's warnings.
    const hasPassed = findings.every(({ status }) => status !== 'failed');
    return { findings, events: hasPassed ? [healthyEvent, ...events] : events, facts: log && factsOf(log) };
  };
}

function judgeCount({ gpus, attachedGpus = 0 }: SmiLog, isSaved: boolean, expected?: number): CheckResult {
  const lists = `lists ${counted(gpus.length, 'GPU')}`;
  const faults: Fault[] = [];
  if (expected !== undefined && gpus.length < expected)
    faults.push(failure('GPU_COUNT_LOW', `${lists} of the ${expected} expected`, reboot));
  else if (gpus.length === 0) faults.push(noGpu);
  else if (expected !== undefined && gpus.length > expected) {
    const fix = advice('Correct --expected-gpus, or what the container is given.');
    faults.push(warning('GPU_COUNT_HIGH', `${lists}, more than the ${expected} expected`, fix));
  }
  if (attachedGpus > gpus.length) {
    const problem = `counts ${attachedGpus} attached but describes ${gpus.length}`;
    // Saved output may have been trimmed, or taken with -i. A live run asked for every GPU.
    faults.push(
      isSaved
        ? warning(
            'GPU_NOT_LISTED',
            problem,
            advice('Give the whole output, and --expected-gpus to make a missing GPU fail.'),
          )
        : failure('GPU_NOT_LISTED', problem, notListedFix),
    );
  }
  if (faults.length || expected !== undefined) return faultResult(count, faults);
  return withoutEvents(
    findingOf(count, 'skipped', 'Give --expected-gpus to notice a GPU that has vanished.'),
  );
}

function factsOf({ gpus, driverVersion }: SmiLog): CheckResult['facts'] {
  const models = new Set(gpus.flatMap(({ element }) => textAt(element, 'product_name') ?? []));
  return [
    ['GPUs', [gpus.length, [...models].join(', ')].filter((part) => part !== '').join(' x ')],
    ['Driver', driverVersion ?? 'not reported'],
  ];
}
