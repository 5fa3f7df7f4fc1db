import { sortedBy } from '../../core/order.ts';
import type { NodePool } from '../snapshot.ts';
import { instanceTypeOf } from './cloud-gpus.ts';
import type { ClusterNode } from './node.ts';

export const poolLabels = [
  'eks.amazonaws.com/nodegroup',
  'alpha.eksctl.io/nodegroup-name',
  'cloud.google.com/gke-nodepool',
  'kubernetes.azure.com/agentpool',
  'oke.oraclecloud.com/pool.name',
  'lke.linode.com/pool-id',
];

/** The sets of nodes that are meant to be alike. A node with neither a pool nor an instance type is in none. */
export function poolsOf(nodes: ClusterNode[]): NodePool[] {
  const pools = new Map<string, NodePool>();
  for (const node of nodes) {
    const name = poolNameOf(node);
    if (!name) continue;
    const pool = pools.get(name) ?? { name, nodes: [] };
    pool.nodes.push(node.name);
    pools.set(name, pool);
  }
  return sortedBy(pools.values(), ({ name }) => name);
}

function poolNameOf(node: ClusterNode): string | undefined {
  const type = instanceTypeOf(node);
  // Karpenter fills one pool with many instance types on purpose.
  const karpenter = node.labels['karpenter.sh/nodepool'];
  if (karpenter && type) return `${karpenter}/${type}`;
  return poolLabels.map((label) => node.labels[label]).find(Boolean) ?? type;
}
