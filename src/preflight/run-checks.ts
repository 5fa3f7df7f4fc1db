import { AicrError } from '../core/errors.ts';
import { silentLogger } from '../core/logger.ts';
import type { HealthEvent, ProcessingStrategy } from '../events/health-event.ts';
import type { Finding, Report } from '../report/report.ts';
import type { Check, CheckContext, CheckResult, Gpu } from './check.ts';

export interface PreflightOptions extends Partial<Omit<CheckContext, 'gpus'>> {
  /** By name, in the order to run them. */
  checks: Readonly<Record<string, Check>>;
  /** Warnings fail, though their events do not become fatal. */
  strict?: boolean;
  /** The same for these rules alone, by id. */
  strictRules?: readonly string[];
  processingStrategy?: ProcessingStrategy;
}

export interface Preflight {
  report: Report;
  events: HealthEvent[];
}

/** Runs the checks one after another, as each wants the GPUs to itself. */
export async function runPreflight(options: PreflightOptions): Promise<Preflight> {
  const { env = process.env, log = silentLogger, nodeName = '', signal, timeoutMs, saved } = options;
  const { checks, strict = false, strictRules = [], processingStrategy = 'EXECUTE_REMEDIATION' } = options;
  let listing: Promise<Gpu[]> | undefined;
  const list = async (): Promise<Gpu[]> => (await import('./quick/query.ts')).visibleGpus({ signal });
  const context = { env, log, nodeName, signal, timeoutMs, saved, gpus: () => (listing ??= list()) };

  const start = Date.now();
  const facts: Report['facts'] = [['Checks', Object.keys(checks).join(', ')]];
  if (nodeName) facts.push(['Node', nodeName]);
  if (saved) facts.push(['Saved output', saved.file]);
  const findings: Finding[] = [];
  const events: HealthEvent[] = [];
  for (const [name, check] of Object.entries(checks)) {
    log.debug('running a check', { check: name });
    const judged = await runCheck(name, check, context);
    const result = failWarnings(judged, (rule) => strict || strictRules.includes(rule));
    const origin = { agent: `preflight-${name}`, nodeName, generatedTimestamp: new Date().toISOString() };
    events.push(...result.events.map((event) => ({ ...event, ...origin, processingStrategy })));
    facts.push(...(result.facts ?? []).filter(([label]) => !facts.some(([known]) => known === label)));
    const nodes = nodeName ? [nodeName] : undefined;
    findings.push(...result.findings.map((finding) => ({ nodes, ...finding })));
  }
  if (findings.length === 0) findings.push(...notTested('preflight', 'No check was chosen.').findings);
  return { report: { command: 'preflight', facts, findings, start, stop: Date.now() }, events };
}

async function runCheck(name: string, check: Check, context: CheckContext): Promise<CheckResult> {
  try {
    const result = await check(context);
    if (result.findings.some(({ status }) => status !== 'skipped')) return result;
    const { findings, events } = notTested(name, `The ${name} check tested nothing.`);
    return { ...result, findings: [...result.findings, ...findings], events };
  } catch (error) {
    if (context.signal?.aborted || !(error instanceof AicrError)) throw error;
    return notTested(name, `The ${name} check could not run: ${error.problem}.`, error.remedy);
  }
}

function failWarnings(result: CheckResult, isStrict: (rule: string) => boolean): CheckResult {
  const fails = ({ status, rule }: Finding): boolean => status === 'warning' && isStrict(rule.id);
  if (!result.findings.some(fails)) return result;
  return {
    ...result,
    findings: result.findings.map((finding) => (fails(finding) ? { ...finding, status: 'failed' } : finding)),
    events: result.events.filter(({ isHealthy }) => !isHealthy),
  };
}

function notTested(suite: string, message: string, remedy?: string): CheckResult {
  const rule = { id: 'preflight/tested', description: 'Every check that is asked for tests something.' };
  return {
    findings: [{ rule, suite, name: 'Not tested', status: 'failed', message, remedy }],
    events: [
      {
        componentClass: 'GPU',
        checkName: 'PreflightCheck',
        message,
        isFatal: false,
        isHealthy: false,
        recommendedAction: 'NONE',
        errorCode: ['PREFLIGHT_NOT_TESTED'],
        entitiesImpacted: [],
      },
    ],
  };
}
