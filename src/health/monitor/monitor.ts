import { AicrError } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { runTogether } from '../../core/together.ts';
import type { HealthEvent } from '../../events/health-event.ts';
import type { Cluster } from '../../kube/cluster.ts';
import type { WatchOptions } from '../../kube/watch.ts';
import { kindResolver } from '../policies/kinds.ts';
import { cachedLookups } from '../policies/lookups.ts';
import { describeScope, groupByScope, type Policy } from '../policies/policy.ts';
import { clusterSource, presenceOf, type PolicySource } from '../policies/source.ts';
import type { PolicyState } from '../policies/state.ts';
import { commitTransitions, judgePolicy, type Judged } from '../policies/transitions.ts';
import type { Metrics } from './metrics.ts';
import { createMirror, keepMirrored, type Mirror } from './mirror.ts';

export interface MonitorOptions extends Omit<WatchOptions, 'signal'> {
  cluster: Cluster;
  policies: readonly Policy[];
  state: PolicyState;
  resyncMs: number;
  /** Must have stored the events when it returns. If it throws, they are offered again later. */
  emit: (events: readonly HealthEvent[]) => void;
  metrics: Metrics;
  log: Logger;
}

export interface Monitor {
  /** Resolves once `stop` aborts. */
  run: (stop: AbortSignal) => Promise<void>;
  /** The kinds that are not being watched now. */
  problems: () => string[];
}

const retryEveryMs = 30_000;

export function createMonitor(options: MonitorOptions): Monitor {
  const { cluster, policies, state, metrics, log } = options;
  const mirrors = groupByScope(policies).map(createMirror);
  const lastError = new Map<Policy | Mirror, string>();
  let wake = (): void => undefined;

  async function judgeChanges(mirror: Mirror, source: PolicySource, signal: AbortSignal): Promise<void> {
    const { objects, due, isAllDue } = mirror;
    mirror.due = new Set();
    mirror.isAllDue = false;
    // New for each pass, so that no answer is older than the change that it helps to judge.
    const lookups = cachedLookups(
      mirrors.filter(({ problem }) => problem === undefined),
      source.get,
    );
    const judged: Judged[] = [];
    for (const policy of mirror.policies) {
      const judging = { lookups, matches: state.matchesOf(policy), signal };
      judged.push(await judgePolicy(policy, objects, judging, isAllDue ? undefined : due));
    }
    for (const result of judged) noteErrors(result, mirror);
    // Only a failure to emit is tried again. One to save the state ends the monitor.
    const attempt = { isEmitted: false };
    try {
      const events = commitTransitions(judged, state, (batch) => {
        options.emit(batch);
        attempt.isEmitted = true;
      });
      for (const event of events) metrics.emitted(event, mirror.scope.kind);
    } catch (error) {
      if (attempt.isEmitted || !(error instanceof AicrError)) throw error;
      log.error(`cannot record events, and will try again: ${error.message}`);
      for (const { policy, verdicts } of judged) {
        metrics.publishFailed(policy);
        for (const { key } of verdicts) mirror.toRetry.add(key);
      }
    }
  }

  function noteErrors({ policy, verdicts }: Judged, mirror: Mirror): void {
    const unknown = verdicts.filter((verdict) => verdict.state === 'unknown');
    for (const { key, error } of unknown) {
      metrics.evaluationFailed(policy, error.type);
      if (error.type !== 'cel_error') mirror.toRetry.add(key);
    }
    const [first] = unknown;
    if (!first || lastError.get(policy) === first.error.message) return;
    lastError.set(policy, first.error.message);
    log.warn(`policy "${policy.name}" cannot judge ${first.key}: ${first.error.message}`, {
      objects: unknown.length,
    });
  }

  async function checkNamespace(mirror: Mirror, source: PolicySource): Promise<void> {
    const presence = await presenceOf(mirror, source);
    mirror.namespaceProblem = undefined;
    if (!presence || presence.state === 'exists') {
      lastError.delete(mirror);
      return;
    }
    const problem = `there is no ${describeScope(mirror.scope)}, and ${presence.problem}`;
    if (lastError.get(mirror) !== problem) log.warn(problem);
    lastError.set(mirror, problem);
    if (presence.state === 'unknown') return;
    mirror.namespaceProblem = problem;
    metrics.watchFailed(mirror.scope.kind, 'not-found');
  }

  async function judgeUntil(signal: AbortSignal, source: PolicySource): Promise<void> {
    const every = (ms: number, mark: (mirror: Mirror) => void): NodeJS.Timeout =>
      setInterval(
        () => {
          mirrors.forEach(mark);
          wake();
        },
        Math.min(ms, 2 ** 31 - 1),
      );
    const timers = [
      every(options.resyncMs, (mirror) => (mirror.isAllDue = true)),
      every(retryEveryMs, (mirror) => {
        for (const key of mirror.toRetry) mirror.due.add(key);
        mirror.toRetry.clear();
        if (mirror.namespaceProblem) mirror.isAllDue = true;
      }),
    ];
    signal.addEventListener('abort', () => {
      wake();
    });
    // Stale objects are not judged: time alone could make them fire or recover.
    const isDue = ({ problem, isAllDue, due }: Mirror): boolean =>
      problem === undefined && (isAllDue || due.size > 0);
    try {
      while (!signal.aborted) {
        if (!mirrors.some(isDue)) await new Promise<void>((resolve) => (wake = resolve));
        for (const mirror of mirrors)
          if (isDue(mirror)) {
            await judgeChanges(mirror, source, signal);
            await checkNamespace(mirror, source);
          }
      }
    } finally {
      timers.forEach(clearInterval);
    }
  }

  return {
    problems: () => mirrors.flatMap(({ problem, namespaceProblem }) => problem ?? namespaceProblem ?? []),
    run: (stop) =>
      runTogether(stop, (signal) => {
        const resolveKind = kindResolver(cluster, signal);
        const onChange = (): void => {
          wake();
        };
        return [
          judgeUntil(signal, clusterSource(cluster, signal, resolveKind)),
          ...mirrors.map((mirror) => keepMirrored(mirror, { ...options, resolveKind, onChange, signal })),
        ];
      }),
  };
}
