import { hostname } from 'node:os';
import { AicrError } from '../../core/errors.ts';
import { readText } from '../../documents/read.ts';
import { checkWritable, writeFiles } from '../../documents/write.ts';
import type { Exporter } from '../../events/exporter.ts';
import type { HealthEvent } from '../../events/health-event.ts';
import { runPreflight } from '../../preflight/run-checks.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import type { options } from '../preflight.ts';
import { openExporter } from './exporter.ts';
import { chooseChecks } from './preflight-checks.ts';
import { failureLines, writeTerminationMessage } from './preflight-termination.ts';
import { reportFiles, reportOutcome } from './reports.ts';

type Values = OptionValues<typeof options>;

export async function executePreflight(values: Values, context: Context): Promise<Outcome> {
  const { log } = context;
  let reasons: string[] = [];
  try {
    const outcome = await judge(values, context);
    if (outcome.report) reasons = failureLines(outcome.report);
    if (outcome.error) reasons.push(outcome.error.message);
    if (values.processingStrategy !== 'STORE_ONLY') return outcome;
    // The one gate: neither a finding nor a sink that is down holds up the workload.
    if (outcome.error) log.warn(outcome.error.message);
    if (outcome.failed) log.warn('The preflight failed, but STORE_ONLY lets the work start.');
    return { ...outcome, failed: false, error: undefined };
  } catch (error) {
    if (error instanceof AicrError) reasons = [error.message];
    throw error;
  } finally {
    writeTerminationMessage(reasons, values.terminationLog, log);
  }
}

async function judge(values: Values, context: Context): Promise<Outcome> {
  const { log, signal } = context;
  const { from, strict, processingStrategy, checkTimeout: timeoutMs } = values;
  const checks = await chooseChecks(values);
  // A diagnostic can take hours.
  for (const path of [values.ctrf, values.sarif, values.junit, values.summary]) if (path) checkWritable(path);
  const saved = from === undefined ? undefined : await readText(from, { signal });
  // Saved output may be another machine's, whose faults must not be laid on this one.
  const nodeName = values.nodeName ?? (process.env.NODE_NAME || (saved ? '' : hostname()));
  const exporter = await openExporter(values, context);
  try {
    const run = await runPreflight({
      checks,
      log,
      signal,
      nodeName,
      timeoutMs,
      saved,
      strict,
      strictRules: values.failOn.map((item) => `preflight/quick/${item}`),
      processingStrategy,
    });
    const report = { ...run.report, target: values.clusterName };
    writeFiles(await reportFiles(report, values));
    return { ...reportOutcome(report, values), error: await deliver(run.events, exporter, signal) };
  } finally {
    await exporter?.close();
  }
}

/** A sink that is down, or a full event log, must not hide the verdict. */
async function deliver(
  events: HealthEvent[],
  exporter?: Exporter,
  signal?: AbortSignal,
): Promise<AicrError | undefined> {
  try {
    exporter?.append(events);
    await exporter?.drain();
    return undefined;
  } catch (error) {
    if (signal?.aborted || !(error instanceof AicrError)) throw error;
    return error;
  }
}
