import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { untilAborted } from '../../core/abort.ts';
import { messageOf } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import type { Cluster } from '../cluster.ts';
import { hasStatus, KubeError } from '../errors.ts';
import { createObject } from '../objects.ts';
import { collectionIn, removalCommand, removeRun, runLabel, type RunKind, type RunRecord } from './remove.ts';

/** Together within the 7 seconds that a cancelled process has. */
const settleMs = 2000;
const removeMs = 4500;

/** Notes a run where it outlives this process. What it returns is called once nothing is left. */
export type RememberRun = (record: RunRecord) => () => void;

export interface RunOptions {
  namespace: string;
  /** Every kind that the run may create. It needs `list` and `delete` on each. */
  kinds: RunKind[];
  /** Leave the objects for a person to look at. */
  keep?: boolean;
  rememberRun?: RememberRun;
  log: Logger;
  signal?: AbortSignal;
}

export interface Manifest {
  metadata: { name: string; labels?: Record<string, string> };
  [field: string]: unknown;
}

/** The objects that one command creates in one namespace. */
export interface Run extends Pick<RunOptions, 'namespace' | 'keep' | 'log'> {
  cluster: Cluster;
  /** Random, for names that no other run has. */
  id: string;
  labels: Record<string, string>;
  /** Aborted on a cancel, and as soon as the run's work has failed. */
  signal: AbortSignal;
  /** Adds the run's labels. */
  create(kind: RunKind, manifest: Manifest): Promise<unknown>;
}

/** Does `work`, and removes what it created however it ends. A failure to remove is a warning. */
export async function withRun<T>(
  cluster: Cluster,
  options: RunOptions,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const { namespace, kinds, keep, log } = options;
  const id = randomBytes(5).toString('hex');
  const record = { server: cluster.server, context: cluster.context, namespace, id, kinds };
  const labels = { 'app.kubernetes.io/name': 'aicr', [runLabel]: id };
  const ended = new AbortController();
  const signal = AbortSignal.any(options.signal ? [options.signal, ended.signal] : [ended.signal]);
  const creations: Promise<unknown>[] = [];
  const forget = keep ? undefined : options.rememberRun?.(record);

  function create(kind: RunKind, { metadata, ...rest }: Manifest): Promise<unknown> {
    signal.throwIfAborted();
    const labelled = { ...rest, metadata: { ...metadata, labels: { ...metadata.labels, ...labels } } };
    // Not cancelled with the run: the server might store the object after the removal had looked for it.
    const creation = createObject(cluster, collectionIn(namespace, kind), labelled);
    creations.push(creation);
    return creation;
  }

  async function cleanUp(): Promise<void> {
    const outcomes = await Promise.race([
      Promise.allSettled(creations),
      sleep(settleMs, undefined, { ref: false }),
    ]);
    if (!outcomes?.every(wasRefused)) {
      if (keep) log.info(`Kept what this run created. To remove it: ${removalCommand(record)}`);
      else await removeRun(cluster, record, AbortSignal.timeout(removeMs));
    }
    if (outcomes) forget?.();
  }

  try {
    // Clean-up starts on the signal, whatever the work is waiting for.
    return await untilAborted(work({ cluster, namespace, keep, log, id, labels, signal, create }), signal);
  } finally {
    ended.abort();
    await cleanUp().catch((error: unknown) => {
      log.warn(`Could not clean up: ${messageOf(error)}\nTo do it yourself: ${removalCommand(record)}`);
    });
  }
}

function wasRefused(outcome: PromiseSettledResult<unknown>): boolean {
  if (outcome.status === 'fulfilled' || hasStatus(outcome.reason, 409)) return false;
  return outcome.reason instanceof KubeError && outcome.reason.status.code < 500;
}
