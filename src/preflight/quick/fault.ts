import type { RecommendedAction } from '../../events/health-event.ts';

export interface Fault {
  status: 'failed' | 'warning';
  /** The event's error code: DCGM's name for the fault, where it has one. */
  code: string;
  action: RecommendedAction;
  /** Follows the name of what has the fault: `has fallen off the bus`. */
  problem: string;
  remedy: string;
}

export const remedies = {
  reset: 'Stop all work on the GPU and reset it (nvidia-smi --gpu-reset), or reboot the machine.',
  reboot: 'Reboot the machine. If the fault returns, send nvidia-bug-report.sh output to your vendor.',
  support: 'Take the machine out of service, and send nvidia-bug-report.sh output to your vendor.',
  cooling: "Check the machine's fans, airflow and inlet temperature.",
  power: "Check the machine's power supplies and the GPU's power cables.",
};

type Fix = Pick<Fault, 'action' | 'remedy'>;

export const reset: Fix = { action: 'COMPONENT_RESET', remedy: remedies.reset };
export const reboot: Fix = { action: 'RESTART_BM', remedy: remedies.reboot };

export function support(remedy = remedies.support): Fix {
  return { action: 'CONTACT_SUPPORT', remedy };
}

/** For what a person should look at, and no automation should act on. */
export function advice(remedy: string): Fix {
  return { action: 'NONE', remedy };
}

export function failure(code: string, problem: string, fix: Fix): Fault {
  return { status: 'failed', code, problem, ...fix };
}

export function warning(code: string, problem: string, fix: Fix): Fault {
  return { status: 'warning', code, problem, ...fix };
}
