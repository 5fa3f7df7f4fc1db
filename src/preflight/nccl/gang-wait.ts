import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AicrError, invalid, systemCodeOf } from '../../core/errors.ts';
import { fileError } from '../../documents/file-errors.ts';
import type { CheckContext } from '../check.ts';
import { gangKeys, parseGangData, type GangData, type GangFiles } from '../gang/peers.ts';

/** This node's place in a run of torchrun. */
export interface Seat {
  nodes: number;
  rank: number;
  master: string;
  port: number;
}

export interface GangMount {
  dir: string;
  pollMs: number;
}

/** Throws a `timeout` error at `deadline`, and another AicrError for a gang that cannot work. */
export async function waitForSeat(
  { dir, pollMs }: GangMount,
  deadline: number,
  { env, signal, log }: CheckContext,
): Promise<Seat> {
  let told: string | undefined;
  for (;;) {
    const seat = findSeat(readGang(dir), env);
    if (typeof seat !== 'string') return seat;
    if (Date.now() >= deadline) {
      throw new AicrError('timeout', `the gang did not form in time: ${seat}`, {
        remedy: "Look for pods of the gang that are pending, and at the preflight webhook's log.",
      });
    }
    if (seat !== told) log.info(`Waiting for the gang: ${seat}`);
    told = seat;
    await sleep(Math.min(pollMs, Math.max(deadline - Date.now(), 0)), undefined, { signal });
  }
}

/** This pod's seat, whose rank is past the last for an extra pod, or else what it still waits for. */
export function findSeat(gang: GangData, env: CheckContext['env']): Seat | string {
  const { expectedCount: nodes, masterAddr: master, masterPort: port, peers } = gang;
  const name = env.POD_NAME;
  if (!name) throw invalid('POD_NAME is not set', { remedy: "Set it from the pod's metadata.name." });
  // A line with our name and another address is that of the pod that we replace.
  const self = peers.find((peer) => peer.name === name && (!env.POD_IP || peer.ip === env.POD_IP));
  if (self && nodes > 0 && self.rank >= nodes) return { nodes, rank: self.rank, master, port };

  const members = peers.filter(
    (peer) => (nodes === 0 || peer.rank < nodes) && (peer === self || peer.name !== name),
  );
  const [first, ...others] = members.filter(({ checks }) => checks !== undefined);
  const odd = others.find(({ checks }) => checks !== first?.checks);
  if (first && odd) {
    const lists = [first, odd].map((peer) => `${peer.name} has ${peer.checks ? peer.checks : 'none'}`);
    throw invalid(`the gang's pods have different checks: ${lists.join(', and ')}`, {
      remedy: 'Give them all the same nvsentinel.nvidia.com/preflight-checks annotation.',
    });
  }
  if (nodes === 0) return 'its size is not known';
  if (members.length < nodes) return `${members.length} of ${nodes} pods have registered`;
  if (!self) return `${name} has not registered`;
  return master ? { nodes, rank: self.rank, master, port } : 'it has no master address';
}

/**
 * The kubelet writes each version of a ConfigMap to a new folder, points `..data` at it and deletes
 * the old one. So files belong together if the link is the same before and after they are read.
 */
export function readGang(dir: string): GangData {
  if (!existsSync(dir)) {
    throw invalid(`the gang's folder ${dir} does not exist`, {
      remedy: "Mount the gang's ConfigMap there, or correct GANG_CONFIG_DIR.",
    });
  }
  const version = (): string => resolve(dir, unlessAbsent(join(dir, '..data'), readlinkSync) ?? '.');
  for (;;) {
    const folder = version();
    const files: Partial<GangFiles> = {};
    for (const key of gangKeys) files[key] = unlessAbsent(join(folder, key), readFileSync);
    if (version() === folder) return parseGangData(files);
  }
}

function unlessAbsent(path: string, read: (path: string) => string | Buffer): string | undefined {
  try {
    return read(path).toString();
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
}
