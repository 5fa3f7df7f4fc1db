import * as v from 'valibot';
import { checkAnswer } from '../../kube/answers.ts';
import type { Collection } from '../../kube/paths.ts';
import { gangIdLabel } from './identity.ts';
import { formatGangData } from './peers.ts';

/** The second tells ours from NVSentinel's, which may serve other namespaces of the cluster. */
export const ownLabels = {
  'nvsentinel.nvidia.com/managed-by': 'preflight',
  'app.kubernetes.io/managed-by': 'aicr',
};

/** `forming`, `timed-out` or `formed`, while the gang has peers. */
export const stateAnnotation = 'aicr-actions/gang-state';
/** When its first peer registered. */
export const sinceAnnotation = 'aicr-actions/gang-since';

export const configMaps: Collection = { apiVersion: 'v1', resource: 'configmaps' };

export interface Owner {
  apiVersion: string;
  kind: string;
  name: string;
  uid: string;
}

/** As read, it also holds the fields not named here, so that an update keeps them. */
export interface GangConfigMap {
  metadata: {
    name: string;
    namespace?: string;
    resourceVersion?: string;
    creationTimestamp?: string;
    labels: Record<string, string>;
    annotations?: Record<string, string>;
    ownerReferences?: Owner[];
  };
  data: Record<string, string>;
}

export function skeleton(name: string, gangId: string, masterPort: number): GangConfigMap {
  return {
    metadata: { name, labels: { ...ownLabels, 'nvsentinel.nvidia.com/gang-id': gangIdLabel(gangId) } },
    data: formatGangData({ gangId, expectedCount: 0, peers: [], masterPort }),
  };
}

export function readConfigMap(object: unknown): GangConfigMap {
  const text = v.optional(v.string());
  const texts = v.optional(v.record(v.string(), v.string()), {});
  const owner = v.looseObject({
    apiVersion: v.string(),
    kind: v.string(),
    name: v.string(),
    uid: v.string(),
  });
  const metadata = v.looseObject({
    name: v.string(),
    namespace: text,
    resourceVersion: text,
    creationTimestamp: text,
    labels: texts,
    annotations: texts,
    ownerReferences: v.optional(v.array(owner), []),
  });
  return checkAnswer(v.looseObject({ metadata, data: texts }), object, 'a ConfigMap');
}

export function isOurs({ metadata }: GangConfigMap): boolean {
  return Object.entries(ownLabels).every(([key, value]) => metadata.labels[key] === value);
}
