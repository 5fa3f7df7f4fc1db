import { setTimeout as sleep } from 'node:timers/promises';
import { AicrError } from '../../core/errors.ts';
import { checkPod } from './job.ts';
import { pods, podsOfRun, type Pod } from './observe.ts';
import type { Run } from './run.ts';
import { deadlineSeconds, withoutSidecars } from './unattended.ts';

export interface PodRequest {
  name: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  spec: object;
  /** The node stops it after this long, even if we are gone. */
  timeoutMs: number;
}

/** For pods that must run side by side. One that runs alone is better off with `runJob`. */
export async function createPod(run: Run, request: PodRequest): Promise<void> {
  const metadata = { name: request.name, ...withoutSidecars(request.labels, request.annotations) };
  const activeDeadlineSeconds = deadlineSeconds(request.timeoutMs);
  const spec = { ...request.spec, restartPolicy: 'Never', activeDeadlineSeconds };
  await run.create(pods, { apiVersion: 'v1', kind: 'Pod', metadata, spec });
}

/** The named pods, once all are as `wanted` or one has failed. Only the run's signal limits the wait. */
export async function untilPods(
  run: Run,
  names: string[],
  wanted: (pod: Pod) => boolean,
  schedulingGraceMs: number,
): Promise<Pod[]> {
  const scheduleBy = Date.now() + schedulingGraceMs;
  for (let pause = 250; ; pause = Math.min(pause * 1.2, 2000)) {
    const found = (await podsOfRun(run)).filter(({ metadata }) => names.includes(metadata.name));
    const lost = names.find((name) => !found.some(({ metadata }) => metadata.name === name));
    if (lost) {
      throw new AicrError('unavailable', `the pod ${lost} was deleted before it ended`, {
        remedy: 'It may have been preempted, or its node drained. Try again.',
      });
    }
    if (found.every(wanted) || found.some(({ status }) => status.phase === 'Failed')) return found;
    for (const pod of found) await checkPod(run, `the pod ${pod.metadata.name}`, pod, scheduleBy);
    await sleep(pause, undefined, { signal: run.signal });
  }
}
