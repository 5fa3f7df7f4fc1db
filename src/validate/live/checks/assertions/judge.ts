import { setTimeout as sleep } from 'node:timers/promises';
import { formatPosition } from '../../../../core/errors.ts';
import { objectName } from '../../../../health/object.ts';
import { discover, findKind, type Discovery } from '../../../../kube/discovery.ts';
import type { Right } from '../../../../rbac/rights.ts';
import { listSome } from '../../../../report/phrases.ts';
import type { CheckContext } from '../../check.ts';
import { groupOf, pluralOf } from '../api-rights.ts';
import { byName, listObjects } from '../reads.ts';
import { mismatch } from './match.ts';
import type { Assertion } from './read.ts';

const retryMs = 5000;

const isKnownNamespaced = (apiVersion: string, kind: string): boolean =>
  ['', 'apps', 'batch'].includes(groupOf(apiVersion)) &&
  !['Node', 'Namespace', 'PersistentVolume'].includes(kind);

export function assertionRights(assertions: Assertion[]): Right[] {
  return assertions.map(({ apiVersion, kind, name, namespace, home }) => ({
    // With no namespace written, a kind that we do not know may be one of the whole cluster.
    namespace: namespace ?? (isKnownNamespaced(apiVersion, kind) ? home : undefined),
    rule: {
      apiGroups: [groupOf(apiVersion)],
      resources: [pluralOf({ kind })],
      ...(name && { resourceNames: [name] }),
      verbs: ['list'],
    },
  }));
}

/** Each list is judged in order, up to its first assertion that stays unmet. The lists run side by side. */
export async function unmetAssertions(
  context: CheckContext,
  lists: Assertion[][],
  retryUntil: number,
): Promise<string[]> {
  const { signal, evidence } = context;

  async function settle(assertion: Assertion): Promise<string | undefined> {
    const deadline = Math.min(retryUntil, performance.now() + (assertion.timeoutMs ?? Infinity));
    for (;;) {
      const problem = await look(context, await discover(context.recent, { signal }), assertion);
      const left = deadline - performance.now();
      if (!problem || left <= 0) return problem;
      await sleep(Math.min(retryMs, left), undefined, { signal });
    }
  }

  const unmet = await Promise.all(
    lists.map(async (assertions) => {
      for (const assertion of assertions) {
        const problem = await settle(assertion);
        const line = `${formatPosition(assertion.at)}: ${problem ?? `met for ${assertion.kind}`}`;
        evidence(line);
        if (problem) return [line];
      }
      return [];
    }),
  );
  return unmet.flat();
}

async function look(
  { cluster, signal }: CheckContext,
  discovery: Discovery,
  { at, operation, apiVersion, kind, name, home, namespace = home, labels, pattern }: Assertion,
): Promise<string | undefined> {
  const api = findKind(discovery, {
    group: groupOf(apiVersion),
    kind,
    version: apiVersion.split('/').at(-1),
  });
  // For `error` too, or a misspelt kind would always pass.
  if (!api) return `the cluster has no kind ${kind} in ${apiVersion}`;
  const labelSelector = Object.entries(labels)
    .map(([key, value]) => `${key}=${value}`)
    .join(',');
  const objects = await listObjects(
    cluster,
    { ...api, namespace: api.namespaced ? namespace : undefined },
    { labelSelector: labelSelector || undefined, fieldSelector: name && byName(name), signal },
  );
  const judged = objects.map((object) => ({
    name: objectName(object),
    problem: mismatch(pattern, object.raw, at),
  }));
  const matching = judged.filter(({ problem }) => !problem).map(({ name }) => name);
  if (operation === 'error')
    return matching.length ? `nothing may match, but found ${listSome(matching, 3)}` : undefined;
  if (matching.length) return undefined;
  const [first] = judged;
  if (first) return `in ${first.name}, ${first.problem ?? ''}`;
  return [
    'there is no',
    kind,
    name,
    labelSelector && `with ${labelSelector}`,
    api.namespaced && `in ${namespace}`,
  ]
    .filter(Boolean)
    .join(' ');
}
