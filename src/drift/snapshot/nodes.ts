import { indexBy } from '../../core/index-by.ts';
import { counted } from '../../report/phrases.ts';
import type { Change } from '../change.ts';
import { matchNodes, type Match } from './match.ts';
import { compareParts } from './readings.ts';
import type { Group, View } from './view.ts';

/** A change, and the nodes that show it. `gone`: they are only in the baseline. */
interface Sighting {
  change: Change;
  nodes: string[];
  gone?: boolean;
}

/** The changes to nodes. One that many nodes share is listed once. */
export function compareNodes(baseline: View, target: View): Change[] {
  if (!baseline.hasEveryNode || !target.hasEveryNode) return compareOneMachine(baseline, target);
  const sightings = [...indexBy(matchNodes(baseline, target), (match) => match.baseline?.group).values()]
    .flatMap((matches) => [...indexBy(matches, (match) => match.target?.group).values()])
    .flatMap(sightingsOf);
  return [...merge(sightings), ...comparePools(baseline, target)];
}

/** For matches that all have the same two groups. */
function sightingsOf(matches: Match[]): Sighting[] {
  const [from, to] = [matches[0]?.baseline?.group, matches[0]?.target?.group];
  const group = to ?? from;
  if (!group) return [];
  const present = matches.flatMap(({ target, standIn }) =>
    target && standIn !== 'target' ? target.name : [],
  );
  const gone = !present.length;
  const nodes = gone ? matches.flatMap(({ baseline }) => baseline?.name ?? []) : present;
  if (from && to) return compareParts(from, to).map((change) => ({ change, nodes, gone }));
  const nothing = { subtypes: new Map(), gaps: [] };
  const failures = { ...nothing, gaps: group.gaps };
  const unknown = to ? compareParts(nothing, failures) : compareParts(failures, nothing);
  return [groupChange(group, to ? 'added' : 'removed'), ...unknown].map((change) => ({ change, nodes }));
}

function groupChange({ name, gpu }: Group, kind: 'added' | 'removed'): Change {
  const what = `${gpu ? 'GPU nodes' : 'Nodes'} of the kind ${name}`;
  return {
    kind,
    severity: gpu ? 'serious' : 'warning',
    path: `nodeGroups.${name}`,
    ...(kind === 'added' ? { target: name } : { baseline: name }),
    message: kind === 'added' ? `${what} are new to the cluster.` : `${what} are gone from the cluster.`,
  };
}

function merge(sightings: Sighting[]): Change[] {
  const alike = indexBy(sightings, ({ change }) => JSON.stringify(change));
  return [...alike.values()].map((all) => {
    const present = all.filter(({ gone }) => !gone);
    const [{ change }] = all;
    const nodes = (present.length ? present : all).flatMap((sighting) => sighting.nodes).sort();
    const note = present.length || change.kind === 'unknown' ? '' : ' The nodes that differed have left.';
    return { ...change, message: change.message + note, nodes };
  });
}

function comparePools(baseline: View, target: View): Change[] {
  const sizesOf = ({ groups, poolOf }: View): Map<string | undefined, string[]> =>
    indexBy(
      groups.flatMap(({ nodes }) => nodes),
      (node) => poolOf.get(node),
    );
  const [before, after] = [sizesOf(baseline), sizesOf(target)];
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((pool): Change[] => {
    const [from = 0, to = 0] = [before.get(pool)?.length, after.get(pool)?.length];
    if (from === to) return [];
    const what = pool === undefined ? 'What is in no pool' : `The pool ${pool}`;
    return [
      {
        kind: 'modified',
        severity: 'info',
        path: `nodePools.${pool ?? '(none)'}.size`,
        baseline: String(from),
        target: String(to),
        message: `${what} ${to > from ? 'grew' : 'shrank'} from ${from} to ${counted(to, 'node')}.`,
      },
    ];
  });
}

/** At least one side describes a single machine, which is compared with itself or else the main group. */
function compareOneMachine(baseline: View, target: View): Change[] {
  const pick = (view: View, other: View): Group | undefined => {
    const name = other.groups[0]?.nodes[0] ?? '';
    const own = view.groups.find(({ nodes }) => nodes.includes(name));
    return own ? { ...own, nodes: [name] } : view.groups[0];
  };
  const none = { subtypes: new Map(), gaps: [], nodes: [] };
  const [from = none, to = none] = [pick(baseline, target), pick(target, baseline)];
  const changes = compareParts(from, to).map((change) => ({
    ...change,
    ...(to.nodes.length > 0 && { nodes: to.nodes.toSorted() }),
  }));
  if (baseline.hasEveryNode === target.hasEveryNode) return changes;
  const side = baseline.hasEveryNode ? 'target' : 'baseline';
  const message = `The ${side} describes one machine, so the other nodes were not compared.`;
  const others = (baseline.hasEveryNode ? baseline : target).groups;
  const hasFailed = others.some(({ gaps }) => gaps.some(({ cause }) => cause === 'failed'));
  return [
    ...changes,
    { kind: 'unknown', severity: hasFailed ? 'serious' : 'warning', path: 'nodeGroups', message },
  ];
}
