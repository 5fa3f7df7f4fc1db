import type { Position } from '../../core/errors.ts';
import { indexBy } from '../../core/index-by.ts';
import type { HealthEvent } from '../../events/health-event.ts';
import type { Expression } from './cel.ts';

/** The objects that a policy judges. */
export interface Scope {
  apiVersion: string;
  kind: string;
  namespace?: string;
}

export interface Policy {
  name: string;
  scope: Scope;
  /** True for an unhealthy object. */
  predicate: Expression;
  /** Must also hold before an unhealthy object recovers. */
  recovery?: Expression;
  node?: Expression;
  event: Omit<
    HealthEvent,
    'agent' | 'checkName' | 'nodeName' | 'isHealthy' | 'entitiesImpacted' | 'generatedTimestamp'
  >;
  /** Absent for a built-in policy. */
  at?: Position;
}

export interface PolicySet {
  /** The enabled ones. */
  policies: Policy[];
  resyncMs?: number;
}

/** Policies with equal scopes share one list or watch. */
export function groupByScope(policies: readonly Policy[]): { scope: Scope; policies: Policy[] }[] {
  const groups = indexBy(policies, ({ scope }) => describeScope(scope));
  return [...groups.values()].map((alike) => ({ scope: alike[0].scope, policies: alike }));
}

export function describeScope({ apiVersion, kind, namespace }: Scope): string {
  return `${apiVersion} ${kind}${namespace ? ` in ${namespace}` : ''}`;
}
