import { indexBy } from '../../core/index-by.ts';
import { findReading, findSubtype, type Snapshot } from '../../snapshot/snapshot.ts';
import type { Change } from '../change.ts';
import { changeOf } from './meaning.ts';
import { decode, isWhole, namesIn, valuesByNode, type Variants } from './variants.ts';

/** Labels and taints that name one machine or its place, hold a time, or mark an autoscaler's work. */
const perNode = new RegExp(
  [
    String.raw`[/._-](?:hostname|instance-id|instance_id|node-id|nodeid|node-name|uuid|serial|timestamp|zone|zone-id|fault-domain|rack)$`,
    String.raw`^(?:hostname|internal_addr|displayName|nvidia\.com/gpu\.clique|k8s\.io/cloud-provider-aws)$`,
    String.raw`^topology\.k8s\.aws/network-node-layer-|^cloud\.google\.com/gce-topology-|^oci\.oraclecloud\.com/(?:host|rdma)\.`,
    String.raw`^(?:ToBeDeletedBy|DeletionCandidateOf)ClusterAutoscaler$|^karpenter\.sh/(?:disrupt(?:ed|ion)|initialized|registered|unregistered)$`,
  ].join('|'),
);

/** Labels that repeat a node group's readings. */
const repeated =
  /^feature\.node\.kubernetes\.io\/(?:kernel-version|system-os_release)\.|^nvidia\.com\/(?:cuda\.|gpu\.(?:count|product|memory|replicas)$)/;

export function compareTopology(baseline: Snapshot, target: Snapshot): Change[] {
  const sides = [baseline, target];
  const isGrouped = sides.every(({ nodeGroups }) => nodeGroups);
  const hasReadings = sides.every(({ nodeGroups }) =>
    nodeGroups?.every(
      ({ measurements }) =>
        findSubtype(measurements, 'K8s', 'node') && findSubtype(measurements, 'GPU', 'smi'),
    ),
  );
  const [before, after] = [nodeNames(baseline), nodeNames(target)];
  const lasting = new Set([...before].filter((node) => after.has(node)));
  const pools = (baseline.nodePools ?? []).flatMap(({ name, nodes }) => {
    const later = target.nodePools?.find((pool) => pool.name === name)?.nodes;
    return later && [...nodes, ...later].some((node) => !lasting.has(node))
      ? { before: nodes, after: later }
      : [];
  });
  const changes = (['label', 'taint'] as const).flatMap((kind) => {
    const [from, to] = sides.map(({ measurements }) => findSubtype(measurements, 'NodeTopology', kind));
    if (!from || !to) return [];
    const [a, b] = [decode(from), decode(to)];
    return [...new Set([...a.keys(), ...b.keys()])]
      .filter((key) => !perNode.test(key) && !(hasReadings && repeated.test(key)))
      .flatMap((key) => {
        const [path, was = [], is = []] = [`NodeTopology.${kind}.${key}`, a.get(key), b.get(key)];
        const found = compareKey(path, was, is, lasting);
        return found.length ? found : missingInPools(path, was, is, pools);
      });
  });
  const [from, to] = sides.map(({ measurements }) =>
    findReading(measurements, 'NodeTopology', 'summary', 'node-count'),
  );
  // With groups, the pools' sizes say it better.
  if (!isGrouped && from && to && from !== to)
    changes.push(changeOf('NodeTopology.summary.node-count', from, to));
  return changes;
}

/** A node that is on both sides is compared with itself. Any other counts only if it brings or takes a value. */
function compareKey(path: string, from: Variants, to: Variants, lasting: Set<string>): Change[] {
  if (JSON.stringify(from) === JSON.stringify(to)) return [];
  const [before, after] = [valuesByNode(from), valuesByNode(to)];
  const [isFromWhole, isToWhole] = [isWhole(from), isWhole(to)];
  const moved = [...new Set([...before.keys(), ...after.keys()])].filter(
    (node) =>
      lasting.has(node) &&
      before.get(node) !== after.get(node) &&
      (isFromWhole || before.has(node)) &&
      (isToWhole || after.has(node)),
  );
  const changes = [
    ...indexBy(moved, (node) => JSON.stringify([before.get(node), after.get(node)])).values(),
  ].map((nodes): Change => ({
    ...changeOf(path, before.get(nodes[0]), after.get(nodes[0])),
    nodes: nodes.sort(),
  }));
  if (isIdentity(from) && isIdentity(to)) return changes;
  const only = (own: Variants, other: Variants, byNode: Map<string, string>): Variants => {
    const known = new Set([
      ...other.map(({ value }) => value),
      ...moved.flatMap((node) => byNode.get(node)?.split(', ') ?? []),
    ]);
    return own.filter(({ value }) => !known.has(value));
  };
  const [lost, gained] = [only(from, to, before), only(to, from, after)];
  if (!lost.length && !gained.length) return changes;
  const list = (variants: Variants): string | undefined =>
    variants.length
      ? variants
          .map(({ value }) => value)
          .sort()
          .join(', ')
      : undefined;
  const nodes = [...valuesByNode(gained.length ? gained : lost).keys()].sort();
  return [...changes, { ...changeOf(path, list(lost), list(gained)), nodes }];
}

/** Where nodes came or went: a key that all of a pool had on one side, and some of it lack on the other. */
function missingInPools(
  path: string,
  from: Variants,
  to: Variants,
  pools: { before: string[]; after: string[] }[],
): Change[] {
  if (!pools.length || !isWhole(from) || !isWhole(to)) return [];
  const [was, is] = [valuesByNode(from), valuesByNode(to)];
  return pools.flatMap(({ before, after }) => {
    const lacked = before.some((node) => !was.has(node));
    const lacking = after.filter((node) => !is.has(node));
    if (lacked === lacking.length > 0) return [];
    return lacked
      ? {
          ...changeOf(path, undefined, is.get(after[0] ?? '')),
          nodes: after.filter((node) => !was.has(node)).sort(),
        }
      : { ...changeOf(path, was.get(before[0] ?? ''), undefined), nodes: lacking.sort() };
  });
}

/** Each node has a value of its own: its name, or one of at least three. */
function isIdentity(variants: Variants): boolean {
  return variants.length > 2
    ? variants.every(({ nodes }) => !/[, ]/.test(nodes))
    : variants.length > 0 && variants.every(({ value, nodes }) => value === nodes);
}

function nodeNames({ nodeGroups, measurements }: Snapshot): Set<string> {
  if (nodeGroups) return new Set(nodeGroups.flatMap(({ nodes }) => nodes));
  const entries = Object.values(findSubtype(measurements, 'NodeTopology', 'label')?.data ?? {});
  return new Set(entries.flatMap((entry) => namesIn(String(entry).split('|').at(-1) ?? '')));
}
