import type { Logger } from '../core/logger.ts';
import type { HealthEvent } from '../events/health-event.ts';
import type { Finding } from '../report/report.ts';

export const checkNames = ['quick', 'dcgm-diag', 'nccl-loopback', 'nccl-allreduce'] as const;

export type CheckName = (typeof checkNames)[number];

/** A GPU as nvidia-smi lists it. In a container the index is local, so only the UUID is the node's. */
export interface Gpu {
  index: number;
  uuid?: string;
  pciAddress?: string;
}

export interface CheckContext {
  env: Readonly<Record<string, string | undefined>>;
  log: Logger;
  signal?: AbortSignal;
  nodeName: string;
  /** The user's limit for the check. Without one, the check has its own. */
  timeoutMs?: number;
  /** Asks nvidia-smi. Rejects with an AicrError if it cannot tell, or lists no GPU. */
  gpus: () => Promise<Gpu[]>;
  /** What the check's tool printed earlier. The check judges this, and runs nothing. */
  saved?: { file: string; text: string };
}

/** The runner adds the agent, node, time and processing strategy. */
export type CheckEvent = Omit<
  HealthEvent,
  'agent' | 'nodeName' | 'generatedTimestamp' | 'processingStrategy'
>;

export interface CheckResult {
  /** Their suite is the check's name. The runner adds the node, and fails a check that judged nothing. */
  findings: Finding[];
  /** One for each fault, or a healthy one for a pass. */
  events: CheckEvent[];
  facts?: [label: string, value: string][];
}

/**
 * A tool that is missing, hangs or prints something unreadable is a failed finding. An AicrError that a
 * check throws becomes one too, so read settings before, where a bad one ends the command with exit 2.
 */
export type Check = (context: CheckContext) => Promise<CheckResult>;

/** `GPU 0 (GPU-5a1c..., 00000000:04:00.0)` */
export function describeGpu({ index, uuid, pciAddress }: Gpu): string {
  const known = [uuid, pciAddress].filter(Boolean).join(', ');
  return known ? `GPU ${index} (${known})` : `GPU ${index}`;
}
