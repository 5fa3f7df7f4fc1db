import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { AicrError, messageOf } from '../../core/errors.ts';
import { MiB } from '../../documents/limits.ts';
import { hasStatus } from '../errors.ts';
import { podLog } from '../logs.ts';
import { deleteObject } from '../objects.ts';
import { diagnoseJob, diagnosePod, StartError } from './diagnose.ts';
import { findJob, findPodOfJob, hasEnded, jobs, warningsAbout, type Pod, type Warning } from './observe.ts';
import type { Run } from './run.ts';
import { deadlineSeconds, withoutSidecars } from './unattended.ts';

export const maxLogBytes = 8 * MiB;
const ttlSeconds = { kept: 86_400, abandoned: 300 };

export interface JobRequest {
  /** Holds the run's id. At most 63 characters. */
  name: string;
  /** Names it in errors: `the agent on node gpu-1`. */
  subject: string;
  /** Of one container. `restartPolicy` is added. */
  podSpec: object;
  timeoutMs: number;
  /** How long its pod may be unschedulable, as while a device that it needs is being freed. */
  schedulingGraceMs?: number;
  /** The flag that sets `timeoutMs`, if it is not --timeout. */
  timeoutFlag?: string;
  /** Takes the end of the log of a pod that still runs at the timeout. */
  onTimeout?: (log: string) => void;
}

export interface JobResult {
  node: string;
  exitCode: number;
  /** Such as `Completed`, `Error` or `OOMKilled`. */
  reason: string;
  terminationMessage: string;
  /** The first 8 MiB. */
  log: string;
}

/** Runs a Job once, to its end, whatever its exit code. Throws a `StartError` as soon as it cannot start. */
export async function runJob(run: Run, request: JobRequest): Promise<JobResult> {
  const { cluster, namespace, signal } = run;
  await createJob(run, request);
  try {
    const { metadata, spec, status } = await untilPodEnds(run, request);
    const container = containerOf(request);
    const end = status.containerStatuses.find(({ name }) => name === container)?.state.terminated;
    if (!end || status.reason) {
      const problem = `node ${spec.nodeName} stopped or refused ${request.subject}: ${status.reason} ${status.message}`;
      throw new AicrError('unavailable', problem.trim().replace(/\.$/, ''), {
        remedy: 'Check the node, and try again.',
      });
    }
    const log = await podLog(
      cluster,
      { namespace, name: metadata.name },
      { container, limitBytes: maxLogBytes, signal },
    );
    return {
      node: spec.nodeName,
      exitCode: end.exitCode,
      reason: end.reason,
      terminationMessage: end.message,
      log,
    };
  } finally {
    // At once, so that a long run holds few Jobs. The run's own clean-up tries again, and warns.
    if (!run.keep && !signal.aborted) {
      await deleteObject(cluster, { ...jobs, namespace, name: request.name }, { signal }).catch(
        (error: unknown) => {
          run.log.debug(`Job ${request.name} is not deleted yet: ${messageOf(error)}`);
        },
      );
    }
  }
}

/** A webhook may add a container. Statuses are then sorted by name, and a log must be asked for by name. */
function containerOf({ podSpec }: JobRequest): string {
  const spec = v.object({ containers: v.tuple([v.object({ name: v.string() })]) });
  return v.parse(spec, podSpec).containers[0].name;
}

async function createJob(run: Run, { name, podSpec, timeoutMs }: JobRequest): Promise<void> {
  const spec = {
    backoffLimit: 0,
    activeDeadlineSeconds: deadlineSeconds(timeoutMs),
    ttlSecondsAfterFinished: run.keep ? ttlSeconds.kept : ttlSeconds.abandoned,
    template: {
      metadata: withoutSidecars(run.labels),
      spec: { ...podSpec, restartPolicy: 'Never' },
    },
  };
  try {
    await run.create(jobs, { apiVersion: jobs.apiVersion, kind: 'Job', metadata: { name }, spec });
  } catch (error) {
    if (!hasStatus(error, 404)) throw error;
    throw new AicrError('not-found', `the namespace "${run.namespace}" does not exist`, {
      remedy: `Run "kubectl create namespace ${run.namespace}", or give another --namespace.`,
    });
  }
}

async function untilPodEnds(run: Run, request: JobRequest): Promise<Pod> {
  const deadline = Date.now() + request.timeoutMs;
  const scheduleBy = Date.now() + (request.schedulingGraceMs ?? 0);
  for (let pause = 250; ; pause = Math.min(pause * 1.2, 2000)) {
    await sleep(Math.min(pause, Math.max(deadline - Date.now(), 0)), undefined, { signal: run.signal });
    const pod = await findPodOfJob(run, request.name);
    const warnings = await (pod ? checkPod(run, request.subject, pod, scheduleBy) : checkJob(run, request));
    if (pod && hasEnded(pod)) return pod;
    if (Date.now() < deadline) continue;
    if (pod?.status.phase === 'Running') request.onTimeout?.(await logTail(run, pod, containerOf(request)));
    throw timedOut(request, pod, warnings);
  }
}

/** Does not throw, as that would hide the timeout. */
function logTail(
  { cluster, namespace, signal }: Run,
  { metadata: { name } }: Pod,
  container: string,
): Promise<string> {
  const options = { container, tailLines: 1000, limitBytes: maxLogBytes, timeoutMs: 5000, signal };
  return podLog(cluster, { namespace, name }, options).catch(
    (error: unknown) => `Its log could not be read: ${messageOf(error)}`,
  );
}

/** Throws if the pod cannot start. Until the time `scheduleBy` it may be unschedulable. */
export async function checkPod(run: Run, subject: string, pod: Pod, scheduleBy: number): Promise<Warning[]> {
  const warnings = pod.status.phase === 'Pending' ? await warningsAbout(run, pod) : [];
  const diagnosis = diagnosePod(pod, warnings);
  if (diagnosis && (diagnosis.obstacle !== 'unschedulable' || Date.now() >= scheduleBy))
    throw new StartError(subject, diagnosis);
  return warnings;
}

async function checkJob(run: Run, { name, subject }: JobRequest): Promise<Warning[]> {
  const job = await findJob(run, name);
  if (!job || job.status.conditions.some(({ type, status }) => type === 'Failed' && status === 'True')) {
    throw new AicrError('unavailable', `${subject} was deleted before it ended (Job ${name})`, {
      remedy: 'Its node may have been drained or removed. Try again.',
    });
  }
  const warnings = await warningsAbout(run, job);
  const diagnosis = diagnoseJob(warnings);
  if (diagnosis) throw new StartError(subject, diagnosis);
  return warnings;
}

function timedOut(
  { subject, timeoutMs, timeoutFlag = '--timeout' }: JobRequest,
  pod: Pod | undefined,
  warnings: Warning[],
): AicrError {
  const state = pod ? `its pod is ${pod.status.phase}` : 'it has no pod';
  const warning = warnings.at(-1);
  const why = warning ? `${state} (${warning.message})` : state;
  return new AicrError('timeout', `${subject} did not end within ${timeoutMs / 1000} s: ${why}`, {
    remedy: `Raise ${timeoutFlag}, or add --no-cleanup and look at the Job.`,
  });
}
