import { createHash } from 'node:crypto';
import { entryAt } from '../../documents/value.ts';

/** How a scheduler's PodGroups are found. Where there is none, Kubernetes' own gangs are used. */
export interface GangDiscovery {
  /** The first part of a gang's id, such as `volcano`. */
  name: string;
  annotationKeys: readonly string[];
  labelKeys: readonly string[];
  podGroupGVR: { group: string; version: string; resource: string };
  minCountExpr: string;
}

/** The object that holds a gang's size. */
export type Anchor =
  | { type: 'podGroup' | 'schedulingGroup'; name: string }
  | { type: 'workloadRef'; name: string; podGroup: string };

export interface Gang {
  id: string;
  namespace: string;
  configMapName: string;
  anchor: Anchor;
}

export const gangVolumeName = 'nvsentinel-preflight-gang-config';
export const configMapPrefix = 'preflight-';
export const defaultMinCountExpr = 'podGroup.spec.minMember';

const maxNameLength = 63;

/** `undefined` for a pod in no gang. A pod under admission may not hold its namespace yet. */
export function gangOf(pod: unknown, namespace: string, discovery?: GangDiscovery): Gang | undefined {
  const gang = (anchor: Anchor, ...rest: string[]): Gang => {
    const id = [discovery?.name ?? 'kubernetes', namespace, anchor.name, ...rest.filter(Boolean)].join('-');
    const configMapName = configMapPrefix + shorten(id, maxNameLength - configMapPrefix.length);
    return { id, namespace, configMapName, anchor };
  };
  if (discovery) {
    const name = [
      ...discovery.annotationKeys.map((key) => textAt(pod, 'metadata', 'annotations', key)),
      ...discovery.labelKeys.map((key) => textAt(pod, 'metadata', 'labels', key)),
    ].find(Boolean);
    return name ? gang({ type: 'podGroup', name }) : undefined;
  }
  const group = textAt(pod, 'spec', 'schedulingGroup', 'podGroupName');
  if (group) return gang({ type: 'schedulingGroup', name: group });
  const ref = (key: string): string => textAt(pod, 'spec', 'workloadRef', key);
  const [name, podGroup] = [ref('name'), ref('podGroup')];
  // Each replica of a pod group is scheduled as a gang of its own.
  return name
    ? gang({ type: 'workloadRef', name, podGroup }, podGroup, ref('podGroupReplicaKey'))
    : undefined;
}

export function gangIdLabel(id: string): string {
  return shorten(id, maxNameLength);
}

function shorten(id: string, maxLength: number): string {
  const clean = id
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '');
  if (clean.length <= maxLength) return clean;
  const hash = createHash('sha256').update(id).digest('hex').slice(0, 8);
  return `${clean.slice(0, maxLength - hash.length - 1).replace(/-$/, '')}-${hash}`;
}

function textAt(root: unknown, ...path: string[]): string {
  const found = entryAt(root, path);
  return typeof found === 'string' ? found : '';
}
