import type { Right } from '../../rbac/rights.ts';
import type { GangDiscovery } from './identity.ts';

export const nativeGroup = 'scheduling.k8s.io';

/** All are cluster-wide, as a namespace may opt in at any time. */
export function gangRights(discovery?: GangDiscovery): Right[] {
  const right = (group: string, resources: string[], verbs: string[]): Right => ({
    rule: { apiGroups: [group], resources, verbs },
  });
  return [
    right('', ['pods'], ['get', 'list', 'watch']),
    right('', ['configmaps'], ['create', 'delete', 'get', 'list', 'update', 'watch']),
    discovery
      ? right(discovery.podGroupGVR.group, [discovery.podGroupGVR.resource], ['get'])
      : right(nativeGroup, ['podgroups', 'workloads'], ['get']),
  ];
}
