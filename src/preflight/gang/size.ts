import * as v from 'valibot';
import { AicrError, invalid } from '../../core/errors.ts';
import { compileExpression } from '../../health/policies/cel.ts';
import { checkAnswer } from '../../kube/answers.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { discover, findKind } from '../../kube/discovery.ts';
import { getObject } from '../../kube/objects.ts';
import type { Collection } from '../../kube/paths.ts';
import type { Owner } from './config-map.ts';
import type { Anchor, Gang, GangDiscovery } from './identity.ts';
import { nativeGroup } from './rights.ts';

/** Without a `size` there is a `problem`, and there may still be an owner. */
export interface Sizing {
  owner?: Owner;
  size?: number;
  problem?: string;
}

export type ReadSize = (gang: Gang, signal: AbortSignal) => Promise<Sizing>;

const maxSize = 1_000_000;
const discoveryMs = 10_000;

/** Throws if the expression does not compile. The function that it gives makes a `Sizing` of any failure. */
export function sizeReader(cluster: Cluster, discovery?: GangDiscovery): ReadSize {
  const countIn = discovery ? compileMinCount(discovery.minCountExpr) : nativeMinCount;
  let served: { at: number; kinds: ReturnType<typeof discover> } | undefined;

  async function collectionOf({ type }: Anchor, signal: AbortSignal): Promise<Collection> {
    if (discovery) {
      const { group, version, resource } = discovery.podGroupGVR;
      return { apiVersion: group ? `${group}/${version}` : version, resource };
    }
    // These kinds have had another version in each release of Kubernetes.
    if (!served || Date.now() - served.at > discoveryMs)
      served = { at: Date.now(), kinds: discover(cluster, { signal }) };
    const kind = type === 'workloadRef' ? 'Workload' : 'PodGroup';
    const found = findKind(await served.kinds, { group: nativeGroup, kind });
    if (found) return found;
    throw new AicrError('not-found', `the cluster has no kind ${kind} in ${nativeGroup}`);
  }

  return async ({ anchor, namespace }, signal) => {
    let owner: Owner | undefined;
    try {
      const { apiVersion, resource } = await collectionOf(anchor, signal);
      const what = `${resource}/${anchor.name} of ${apiVersion}`;
      const object = await getObject(
        cluster,
        { apiVersion, resource, namespace, name: anchor.name },
        { signal },
      );
      if (object === undefined) return { problem: `there is no ${what}` };
      const { kind, metadata } = checkAnswer(ownerSchema(), object, what);
      if (metadata.deletionTimestamp) return { problem: `${what} is being deleted` };
      owner = { apiVersion, kind, name: anchor.name, uid: metadata.uid };
      const count = countIn(object, anchor);
      const size = typeof count === 'bigint' || typeof count === 'number' ? Number(count) : NaN;
      if (Number.isInteger(size) && size >= 1 && size <= maxSize) return { owner, size };
      const cause = count instanceof Error ? count.message : `it is not a whole number from 1 to ${maxSize}`;
      return { owner, problem: `${what} gives no size: ${cause}` };
    } catch (error) {
      if (!(error instanceof AicrError)) throw error;
      return { owner, problem: error.message };
    }
  };
}

function compileMinCount(source: string): (podGroup: unknown) => unknown {
  const what = 'gangDiscovery.minCountExpr';
  const expression = compileExpression(source, what, () => undefined, 'podGroup');
  if (expression.lookups.length)
    throw invalid(`${what} calls lookup()`, { remedy: 'Take the size from "podGroup" alone.' });
  return (resource) => expression.evaluate({ resource, now: new Date(), lookup: () => null });
}

function nativeMinCount(object: unknown, anchor: Anchor): unknown {
  const policy = v.optional(v.object({ gang: v.optional(v.object({ minCount: v.unknown() })) }));
  const podGroups = v.optional(v.array(v.object({ name: v.string(), policy })), []);
  const schema = v.object({ spec: v.object({ schedulingPolicy: policy, podGroups }) });
  const { spec } = checkAnswer(schema, object, anchor.name);
  const found =
    anchor.type === 'workloadRef'
      ? spec.podGroups.find(({ name }) => name === anchor.podGroup)?.policy
      : spec.schedulingPolicy;
  return found?.gang?.minCount ?? new Error('it has no gang policy for these pods');
}

function ownerSchema(): v.GenericSchema<
  unknown,
  { kind: string; metadata: { uid: string; deletionTimestamp?: string } }
> {
  const metadata = v.object({ uid: v.string(), deletionTimestamp: v.optional(v.string()) });
  return v.object({ kind: v.string(), metadata });
}
