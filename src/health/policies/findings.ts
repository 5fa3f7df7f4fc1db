import { AicrError, messageOf } from '../../core/errors.ts';
import type { Finding } from '../../report/report.ts';
import type { Presence } from './namespace.ts';
import { describeScope, type Policy } from './policy.ts';
import type { Judged } from './transitions.ts';

const maxNamed = 3;
const maxEvidence = 50;

function about({ name, scope, at }: Policy): Pick<Finding, 'rule' | 'suite' | 'name' | 'at'> {
  const description = `No ${scope.kind} matches the policy ${name}.`;
  return { rule: { id: `policy/${name}`, description }, suite: 'policies', name, at };
}

function listOf(keys: readonly string[]): string {
  const rest = keys.length - maxNamed;
  return keys.slice(0, maxNamed).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** One finding for the unhealthy objects and one for those that could not be judged; else one pass. */
export function policyFindings({ policy, verdicts }: Judged): Finding[] {
  const { scope, event } = policy;
  const unhealthy = verdicts.filter((verdict) => verdict.state === 'unhealthy');
  const unknown = verdicts.filter((verdict) => verdict.state === 'unknown');
  const total = verdicts.filter((verdict) => verdict.state !== 'deleted').length;
  const findings: Finding[] = [];
  if (unhealthy.length) {
    const action =
      event.recommendedAction === 'CUSTOM' ? event.customRecommendedAction : event.recommendedAction;
    findings.push({
      ...about(policy),
      status: event.isFatal ? 'failed' : 'warning',
      message: `${event.message}: ${scope.kind} ${listOf(unhealthy.map(({ key }) => key))}`,
      expected: 'no match',
      found: `${unhealthy.length} of ${total}`,
      nodes: [...new Set(unhealthy.map(({ node }) => node).filter(Boolean))],
      evidence:
        unhealthy.length > maxNamed ? unhealthy.slice(0, maxEvidence).map(({ key }) => key) : undefined,
      remedy: action && action !== 'NONE' ? `The policy recommends ${action}.` : undefined,
    });
  }
  if (unknown[0]) {
    const { type, message } = unknown[0].error;
    findings.push({
      ...about(policy),
      subject: 'evaluation',
      status: 'failed',
      message: `Could not judge ${scope.kind} ${listOf(unknown.map(({ key }) => key))}: ${message}`,
      evidence:
        unknown.length > 1
          ? unknown.slice(0, maxEvidence).map(({ key, error }) => `${key}: ${error.message}`)
          : undefined,
      remedy:
        type === 'cel_error'
          ? 'Guard fields that may be absent with has(), and lookup() with "!= null".'
          : 'Check the expression, and the rights that "aicr rbac --policy" prints.',
    });
  }
  if (findings.length) return findings;
  return total
    ? [{ ...about(policy), status: 'passed', message: `No match among ${total} of ${describeScope(scope)}` }]
    : [{ ...about(policy), status: 'skipped', message: `There is no ${describeScope(scope)} to judge` }];
}

/** A warning where it cannot be told, as an account need not have the right to read namespaces. */
export function emptyNamespaceFinding(policy: Policy, presence: Presence): Finding {
  const message = `There is no ${describeScope(policy.scope)}`;
  if (presence.state === 'exists') return { ...about(policy), status: 'passed', message };
  const isMissing = presence.state === 'missing';
  return {
    ...about(policy),
    subject: 'evaluation',
    status: isMissing ? 'failed' : 'warning',
    message: `${message}, and ${presence.problem}`,
    remedy: isMissing
      ? 'Correct the namespace, or give the policy "enabled: false" for this cluster.'
      : 'Check its spelling, and apply the rights that "aicr rbac --policy" prints.',
  };
}

export function unlistedFinding(policy: Policy, error: unknown): Finding {
  const { problem, remedy } =
    error instanceof AicrError ? error : { problem: messageOf(error), remedy: undefined };
  const message = `Could not list ${describeScope(policy.scope)}: ${problem}`;
  return { ...about(policy), subject: 'evaluation', status: 'failed', message, remedy };
}
