import { invalid } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import type { ClusterAccess } from '../../kube/access.ts';
import type { RememberRun } from '../../kube/workloads/run.ts';
import { counted } from '../../report/phrases.ts';
import type { Finding } from '../../report/report.ts';
import { agentSettings, type AgentOptions } from '../../snapshot/agent/settings.ts';
import { checkFinding, type PlannedCheck } from '../checks.ts';
import type { Check, CheckResult } from './check.ts';
import { planFor } from './plan.ts';
import { loadCheck, timeoutOf } from './prepare.ts';
import { reachCluster } from './reach.ts';
import { runCheck, type Session } from './run-check.ts';
import { sharedReads } from './shared-reads.ts';

/** The cluster to check, and what a user may ask of the checks, under the names of the flags. */
export interface LiveOptions extends Pick<
  AgentOptions,
  'namespace' | 'imagePullSecret' | 'toleration' | 'noCleanup'
> {
  cluster: ClusterAccess;
  log: Logger;
  /** On an abort the findings are still returned, and unfinished checks fail. */
  signal?: AbortSignal;
  rememberRun?: RememberRun;
  readOnly?: boolean;
  /** For each check, in milliseconds. */
  checkTimeout?: number;
}

interface Step extends PlannedCheck {
  check: Check;
  timeoutMs: number;
}

type Inputs = Pick<Session, 'recipe' | 'snapshot' | 'catalog' | 'values'> & { isReady: boolean };

const heartbeatMs = 30_000;

/** One finding for each check. Those that only read run together, and then those that create, one by one. */
export async function runChecks(
  planned: readonly PlannedCheck[],
  { isReady, ...inputs }: Inputs,
  options: LiveOptions,
): Promise<Finding[]> {
  const { log, readOnly, checkTimeout: flagMs } = options;
  if (flagMs === 0) throw invalid('--check-timeout cannot be 0', { remedy: 'Give a duration such as 5m.' });
  const settings = settingsOf(options);
  const steps = await Promise.all(
    planned.map(async (plan): Promise<Step> => {
      const check = await loadCheck(plan.name, inputs.catalog);
      // One that needs no right for this recipe will skip, so there is nothing to announce or hold back.
      const isIdle = !check.rights(planFor(plan.phase, { ...inputs, namespace: settings.namespace })).length;
      const timeoutMs = timeoutOf(plan, check, { ...inputs, flagMs });
      return { ...plan, check: isIdle ? { ...check, creates: undefined } : check, timeoutMs };
    }),
  );
  const session = { ...inputs, ...settings, cluster: await reachCluster(options.cluster, options.signal) };
  const readers = steps.filter(({ check }) => !check.creates);
  const creators = steps.filter(({ check }) => check.creates);

  const count = counted(readers.length + (readOnly ? 0 : creators.length), 'check');
  log.info(`Running ${count} on the cluster "${session.cluster.context}"`);
  for (const { name, check } of readOnly ? [] : creators)
    log.info(`${name} will create ${check.creates ?? ''}, in namespace ${session.namespace}`);

  const findings = await runTogether(readers, session);
  for (const step of creators) {
    const withheld = whyNot(step, findings, { isReady, readOnly, signal: options.signal });
    if (!withheld) log.info(`${step.name}: started`);
    findings.push(withheld ? checkFinding(step, withheld) : await runStep(step, session));
  }
  return findings;
}

function settingsOf(options: LiveOptions): Omit<Session, keyof Inputs | 'cluster'> {
  const { log, signal, rememberRun, imagePullSecret, toleration } = options;
  const { namespace, tolerations, imagePullSecrets } = agentSettings({
    namespace: options.namespace,
    imagePullSecret,
    toleration,
  });
  const podSettings = { tolerations, imagePullSecrets: imagePullSecrets.map((name) => ({ name })) };
  return { namespace, podSettings, keep: options.noCleanup, log, signal, rememberRun };
}

async function runTogether(steps: readonly Step[], session: Session): Promise<Finding[]> {
  const ended = new AbortController();
  const reads = sharedReads(session.cluster, ended.signal);
  const findings = await Promise.all(steps.map((step) => runStep(step, { ...session, ...reads })));
  ended.abort();
  return findings;
}

async function runStep(step: Step, session: Session): Promise<Finding> {
  const { name, timeoutMs } = step;
  let waitedMs = 0;
  const heartbeat = setInterval(() => {
    waitedMs += heartbeatMs;
    session.log.info(`${name}: still running after ${waitedMs / 1000} s of at most ${timeoutMs / 1000} s`);
  }, heartbeatMs);
  const { evidence, ...outcome } = await runCheck(step.check, step, session);
  clearInterval(heartbeat);
  session.log.info(`${name}: ${outcome.status} in ${(outcome.durationMs / 1000).toFixed(1)} s`);
  return checkFinding(step, { ...outcome, evidence: evidence.length ? evidence : undefined });
}

/** Pods and benchmarks cost time and GPUs, so they are not spent on a cluster that is known to be broken. */
function whyNot(
  { phase, check }: Step,
  findings: readonly Finding[],
  { isReady, readOnly, signal }: { isReady: boolean } & Pick<LiveOptions, 'readOnly' | 'signal'>,
): CheckResult | undefined {
  if (readOnly)
    return { status: 'skipped', message: `Creates ${check.creates ?? ''}, and --read-only was given.` };
  if (signal?.aborted) return { status: 'failed', message: 'Cancelled before it started.' };
  if (!isReady) return blockedBy('readiness', 'Mend those failures first.');
  const isDeployed = !findings.some(({ suite, status }) => suite === 'deployment' && status === 'failed');
  if (isDeployed || phase === 'deployment') return undefined;
  return blockedBy('deployment', `Mend those failures first, or give --phase ${phase} to run it anyway.`);
}

function blockedBy(phase: string, remedy: string): CheckResult {
  return { status: 'failed', message: `Not run, as the ${phase} phase failed.`, remedy };
}
