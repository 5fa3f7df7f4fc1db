import { isDeepStrictEqual } from 'node:util';
import type { Member } from './member.ts';

/** The gang pods that the watch has shown. A key is `namespace/name`, of a pod or of a ConfigMap. */
export interface Roster {
  /** Records a pod, or that it is no member. Gives the ConfigMaps that this may change. */
  set(podKey: string, member?: Member): string[];
  /** The same for a whole new list. */
  replace(members: Member[]): string[];
  /** The pods that mount it, and the pods of their gang that mount none. */
  membersOf(configMapKey: string): Member[];
}

export function keyOf(namespace: string, name: string): string {
  return `${namespace}/${name}`;
}

export function createRoster(): Roster {
  const pods = new Map<string, Member>();
  const byMount = createIndex();
  const withoutMountByGang = createIndex();
  // Counts of pods, so that one pod's change costs the same in a gang of any size.
  const mountsByGang = new Map<string, Map<string, number>>();

  function file(member: Member, isPresent: boolean): string[] {
    const gang = gangKeyOf(member);
    if (!member.mounts) {
      withoutMountByGang.set(gang, member, isPresent);
      return [...(mountsByGang.get(gang)?.keys() ?? [])];
    }
    const mount = keyOf(member.namespace, member.mounts);
    byMount.set(mount, member, isPresent);
    const counts = mountsByGang.get(gang) ?? new Map<string, number>();
    const count = (counts.get(mount) ?? 0) + (isPresent ? 1 : -1);
    if (count) counts.set(mount, count);
    else counts.delete(mount);
    if (counts.size) mountsByGang.set(gang, counts);
    else mountsByGang.delete(gang);
    return [mount];
  }

  function set(podKey: string, member?: Member): string[] {
    const before = pods.get(podKey);
    if (isDeepStrictEqual(before, member)) return [];
    if (member) pods.set(podKey, member);
    else pods.delete(podKey);
    return [...(before ? file(before, false) : []), ...(member ? file(member, true) : [])];
  }

  return {
    set,
    replace(members) {
      const listed = new Map(members.map((member) => [keyOf(member.namespace, member.name), member]));
      return [...new Set([...pods.keys(), ...listed.keys()])].flatMap((key) => set(key, listed.get(key)));
    },
    membersOf(configMapKey) {
      const mounting = byMount.get(configMapKey);
      const gangs = new Set(mounting.map(gangKeyOf));
      return [...mounting, ...[...gangs].flatMap((gang) => withoutMountByGang.get(gang))];
    },
  };
}

function gangKeyOf({ namespace, gang }: Member): string {
  return keyOf(namespace, gang?.id ?? '');
}

function createIndex(): {
  get: (key: string) => Member[];
  set: (key: string, member: Member, isPresent: boolean) => void;
} {
  const index = new Map<string, Set<Member>>();
  return {
    get: (key) => [...(index.get(key) ?? [])],
    set(key, member, isPresent) {
      const members = index.get(key) ?? new Set();
      if (isPresent) members.add(member);
      else members.delete(member);
      if (members.size) index.set(key, members);
      else index.delete(key);
    },
  };
}
