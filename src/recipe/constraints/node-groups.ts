import { compareText } from '../../core/order.ts';
import { counted, listSome } from '../../report/phrases.ts';
import type { NodeGroup } from '../../snapshot/snapshot.ts';
import type { Judgement } from './judge.ts';

const namedNodes = 3;

/** Judges every GPU group. The constraint is met only if each of them meets it. */
export function judgeGpuGroups(
  groups: readonly NodeGroup[],
  judge: (group: NodeGroup) => Judgement,
): Judgement {
  const alike = new Map<string, Judgement & { nodes: string[] }>();
  for (const group of groups.filter(({ gpu }) => gpu)) {
    const judgement = judge(group);
    const part = alike.get(judgement.reason) ?? { ...judgement, nodes: [] };
    for (const node of group.nodes) part.nodes.push(node);
    alike.set(judgement.reason, part);
  }
  const all = [...alike.values()];
  const failing = ['unmet', 'unknown'].flatMap((wanted) => all.filter(({ outcome }) => outcome === wanted));
  const parts = failing.length ? failing : all;
  // CPU nodes cannot stand in: they often run another image.
  if (!parts[0]) return { outcome: 'unknown', reason: 'the cluster has no GPU node to judge it on' };

  for (const { nodes } of parts) nodes.sort(compareText);
  return {
    outcome: parts[0].outcome,
    found: parts.some(({ found }) => found !== undefined)
      ? parts.flatMap(({ found }) => found ?? []).join(', ')
      : undefined,
    reason: parts.map((part) => `${part.reason} (${describeNodes(part)})`).join('; '),
    nodes: parts.flatMap(({ nodes }) => nodes).sort(compareText),
    parts,
  };
}

/** Names the nodes that fail, and counts those that pass. */
export function describeNodes({ outcome, nodes = [] }: Judgement): string {
  return `on ${outcome === 'met' ? counted(nodes.length, 'GPU node') : listSome(nodes, namedNodes)}`;
}
