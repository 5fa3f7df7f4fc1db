import type { NcclRow } from '../../host/nccl.ts';
import type { Finding, Rule } from '../../report/report.ts';
import type { CheckEvent, CheckResult } from '../check.ts';
import { formatSize } from './sizes.ts';

/** How one of the two NCCL checks reports. */
export interface Reporter {
  suite: 'nccl-loopback' | 'nccl-allreduce';
  event: Pick<CheckEvent, 'checkName' | 'componentClass' | 'entitiesImpacted'>;
  codes: Record<'slow' | 'broken' | 'hung' | 'wrong' | 'setup', string>;
  /** Where to look when the benchmark is slow or breaks. */
  remedy: string;
}

export interface Fault {
  code: string;
  /** A lower-case clause. */
  problem: string;
  remedy: string;
  /** Whether it speaks against this node's hardware. */
  isFatal: boolean;
  evidence?: string[];
}

export interface Measurement {
  rows: NcclRow[];
  ranks: number;
  /** What took part, such as `GPU 0, GPU 1`. */
  across: string;
  /** Absent if any bandwidth will do. */
  threshold?: number;
  /** Whether a low figure is held against this node. */
  takesBlame: boolean;
}

export const ranRule: Rule = {
  id: 'preflight/nccl-ran',
  description: 'The NCCL all-reduce runs to its end and computes the right values.',
};
const bandwidthRule: Rule = {
  id: 'preflight/nccl-bandwidth',
  description: 'The NCCL all-reduce reaches the least bus bandwidth.',
};

export const wrongValuesRemedy =
  'Take the machine out of service, as it corrupts data, and run dcgm-diag at level 3 to find the GPU.';

export function failure(
  reporter: Reporter,
  { code, problem, remedy, isFatal, evidence }: Fault,
): CheckResult {
  const message = `The all-reduce did not pass: ${problem.replace(/\.$/, '')}.`;
  const { suite } = reporter;
  return {
    findings: [{ rule: ranRule, suite, name: 'all-reduce', status: 'failed', message, remedy, evidence }],
    events: [eventOf(reporter, message, { code, isFatal })],
  };
}

export function judgeBandwidth(reporter: Reporter, measurement: Measurement): CheckResult {
  const { rows, ranks, across, takesBlame } = measurement;
  // With one rank nothing crosses a bus, and the figure is 0 by definition.
  const threshold = ranks === 1 ? undefined : measurement.threshold;
  const findings = rows.map(({ bytes, busBandwidth }): Finding => {
    const found = `${Math.floor(busBandwidth * 100 + 1e-6) / 100} GB/s`;
    const common = { rule: bandwidthRule, suite: reporter.suite, name: `all-reduce of ${formatSize(bytes)}` };
    const lead = `The ${common.name} on ${across}`;
    if (ranks === 1)
      return {
        ...common,
        status: 'passed',
        message: `${lead} completed. One GPU has no bandwidth to judge.`,
      };
    if (threshold === undefined)
      return {
        ...common,
        status: 'passed',
        found,
        message: `${lead} reached ${found}, which is not judged.`,
      };
    const judged = { ...common, found, expected: `>= ${threshold} GB/s` };
    if (busBandwidth >= threshold)
      return { ...judged, status: 'passed', message: `${lead} reached ${found}.` };
    const message = `${lead} reached ${found}, below ${threshold} GB/s.`;
    return { ...judged, status: 'failed', message, remedy: reporter.remedy };
  });
  const slow = findings.filter(({ status }) => status === 'failed');
  const message = (slow.length > 0 ? slow : findings).map((finding) => finding.message).join(' ');
  const fault = slow.length > 0 ? { code: reporter.codes.slow, isFatal: takesBlame } : undefined;
  return { findings, events: [eventOf(reporter, message, fault)] };
}

function eventOf({ event }: Reporter, message: string, fault?: Pick<Fault, 'code' | 'isFatal'>): CheckEvent {
  return {
    ...event,
    message,
    isHealthy: !fault,
    isFatal: fault?.isFatal ?? false,
    recommendedAction: fault?.isFatal ? 'CONTACT_SUPPORT' : 'NONE',
    errorCode: fault ? [fault.code] : [],
  };
}
