import { textAt, type SmiGpu } from '../../host/nvidia-smi.ts';
import type { CheckResult, Gpu } from '../check.ts';
import { advice, failure, reboot, reset, warning, type Fault } from './fault.ts';
import { linkItems } from './link-items.ts';
import { memoryItems } from './memory-items.ts';
import { processItem, type GpuProcess } from './processes.ts';
import { readingsOf, type Item } from './readings.ts';
import { faultResult, findingOf, withoutEvents, type Topic } from './results.ts';
import { stateItems } from './state-items.ts';

const presence: Topic = { id: 'lost', name: 'GPU answers', sound: 'The GPU answers the driver.' };
const reporting: Topic = { id: 'readings', name: 'Health readings', sound: 'The GPU reports on its health.' };

export function judgeGpu(listed: SmiGpu, gpu: Gpu, processes?: GpuProcess[]): CheckResult[] {
  const absence = absenceOf(listed, gpu);
  // The other readings of a lost GPU are stale or errors.
  if (absence) return [faultResult(presence, [absence], gpu)];
  const items = [...memoryItems, ...stateItems, ...linkItems, processItem];
  const results = items.map((item) => judgeItem(item, listed, gpu, processes));
  const isSilent = results.every(({ findings }) => findings.every(({ status }) => status === 'skipped'));
  const fix = advice('Use a driver that reports more, or test the GPU with --check dcgm-diag.');
  const silence = warning('GPU_HEALTH_UNREPORTED', 'reports nothing of its health', fix);
  return [
    faultResult(presence, [], gpu),
    ...results,
    ...(isSilent ? [faultResult(reporting, [silence], gpu)] : []),
  ];
}

function absenceOf({ lost, element }: SmiGpu, { uuid }: Gpu): Fault | undefined {
  if (lost) {
    return /GPU requires reset/i.test(JSON.stringify(element))
      ? failure('GPU_RESET_REQUIRED', 'does not answer until it is reset', reset)
      : failure('DCGM_FR_FALLEN_OFF_BUS', 'is lost: the driver cannot reach it', reboot);
  }
  if (uuid ?? textAt(element, 'product_name')) return undefined;
  const fix = advice('Run "nvidia-smi -q" on the machine, and look at that GPU.');
  return failure('GPU_VALUE_UNREADABLE', 'is listed with neither a name nor a UUID', fix);
}

function judgeItem(item: Item, { element }: SmiGpu, gpu: Gpu, processes?: GpuProcess[]): CheckResult {
  const unread: Fault[] = [];
  const readings = { ...readingsOf(element, (fault) => unread.push(fault)), processes };
  const verdicts = item.judge(readings);
  const faults = [...verdicts.filter((verdict) => typeof verdict === 'object'), ...unread];
  if (faults.length) return faultResult(item, faults, gpu);
  if (!verdicts.includes(false))
    return withoutEvents(findingOf(item, 'skipped', 'The GPU does not report this.', gpu));
  const message = [item.sound, item.note?.(readings)].filter(Boolean).join(' ');
  return withoutEvents(findingOf(item, 'passed', message, gpu));
}
