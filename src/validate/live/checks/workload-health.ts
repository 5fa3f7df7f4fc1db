import type { KubeObject, ObjectHealth } from '../../../health/analyzer.ts';
import { fieldsOf } from '../../../health/analyzers/fields.ts';
import { describeCause, type RootCause } from '../../../health/causes.ts';
import { checkHealth, type ClusterHealth } from '../../../health/check.ts';
import { objectName } from '../../../health/object.ts';
import type { Target } from '../../../health/targets.ts';
import { statusOf, wordFor } from '../../../health/verdict.ts';
import type { Right } from '../../../rbac/rights.ts';
import { listSome } from '../../../report/phrases.ts';
import type { CheckContext, CheckResult } from '../check.ts';
import { listRight } from './api-rights.ts';

type HealthContext = Pick<CheckContext, 'cluster' | 'signal' | 'evidence'>;

export interface Workload {
  kind: 'Deployment' | 'DaemonSet' | 'StatefulSet';
  namespace: string;
  /** Without it, all that match `labelSelector`, of which there must be one. */
  name?: string;
  labelSelector?: string;
}

const workloadKinds = ['Deployment', 'DaemonSet', 'StatefulSet'] as const;

/** What `judgeWorkloads` needs for these kinds in one namespace. */
export function workloadRights(
  namespace: string,
  kinds: readonly Workload['kind'][] = workloadKinds,
): Right[] {
  const resources = kinds.map((kind) => `${kind.toLowerCase()}s`);
  return [
    listRight('apps', kinds.includes('Deployment') ? [...resources, 'replicasets'] : resources, namespace),
    listRight('', ['pods'], namespace),
    { namespace, rule: { apiGroups: [''], resources: ['pods/log'], verbs: ['get'] } },
  ];
}

/** Fails unless each workload exists, has pods to run and is healthy. `others` are judged with them. */
export async function judgeWorkloads(
  context: HealthContext,
  workloads: readonly Workload[],
  others: readonly Target[] = [],
): Promise<CheckResult> {
  const targets = workloads.map(({ kind, ...scope }) => ({ ...scope, kind: { group: 'apps', kind } }));
  const health = await checkHealth(context.cluster, {
    targets: [...targets, ...others],
    signal: context.signal,
  });
  const objects = health.trees.map(({ object }) => object);
  return healthResult(context, health, {
    healthy: `Healthy: ${listSome(objects.map(objectName), 8)}.`,
    mustRun: objects,
  });
}

/** Gives the trees and log tails as evidence, and the worst root causes as the message. */
export function healthResult(
  { evidence }: Pick<CheckContext, 'evidence'>,
  { trees, causes }: Pick<ClusterHealth, 'trees' | 'causes'>,
  { healthy, mustRun }: { healthy: string; mustRun: KubeObject[] },
): CheckResult {
  for (const tree of trees) evidence(describeTree(tree));
  for (const cause of causes) for (const line of causeLines(cause)) evidence(line);
  const idle = mustRun.filter(hasNothingToRun).map(objectName);
  const failures = causes.filter(({ health }) => statusOf(health) === 'failed');
  if (failures.length) return resultOf('failed', failures);
  if (idle.length) {
    return {
      status: 'failed',
      message: `No pod is meant to run for ${listSome(idle, 3)}.`,
      remedy: 'Scale it up or, for a DaemonSet, check that a node matches its selector and tolerations.',
    };
  }
  if (trees.some(({ health }) => statusOf(health) === 'failed')) return resultOf('failed', causes);
  return causes.length ? resultOf('warning', causes) : { status: 'passed', message: healthy };
}

function resultOf(status: 'failed' | 'warning', causes: RootCause[]): CheckResult {
  const [worst] = causes;
  const remedy = worst?.health.err
    ? 'Check that the account has the rights of this check, and that the API server answers.'
    : worst?.conditions.find((condition) => condition.remedy)?.remedy;
  return {
    status,
    message: `${listSome(causes.map(describeCause), 3).replace(/\.$/, '')}.`,
    remedy:
      remedy ?? 'Run "aicr health" on it to see the whole tree, or with --wait if it is still starting.',
  };
}

/** "0 of 0 pods are ready" is healthy, but serves nobody. */
function hasNothingToRun({ group, kind, raw }: KubeObject): boolean {
  const path = kind === 'DaemonSet' ? 'status.desiredNumberScheduled' : 'spec.replicas';
  return group === 'apps' && fieldsOf(raw).unchecked(path) === 0;
}

function describeTree({ object, health, conditions, subobjects }: ObjectHealth): string {
  const parts =
    object.kind === 'Component'
      ? subobjects.map((part) => `${part.object.kind}/${part.object.name}`)
      : conditions.flatMap(({ type, message }) => (type === 'Replicas' && message ? message : []));
  return `${objectName(object)}: ${wordFor(health)}${parts.length ? ` (${listSome(parts, 20)})` : ''}`;
}

function causeLines(cause: RootCause): string[] {
  const tail = cause.conditions.find(({ logTail }) => logTail)?.logTail ?? [];
  return [describeCause(cause), ...tail.map((line) => `  log: ${line}`)];
}
