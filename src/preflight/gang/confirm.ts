import type { Cluster } from '../../kube/cluster.ts';
import { getObject } from '../../kube/objects.ts';
import type { Member, ReadMember } from './member.ts';
import type { Peer } from './peers.ts';

const atOnce = 16;

/**
 * Whether the server agrees with the watch about each pod in which the ConfigMap differs from it.
 * A replica whose watch lags would else undo the other's work, and give a frozen rank away.
 */
export async function isWatchCurrent(
  { cluster, readMember, signal }: { cluster: Cluster; readMember: ReadMember; signal: AbortSignal },
  { namespace, includes }: { namespace: string; includes: (pod: Member) => boolean },
  stored: readonly Peer[],
  members: readonly Member[],
): Promise<boolean> {
  const written = new Map(stored.map((peer) => [peer.name, entryOf(peer)]));
  const watched = new Map(members.map((member) => [member.name, entryOf(member)]));
  const differing = [...new Set([...written.keys(), ...watched.keys()])].filter(
    (name) => written.get(name) !== watched.get(name),
  );
  const agrees = async (name: string): Promise<boolean> => {
    const pod = await getObject(cluster, { apiVersion: 'v1', resource: 'pods', namespace, name }, { signal });
    const member = pod === undefined ? undefined : readMember(pod);
    return entryOf(member && includes(member) ? member : undefined) === watched.get(name);
  };
  while (differing.length) {
    if ((await Promise.all(differing.splice(0, atOnce).map(agrees))).includes(false)) return false;
  }
  return true;
}

function entryOf(pod?: { ip: string; checks?: string }): string | undefined {
  return pod?.ip ? `${pod.ip};${pod.checks ?? ''}` : undefined;
}
