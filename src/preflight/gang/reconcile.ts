import { isDeepStrictEqual } from 'node:util';
import type { Logger } from '../../core/logger.ts';
import { sortedBy } from '../../core/order.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { unlessMissing } from '../../kube/errors.ts';
import { createObject, getObject } from '../../kube/objects.ts';
import { objectPath, type ObjectRef } from '../../kube/paths.ts';
import { configMaps, isOurs, readConfigMap, skeleton, type GangConfigMap } from './config-map.ts';
import { isWatchCurrent } from './confirm.ts';
import type { Member, ReadMember } from './member.ts';
import { membershipOf } from './membership.ts';
import { dataOf, isFrozen, planConfigMap, stateOf } from './plan.ts';
import type { GangSettings } from './settings.ts';
import type { ReadSize, Sizing } from './size.ts';

export type GangOutcome = 'formed' | 'timed-out';

export interface Reconciling {
  cluster: Cluster;
  settings: GangSettings;
  readSize: ReadSize;
  readMember: ReadMember;
  log: Logger;
  onOutcome?: (outcome: GangOutcome) => void;
  signal: AbortSignal;
}

export interface Result {
  /** When to look again, even if nothing is seen to change. */
  againMs?: number;
  /** What keeps the gang from forming, other than pods that are yet to come. */
  problem?: string;
}

/** Far longer than a pod can take from admission to storage. */
const orphanMs = 10 * 60_000;
/** PodGroups are not watched, and a scheduler may correct the size. */
const formingMs = 10_000;
const lagMs = 1000;

/** Brings one ConfigMap in line with its pods. A write that another has overtaken throws a 409. */
export async function reconcile(
  context: Reconciling,
  { namespace, name }: { namespace: string; name: string },
  pods: readonly Member[],
): Promise<Result> {
  const { cluster, settings, signal } = context;
  const ref = { ...configMaps, namespace, name };
  const found = await getObject(cluster, ref, { signal });
  const first = pods.find((pod) => pod.mounts);
  if (found === undefined && !first) return {};
  const stored =
    found === undefined
      ? skeleton(name, first?.admittedTo ?? first?.gang?.id ?? '', settings.masterPort)
      : readConfigMap(found);
  if (!isOurs(stored)) return first ? { problem: 'its pods mount a ConfigMap that is not ours' } : {};
  const hasOwner = !!stored.metadata.ownerReferences?.length;
  const orphanInMs = Date.parse(stored.metadata.creationTimestamp ?? '') + orphanMs - Date.now();

  const { gangId: storedId, peers } = dataOf(stored);
  const { gangId, includes } = membershipOf(name, storedId, pods);
  const members = pods.filter(includes);
  if (!(await isWatchCurrent(context, { namespace, includes }, peers, members))) return { againMs: lagMs };
  if (!first && !hasOwner && orphanInMs <= 0) {
    await remove(context, ref, stored);
    return {};
  }

  const live = members.filter((member) => member.ip);
  const needsSize = members.length > 0 && !(hasOwner && isFrozen(stored, live));
  const sizing = needsSize ? await sizeOf(context, members) : {};
  // Without this, a ConfigMap that went with its PodGroup would come back.
  if (found === undefined && !sizing.owner) return { problem: sizing.problem };

  const { configMap, state, size, deadline } = planConfigMap(
    stored,
    live,
    { ...sizing, gangId },
    settings,
    Date.now(),
  );
  if (found === undefined) await createObject(cluster, ref, configMap, { signal });
  else if (!isDeepStrictEqual(configMap, stored)) {
    const body = JSON.stringify(configMap);
    await cluster.send({ method: 'PUT', path: objectPath(ref), body, signal });
  }

  // Only the replica whose write went through gets here with a change, so each is reported once.
  const fields = { gang: gangId, namespace, peers: live.length, expected: size };
  if (state === 'formed' && !isFrozen(stored, live)) {
    context.log.info('a gang has formed', fields);
    context.onOutcome?.(state);
  } else if (state === 'timed-out' && stateOf(stored) !== state) {
    const message = `a gang has not formed in ${settings.timeoutSeconds} s`;
    context.log.warn(message, { ...fields, cause: sizing.problem ?? 'too few GPU pods have an address' });
    context.onOutcome?.(state);
  }

  if (!first) return hasOwner ? {} : { againMs: orphanInMs };
  const clash =
    members.length < pods.length ? `pods of another gang than ${gangId} mount it, so rename one` : undefined;
  const againMs = deadline && Math.max(0, Math.min(deadline - Date.now(), formingMs));
  return { againMs, problem: sizing.problem ?? clash };
}

/** Pods may name different groups while a scheduler annotates them; the one that exists counts. */
async function sizeOf({ readSize, signal }: Reconciling, members: readonly Member[]): Promise<Sizing> {
  const gangs = new Map(members.flatMap(({ gang }) => (gang ? [[gang.id, gang] as const] : [])));
  let sizing: Sizing = { problem: 'its pods no longer name a group' };
  for (const [, gang] of sortedBy(gangs, ([id]) => id)) {
    sizing = await readSize(gang, signal);
    if (sizing.owner) break;
  }
  return sizing;
}

async function remove(
  { cluster, signal }: Reconciling,
  ref: ObjectRef,
  stored: GangConfigMap,
): Promise<void> {
  const body = JSON.stringify({ preconditions: { resourceVersion: stored.metadata.resourceVersion } });
  await unlessMissing(cluster.send({ method: 'DELETE', path: objectPath(ref), body, signal }));
}
