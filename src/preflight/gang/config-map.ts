import type { Collection } from '../../kube/paths.ts';
import { gangIdLabel } from './identity.ts';
import { formatGangData } from './peers.ts';

/** The second tells ours from NVSentinel's, which may serve other namespaces of the cluster. */
export const ownLabels = {
  'nvsentinel.nvidia.com/managed-by': 'preflight',
  'app.kubernetes.io/managed-by': 'aicr',
};

export const configMaps: Collection = { apiVersion: 'v1', resource: 'configmaps' };

export interface GangConfigMap {
  metadata: { name: string; labels: Record<string, string> };
  data: Record<string, string>;
}

export function skeleton(name: string, gangId: string, masterPort: number): GangConfigMap {
  return {
    metadata: { name, labels: { ...ownLabels, 'nvsentinel.nvidia.com/gang-id': gangIdLabel(gangId) } },
    data: formatGangData({ gangId, expectedCount: 0, peers: [], masterPort }),
  };
}
