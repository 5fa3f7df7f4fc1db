import * as v from 'valibot';
import { AicrError } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { runTogether } from '../../core/together.ts';
import { checkAnswer } from '../../kube/answers.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { hasStatus } from '../../kube/errors.ts';
import { watchCollection, type Watcher } from '../../kube/watch.ts';
import { configMaps, ownLabels } from './config-map.ts';
import { memberReader, type Member } from './member.ts';
import { createQueue } from './queue.ts';
import { reconcile, type GangOutcome, type Result } from './reconcile.ts';
import { createRoster, keyOf } from './roster.ts';
import type { GangSettings } from './settings.ts';
import { sizeReader } from './size.ts';

export interface GangController {
  /** Until the signal aborts. A failure of the cluster is logged and tried again; only a bug rejects. */
  run(signal: AbortSignal): Promise<void>;
}

const pace = { gatherMs: 200, workers: 8 };
const firstRetryMs = 500;
const maxRetryMs = 30_000;

/** Throws at once if `minCountExpr` does not compile. Any number of these may run against one cluster. */
export function gangController(
  cluster: Cluster,
  settings: GangSettings,
  { log, onOutcome }: { log: Logger; onOutcome?: (outcome: GangOutcome) => void },
): GangController {
  const readSize = sizeReader(cluster, settings.discovery);
  const readMember = memberReader(settings);
  const context = { cluster, settings, readSize, readMember, log, onOutcome };
  const roster = createRoster();
  const troubles = new Map<string, { problem: string; tries: number }>();

  const queue = createQueue(async (key, signal) => {
    const [namespace = '', name = ''] = key.split('/');
    const { againMs, problem } = await reconcile(
      { ...context, signal },
      { namespace, name },
      roster.membersOf(key),
    ).catch((error: unknown): Result => {
      if (!(error instanceof AicrError)) throw error;
      return hasStatus(error, 409) ? { againMs: 0 } : { problem: error.message };
    });
    const { problem: last, tries = 0 } = troubles.get(key) ?? {};
    if (problem === undefined) {
      troubles.delete(key);
      return againMs;
    }
    if (problem !== last) log.warn(`cannot complete the ConfigMap ${key} yet: ${problem}`);
    troubles.set(key, { problem, tries: tries + 1 });
    return Math.min(againMs ?? Infinity, firstRetryMs * 2 ** tries, maxRetryMs);
  }, pace);

  const named = v.object({ metadata: v.object({ namespace: v.string(), name: v.string() }) });
  const keyOfObject = (object: unknown): string => {
    const { namespace, name } = checkAnswer(named, object, 'a watch').metadata;
    return keyOf(namespace, name);
  };
  const failed = (what: string) => (error: AicrError) => {
    log.warn(`cannot watch ${what}: ${error.message}`);
  };

  const ours: Watcher<string> = {
    collection: () => Promise.resolve(configMaps),
    keep: keyOfObject,
    listed(keys) {
      keys.forEach(queue.add);
    },
    changed(object) {
      queue.add(keyOfObject(object));
    },
    failed: failed("gangs' ConfigMaps"),
  };

  async function run(stop: AbortSignal): Promise<void> {
    let start = (): void => undefined;
    const podsKnown = new Promise<void>((resolve) => (start = resolve));
    const pods: Watcher<Member> = {
      collection: () => Promise.resolve({ apiVersion: 'v1', resource: 'pods' }),
      keep: readMember,
      listed(members) {
        roster.replace(members).forEach(queue.add);
        log.info('watching the pods of gangs', { pods: members.length });
        start();
      },
      changed(pod, isDeleted) {
        roster.set(keyOfObject(pod), isDeleted ? undefined : readMember(pod)).forEach(queue.add);
      },
      failed: failed('pods'),
    };
    const fieldSelector = 'status.phase!=Succeeded,status.phase!=Failed';
    const labelSelector = Object.entries(ownLabels)
      .map((label) => label.join('='))
      .join(',');
    await runTogether(stop, (signal) => [
      watchCollection(cluster, pods, { signal, selectors: { fieldSelector } }).finally(start),
      watchCollection(cluster, ours, { signal, selectors: { labelSelector } }),
      // Before the pods are known, every ConfigMap would look abandoned.
      podsKnown.then(() => queue.run(signal)),
    ]);
  }

  return { run };
}
