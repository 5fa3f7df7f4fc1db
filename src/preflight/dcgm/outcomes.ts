import type { RecommendedAction } from '../../events/health-event.ts';
import type { Rule } from '../../report/report.ts';
import type { CheckEvent, CheckResult } from '../check.ts';

export const suite = 'dcgm-diag';

export const testRule: Rule = {
  id: 'preflight/dcgm-test',
  description: 'Each DCGM test passes on each GPU.',
};
export const ranRule: Rule = {
  id: 'preflight/dcgm-ran',
  description: 'The DCGM diagnostic tests every GPU.',
};

export const remedies: Partial<Record<RecommendedAction, string>> = {
  NONE: 'This is often transient: run the check again, and look at cooling, power and the kernel log if it recurs.',
  COMPONENT_RESET:
    'Stop the work on the GPU and reset it (nvidia-smi --gpu-reset), then run the check again.',
  RESTART_VM: 'Restart the machine, then run the check again.',
  RESTART_BM: 'Power-cycle the physical host, then run the check again.',
  CONTACT_SUPPORT:
    "Follow DCGM's advice if it gives any. Otherwise take the machine out of service, and send the output of nvidia-bug-report.sh to its vendor.",
};

/** An event that asks for nothing. */
export function dcgmEvent(message: string, fields: Partial<CheckEvent> = {}): CheckEvent {
  return {
    componentClass: 'GPU',
    checkName: 'DcgmDiagnostic',
    message,
    isFatal: false,
    isHealthy: false,
    recommendedAction: 'NONE',
    errorCode: [],
    entitiesImpacted: [],
    ...fields,
  };
}

/** Fails the check, but says nothing against the hardware, so its event is not fatal. */
export function notTested(
  problem: string,
  remedy = 'Run "dcgmi diag -r 1" on the machine to see why, then run the check again.',
  evidence?: string[],
): CheckResult {
  const message = `Not tested: ${problem.replace(/\s+/g, ' ').replace(/[. ]+$/, '')}.`;
  return {
    findings: [
      { rule: ranRule, suite, name: 'DCGM diagnostic', status: 'failed', message, remedy, evidence },
    ],
    events: [dcgmEvent(message, { errorCode: ['DCGM_NOT_TESTED'] })],
  };
}
