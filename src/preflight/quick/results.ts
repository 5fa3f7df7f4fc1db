import type { Finding } from '../../report/report.ts';
import { describeGpu, type CheckEvent, type CheckResult, type Gpu } from '../check.ts';
import type { Fault } from './fault.ts';
import type { Item } from './readings.ts';

export type Topic = Pick<Item, 'id' | 'name' | 'sound'>;

export function findingOf(topic: Topic, status: Finding['status'], message: string, gpu?: Gpu): Finding {
  const rule = { id: `preflight/quick/${topic.id}`, description: topic.sound };
  return { rule, suite: 'quick', name: topic.name, subject: gpu && `GPU ${gpu.index}`, status, message };
}

export function withoutEvents(finding: Finding): CheckResult {
  return { findings: [finding], events: [] };
}

/** One finding for all the faults of a topic, and an event for each. Without a GPU, it is about nvidia-smi. */
export function faultResult(topic: Topic, faults: Fault[], gpu?: Gpu): CheckResult {
  const owner = gpu ? describeGpu(gpu) : 'nvidia-smi';
  const worst = faults.find(({ status }) => status === 'failed') ?? faults[0];
  if (!worst) return withoutEvents(findingOf(topic, 'passed', topic.sound, gpu));
  const message = `${owner} ${faults.map(({ problem }) => problem).join(', and ')}.`;
  const events = faults.map(({ status, code, action, problem, remedy }): CheckEvent => ({
    componentClass: 'GPU',
    checkName: 'GpuQuickCheck',
    message: `${owner} ${problem}.`,
    // What calls for no action must not get a node cordoned.
    isFatal: status === 'failed' && action !== 'NONE',
    isHealthy: false,
    recommendedAction: action,
    errorCode: [code],
    entitiesImpacted: gpu ? entitiesOf(gpu) : [],
    metadata: { remedy },
  }));
  return { findings: [{ ...findingOf(topic, worst.status, message, gpu), remedy: worst.remedy }], events };
}

function entitiesOf({ uuid, pciAddress }: Gpu): CheckEvent['entitiesImpacted'] {
  // The index is left out: in a container it is not the node's.
  return Object.entries({ GPU_UUID: uuid, PCI: pciAddress }).flatMap(([entityType, entityValue]) =>
    entityValue ? [{ entityType, entityValue }] : [],
  );
}

export const healthyEvent: CheckEvent = {
  componentClass: 'GPU',
  checkName: 'GpuQuickCheck',
  message: 'nvidia-smi shows no failure.',
  isFatal: false,
  isHealthy: true,
  recommendedAction: 'NONE',
  errorCode: [],
  entitiesImpacted: [],
};
