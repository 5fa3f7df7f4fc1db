import type { Member } from './member.ts';

export interface Membership {
  gangId: string;
  includes: (pod: Member) => boolean;
}

/**
 * Which pods a ConfigMap is for. Ids that differ only in case or punctuation share a ConfigMap's name, and
 * their pods must not be ranked as one gang: the gang that it names keeps it while that has pods.
 */
export function membershipOf(configMapName: string, storedId: string, pods: readonly Member[]): Membership {
  const ids = pods.flatMap(({ admittedTo }) => (admittedTo ? [admittedTo] : []));
  const gangId = ids.includes(storedId) ? storedId : (ids[0] ?? storedId);
  const mountsIt = ({ mounts, admittedTo }: Member): boolean =>
    mounts === configMapName && (!admittedTo || admittedTo === gangId);
  const groups = new Set(pods.filter(mountsIt).map(({ gang }) => gang?.id));
  return { gangId, includes: (pod) => (pod.mounts ? mountsIt(pod) : groups.has(pod.gang?.id)) };
}
