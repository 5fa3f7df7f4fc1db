import { setMaxListeners } from 'node:events';
import { AicrError, messageOf } from '../../core/errors.ts';
import { redactOutput } from '../../health/redact.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { startDeadline } from '../../kube/deadline.ts';
import { withRun, type RememberRun } from '../../kube/workloads/run.ts';
import type { Finding } from '../../report/report.ts';
import type { LivePhase } from '../checks.ts';
import type { Check, CheckContext, CheckResult } from './check.ts';
import { planFor } from './plan.ts';

/** What all the checks of a run share. */
export interface Session extends Pick<
  CheckContext,
  'cluster' | 'recipe' | 'snapshot' | 'catalog' | 'values' | 'namespace' | 'podSettings' | 'log'
> {
  recent?: Cluster;
  /** Leave what the checks create for a person to look at. */
  keep?: boolean;
  rememberRun?: RememberRun;
  signal?: AbortSignal;
}

type CheckOutcome = CheckResult & Required<Pick<Finding, 'evidence' | 'durationMs'>>;

/** Never throws: however the check ends, it has a redacted result, and what it created is removed. */
export async function runCheck(
  check: Check,
  { phase, timeoutMs = check.timeoutMs }: { phase: LivePhase; timeoutMs?: number },
  { keep, rememberRun, signal: cancel, ...shared }: Session,
): Promise<CheckOutcome> {
  const start = performance.now();
  const { cluster, recent = cluster, namespace, log } = shared;
  const evidence: string[] = [];
  const runs: Promise<unknown>[] = [];
  const ended = new AbortController();
  let result: CheckResult;
  try {
    const deadline = startDeadline(timeoutMs + (check.graceMs ?? 0), () => timedOut(timeoutMs), cancel);
    const { signal } = ended;
    setMaxListeners(0, signal);
    const aborted = new Promise<never>((_, reject) => {
      deadline.signal.addEventListener('abort', () => {
        // First, so that the reason wins over whatever the check makes of the abort.
        const reason: unknown = deadline.signal.reason;
        reject(reason instanceof Error ? reason : new Error(String(reason)));
        ended.abort(reason);
      });
    });
    const context: CheckContext = {
      ...shared,
      ...planFor(phase, shared),
      cluster: endingWith(signal, cluster),
      recent: endingWith(signal, recent),
      timeoutMs,
      signal,
      evidence: (text) => evidence.push(text.trimEnd()),
      withRun: (kinds, work) => {
        const run = withRun(cluster, { namespace, kinds, keep, rememberRun, log, signal }, work);
        runs.push(run);
        return run;
      },
    };
    try {
      result = await Promise.race([aborted, check.run(context)]);
    } finally {
      deadline.release();
    }
  } catch (error) {
    result = cancel?.aborted ? cancelled : failureOf(error);
  }
  ended.abort();
  await Promise.allSettled(runs);
  return {
    ...result,
    message: withoutSecrets(result.message),
    evidence: evidence.flatMap((text) => withoutSecrets(text).split('\n')),
    durationMs: Math.round(performance.now() - start),
  };
}

/** A check that has ended sends nothing more, whether or not it passes the signal on. */
function endingWith(signal: AbortSignal, cluster: Cluster): Cluster {
  return { ...cluster, send: (request) => cluster.send({ ...request, signal: request.signal ?? signal }) };
}

/** `Deployment/cert-manager-webhook: Error` looks like a secret after its name, so objects' names end a part. */
function withoutSecrets(text: string): string {
  return text
    .split(/(?<=\b[A-Z][A-Za-z]*\/[a-z\d.-]+: )/)
    .map(redactOutput)
    .join('');
}

const cancelled: CheckResult = { status: 'failed', message: 'Cancelled before it finished.' };

function timedOut(timeoutMs: number): AicrError {
  return new AicrError('timeout', `timed out after ${timeoutMs / 1000} s`, {
    remedy: 'See the evidence for how far it got. If the cluster is only slow, raise --check-timeout.',
  });
}

function failureOf(error: unknown): CheckResult {
  if (!(error instanceof AicrError))
    return { status: 'failed', message: `The check broke off: ${messageOf(error)}` };
  const { problem, remedy } = error;
  const sentence = problem.charAt(0).toUpperCase() + problem.slice(1);
  return { status: 'failed', message: /[.!?]$/.test(sentence) ? sentence : `${sentence}.`, remedy };
}
