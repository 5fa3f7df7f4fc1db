import { sortedBy } from '../../core/order.ts';
import type { Peer } from './peers.ts';

export type Candidate = Omit<Peer, 'rank'>;

/** The next list of peers, from the last one and the pods that now have an address. */
export function assignRanks(
  before: readonly Peer[],
  live: readonly Candidate[],
  { size, isFormed }: { size: number; isFormed: boolean },
): Peer[] {
  const kept = new Map(isFormed ? before.map(({ name, rank }) => [name, rank]) : []);
  const ranked = [
    ...sortedBy(live, ({ name }) => name),
    ...witnesses(before, live).slice(0, Math.max(0, size - live.length)),
  ];
  const taken = new Set(live.map(({ name }) => kept.get(name)));
  let free = -1;
  const nextFree = (): number => {
    do free++;
    while (taken.has(free));
    return free;
  };
  const peers = ranked.map(({ name, ip, checks }, index) => {
    const rank = index < live.length ? kept.get(name) : undefined;
    return { name, ip, rank: rank ?? nextFree(), checks };
  });
  return peers.sort((a, b) => a.rank - b.rank);
}

/**
 * Ended peers whose checks differ from those of a peer that remains. The first pod to see a mismatch
 * fails, maybe before the others' kubelets have shown it to them; pruning it would leave them waiting.
 */
function witnesses(before: readonly Peer[], live: readonly Candidate[]): Peer[] {
  const now = new Map(live.map((pod) => [pod.name, pod]));
  const remaining = before.filter(({ name, ip, checks }) => {
    const pod = now.get(name);
    return pod?.ip === ip && pod.checks === checks;
  });
  const selections = [...new Set(remaining.map(({ checks }) => checks))];
  return before.filter(({ name, checks }) => !now.has(name) && selections.some((other) => other !== checks));
}
