import { indexBy } from '../../core/index-by.ts';
import { compareText } from '../../core/order.ts';
import type { Group, View } from './view.ts';

interface Node {
  name: string;
  group: Group;
  /** Empty unless both snapshots have its pool, so that a pool is compared with its successor. */
  pool: string;
}

export interface Match {
  baseline?: Node;
  target?: Node;
  /** This side only lends its readings: the other node joined or left without replacing it. */
  standIn?: 'baseline' | 'target';
}

type Key = (node: Node) => string;

/**
 * Finds each node its counterpart: the node of the same name, else the most alike that left or
 * joined its pool, else the most alike in that pool. Swapping the sides swaps the result.
 */
export function matchNodes(baseline: View, target: View): Match[] {
  const [before, after] = [nodesOf(baseline, target), nodesOf(target, baseline)];
  const matches: Match[] = [];
  const open = { left: before, joined: after };
  const pairBy = (key: Key): void => {
    const waiting = indexBy(open.left.toReversed(), key);
    const taken = new Set<Node>();
    for (const node of open.joined) {
      const partner = waiting.get(key(node))?.pop();
      if (!partner) continue;
      matches.push({ baseline: partner, target: node });
      taken.add(partner).add(node);
    }
    open.left = open.left.filter((node) => !taken.has(node));
    open.joined = open.joined.filter((node) => !taken.has(node));
  };
  const lendBy = (key: Key, isDue: (node: Node) => boolean): void => {
    const [earlier, later] = [indexBy(before, key), indexBy(after, key)];
    open.left = open.left.filter((node) => {
      const lender = isDue(node) ? later.get(key(node))?.[0] : undefined;
      if (lender) matches.push({ baseline: node, target: lender, standIn: 'target' });
      return !lender;
    });
    open.joined = open.joined.filter((node) => {
      const lender = isDue(node) ? earlier.get(key(node))?.[0] : undefined;
      if (lender) matches.push({ baseline: lender, target: node, standIn: 'baseline' });
      return !lender;
    });
  };

  const { readings, traits, hardware } = likenessKeys([...baseline.groups, ...target.groups]);
  const inPool =
    (key: Key): Key =>
    (node) =>
      `${key(node)} ${node.pool}`;
  const pool: Key = ({ pool, group }) => (pool ? `pool ${pool}` : String(group.gpu));
  const poolKeys = [...[readings, traits, hardware].map(inPool), pool];

  pairBy(({ name }) => name);
  // Nodes in no pool are not meant to be alike, so one that has a twin replaces no other kind.
  lendBy(readings, (node) => !node.pool);
  for (const key of poolKeys) pairBy(key);
  for (const key of poolKeys) lendBy(key, (node) => node.pool !== '');
  for (const key of [traits, hardware]) lendBy(key, () => true);
  return [
    ...matches,
    ...open.left.map((node) => ({ baseline: node })),
    ...open.joined.map((node) => ({ target: node })),
  ];
}

/** Those of the largest group first, in an order that does not depend on the file's. */
function nodesOf({ groups, poolOf }: View, other: View): Node[] {
  const lasting = new Set(other.poolOf.values());
  return groups
    .toSorted((a, b) => b.nodes.length - a.nodes.length || compareText(a.name, b.name))
    .flatMap((group) =>
      group.nodes.toSorted().map((name) => {
        const pool = poolOf.get(name) ?? '';
        return { name, group, pool: lasting.has(pool) ? pool : '' };
      }),
    );
}

/** Short stand-ins for the groups' long keys, which would otherwise be hashed for each node. */
function likenessKeys(groups: Group[]): Record<keyof Group['likeness'], Key> {
  const keyOf = (level: keyof Group['likeness']): Key => {
    const ids = new Map(groups.map(({ likeness }, at) => [likeness[level], String(at)]));
    const ofGroup = new Map(groups.map((group) => [group, ids.get(group.likeness[level])]));
    return ({ group }) => ofGroup.get(group) ?? '';
  };
  return { readings: keyOf('readings'), traits: keyOf('traits'), hardware: keyOf('hardware') };
}
