import * as v from 'valibot';
import { isMap } from '../../documents/value.ts';

interface Taint {
  key: string;
  value: string;
  effect: string;
}

/** What a snapshot needs of a Node; the rest is dropped page by page. */
export interface ClusterNode {
  name: string;
  labels: Record<string, string>;
  taints: Taint[];
  ready: boolean;
  /** Cordoned. */
  unschedulable: boolean;
  providerId: string;
  /** Empty text for what the kubelet has not reported. */
  info: v.InferOutput<typeof infoSchema>;
  /** Only the `nvidia.com/` resources. */
  capacity: Record<string, number>;
  allocatable: Record<string, number>;
}

const text = v.nullish(v.string(), '');
// Not v.record, which would copy every label of every node and drop one named "constructor".
const textMap = v.nullish(
  v.custom<Record<string, string>>(
    (map) => isMap(map) && Object.values(map).every((value) => typeof value === 'string'),
  ),
  {},
);
const infoSchema = v.object({
  architecture: text,
  containerRuntimeVersion: text,
  kernelVersion: text,
  kubeletVersion: text,
  operatingSystem: text,
  osImage: text,
});

export const nodeSchema = v.pipe(
  v.object({
    metadata: v.object({ name: v.string(), labels: textMap }),
    spec: v.nullish(
      v.object({
        providerID: text,
        unschedulable: v.nullish(v.boolean(), false),
        taints: v.nullish(v.array(v.object({ key: v.string(), value: text, effect: text })), []),
      }),
      {},
    ),
    status: v.nullish(
      v.object({
        nodeInfo: v.nullish(infoSchema, {}),
        capacity: textMap,
        allocatable: textMap,
        conditions: v.nullish(v.array(v.object({ type: text, status: text })), []),
      }),
      {},
    ),
  }),
  v.transform(({ metadata, spec, status }): ClusterNode => ({
    name: metadata.name,
    labels: metadata.labels,
    taints: spec.taints,
    ready: status.conditions.some(({ type, status }) => type === 'Ready' && status === 'True'),
    unschedulable: spec.unschedulable,
    providerId: spec.providerID,
    info: status.nodeInfo,
    capacity: nvidiaResources(status.capacity),
    allocatable: nvidiaResources(status.allocatable),
  })),
);

/** These are whole numbers, which the API writes as `8`, or `1k` for a thousand. */
function nvidiaResources(quantities: Record<string, string>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(quantities)
      .filter(([name]) => name.startsWith('nvidia.com/'))
      .map(([name, quantity]) => [name, Number(quantity.replace(/k$/, 'e3')) || 0]),
  );
}
