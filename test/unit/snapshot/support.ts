import * as v from 'valibot';
import { assembleSnapshot } from '../../../src/snapshot/assemble.ts';
import { groupNodes } from '../../../src/snapshot/cluster/node-readings.ts';
import { nodeSchema } from '../../../src/snapshot/cluster/node.ts';
import { poolsOf } from '../../../src/snapshot/cluster/pools.ts';
import { topologyOf } from '../../../src/snapshot/cluster/topology.ts';
import { measurementTypes } from '../../../src/snapshot/snapshot.ts';

export const gfd = (labels) =>
  Object.fromEntries(Object.entries(labels).map(([name, value]) => [`nvidia.com/${name}`, String(value)]));

const h100Labels = gfd({
  'gpu.product': 'NVIDIA-H100-80GB-HBM3',
  'gpu.count': 8,
  'cuda.driver-version.full': '580.105.08',
});

/** A Node as the API gives it. `offers` is the allocatable `nvidia.com/` resources. */
export function node(name, { labels = {}, offers = {}, capacity = offers, info = {}, ...spec } = {}) {
  const nodeInfo = {
    osImage: 'Ubuntu 24.04.3 LTS',
    kernelVersion: '6.8.0-1024-aws',
    kubeletVersion: 'v1.34.3',
    containerRuntimeVersion: 'containerd://2.1.5',
    ...info,
  };
  return {
    metadata: { name, labels },
    spec,
    status: { nodeInfo, capacity: gfd(capacity), allocatable: gfd(offers) },
  };
}

export const h100 = (name, { labels = {}, ...rest } = {}) =>
  node(name, { labels: { ...h100Labels, ...labels }, offers: { gpu: 8 }, ...rest });

export function readingOf(objects, maxNodesPerEntry = 0) {
  const nodes = objects.map((object) => v.parse(nodeSchema, object));
  return {
    nodes,
    groups: groupNodes(nodes, [...measurementTypes]),
    pools: poolsOf(nodes),
    k8s: [{ subtype: 'server', data: { version: 'v1.34.3' } }],
    topology: topologyOf(nodes, maxNodesPerEntry),
    gaps: [],
  };
}

export const snapshotOf = (...objects) => assembleSnapshot(readingOf(objects));
