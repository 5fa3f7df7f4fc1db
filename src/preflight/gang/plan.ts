import { AicrError } from '../../core/errors.ts';
import { sinceAnnotation, stateAnnotation, type GangConfigMap } from './config-map.ts';
import { formatGangData, parseGangData, type GangData } from './peers.ts';
import { assignRanks, type Candidate } from './ranks.ts';
import type { GangSettings } from './settings.ts';
import type { Sizing } from './size.ts';

type GangState = 'forming' | 'timed-out' | 'formed';

export interface Plan {
  configMap: GangConfigMap;
  /** Absent while there is no peer. */
  state?: GangState;
  size: number;
  /** While it is forming: when its time is up. */
  deadline?: number;
}

/** Data that someone has garbled is written anew. */
export function dataOf({ data }: GangConfigMap): GangData {
  try {
    return parseGangData(data);
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    return parseGangData({ gang_id: data.gang_id });
  }
}

export function stateOf({ metadata }: GangConfigMap): string | undefined {
  return metadata.annotations?.[stateAnnotation];
}

/** Whether it formed and one of its peers is still there. A gang whose pods are all new starts over. */
export function isFrozen(stored: GangConfigMap, live: readonly Candidate[]): boolean {
  return stateOf(stored) === 'formed' && hasSurvivor(dataOf(stored), live);
}

/** What the ConfigMap should be, given the pods that have an address. */
export function planConfigMap(
  stored: GangConfigMap,
  live: readonly Candidate[],
  { gangId, owner, size: given }: Sizing & { gangId: string },
  { masterPort, timeoutSeconds }: GangSettings,
  now: number,
): Plan {
  const before = dataOf(stored);
  const isFormed = isFrozen(stored, live);
  const size = isFormed ? before.expectedCount : (given ?? before.expectedCount);
  const peers = assignRanks(before.peers, live, { size, isFormed });

  const {
    [stateAnnotation]: last,
    [sinceAnnotation]: began,
    ...annotations
  } = stored.metadata.annotations ?? {};
  const carriesOn = hasSurvivor(before, live);
  const since = (carriesOn && Date.parse(began ?? '')) || now;
  const deadline = since + timeoutSeconds * 1000;
  let state: GangState | undefined;
  if (isFormed || (size > 0 && live.length >= size)) state = 'formed';
  else if (live.length)
    state = now >= deadline || (carriesOn && last === 'timed-out') ? 'timed-out' : 'forming';
  if (state) {
    annotations[stateAnnotation] = state;
    annotations[sinceAnnotation] = new Date(since).toISOString();
  }

  // A PodGroup that was made anew takes over, before the old one's deletion takes the ConfigMap along.
  const owners = stored.metadata.ownerReferences ?? [];
  const ownerReferences = !owner || owners.some(({ uid }) => uid === owner.uid) ? owners : [owner];
  const data = formatGangData({
    gangId,
    expectedCount: size,
    peers,
    // Peers that have read the port must not be parted from those that come later.
    masterPort: carriesOn ? before.masterPort : masterPort,
  });
  const metadata = { ...stored.metadata, annotations, ownerReferences };
  const configMap = { ...stored, metadata, data: { ...stored.data, ...data } };
  return { configMap, state, size, deadline: state === 'forming' ? deadline : undefined };
}

function hasSurvivor({ peers }: GangData, live: readonly Candidate[]): boolean {
  const addresses = new Map(live.map(({ name, ip }) => [name, ip]));
  return peers.some(({ name, ip }) => addresses.get(name) === ip);
}
