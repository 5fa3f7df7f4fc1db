import { setTimeout as sleep } from 'node:timers/promises';
import { AicrError } from '../../core/errors.ts';
import { parseDcgmDiagnosis, parseDcgmDiscovery } from '../../host/dcgm.ts';
import { observeProgram, type ProgramRun } from '../../host/program.ts';
import { describeGpu, type Check, type CheckContext, type CheckResult, type Gpu } from '../check.ts';
import { cudaGpus } from '../cuda-gpus.ts';
import { graceMs, lastLines } from '../tool-output.ts';
import { judgeDiagnosis } from './judge.ts';
import { notTested } from './outcomes.ts';

export interface DcgmSettings {
  level: number;
  host: string;
  attempts: number;
  retryMs: number;
}

/** By level, well above the documented 30 s, 2 min, 15 min and 2 h. */
const limitMinutes = [5, 15, 60, 240];
const discoveryMs = 60_000;

// dcgmi exits with DCGM's code modulo 256.
const testErrorsStatus = 226;
const busyStatuses = [217, 222];
const badConnectionStatus = 235;

export function dcgmDiag(settings: DcgmSettings): Check {
  return async (context) => {
    const { saved } = context;
    try {
      if (saved) return judgeDiagnosis(parseDcgmDiagnosis(saved.text, saved.file));
      const result = await diagnose(settings, context);
      return { ...result, facts: [['DCGM', `level ${settings.level}, engine at ${settings.host}`]] };
    } catch (error) {
      if (!(error instanceof AicrError)) throw error;
      const problem = error.remedy ? error.message.slice(0, -error.remedy.length - 2) : error.message;
      return notTested(problem, error.remedy);
    }
  };
}

async function diagnose(settings: DcgmSettings, context: CheckContext): Promise<CheckResult> {
  const { level, host } = settings;
  const visible = await cudaGpus(context);
  const timeoutMs = context.timeoutMs ?? (limitMinutes[level - 1] ?? 0) * 60_000;
  const ask = asker(settings, context);

  const discovery = await ask(['discovery', '-l', '--host', host], Math.min(timeoutMs, discoveryMs));
  if (discovery.outcome !== 'succeeded') return unfinished(discovery, host);
  const ids = parseDcgmDiscovery(discovery.stdout);
  const gpus = new Map<number, Gpu>();
  for (const gpu of visible) {
    const id = ids.get(gpu.uuid ?? '');
    if (id === undefined) {
      return notTested(
        `the host engine at ${host} does not list ${describeGpu(gpu)}`,
        'Point DCGM_HOSTENGINE_ADDR at the engine of this node. If it is that one, restart it.',
        lastLines(discovery),
      );
    }
    gpus.set(id, gpu);
  }

  const list = [...gpus.keys()].join(',');
  const run = await ask(['diag', '-r', String(level), '-j', '--host', host, '-i', list], timeoutMs);
  if (run.status === undefined || isTransient(run) || (run.status !== 0 && !run.stdout.includes('{')))
    return unfinished(run, host);
  const diagnosis = parseDcgmDiagnosis(run.stdout, 'the output of dcgmi');
  const hasErrors = diagnosis.tests.some(({ results }) => results.some(({ errors }) => errors.length > 0));
  const isExplained = run.status === 0 || (run.status === testErrorsStatus && hasErrors);
  return judgeDiagnosis(
    { ...diagnosis, failedOverall: diagnosis.failedOverall || !isExplained },
    gpus,
    level,
  );
}

/** Runs dcgmi, again while the engine is busy or away. All calls share one count of attempts. */
function asker(
  { attempts, retryMs }: DcgmSettings,
  { signal, log }: CheckContext,
): (args: string[], timeoutMs: number) => Promise<ProgramRun> {
  let attempt = 1;
  return async (args, timeoutMs) => {
    for (; ; attempt++) {
      // On SIGTERM dcgmi stops its diagnostic in the engine, which SIGKILL would leave running.
      const run = await observeProgram('dcgmi', args, { timeoutMs, signal, graceMs });
      if (attempt >= attempts || !isTransient(run)) return run;
      log.warn(
        `DCGM's host engine is ${isBusy(run) ? 'busy' : 'unreachable'} (try ${attempt} of ${attempts})`,
      );
      await sleep(retryMs, undefined, { signal });
    }
  };
}

function isBusy({ status }: ProgramRun): boolean {
  return status !== undefined && busyStatuses.includes(status);
}

/** An engine that cannot be reached may be replaced by an embedded one, whose results count. */
function isTransient(run: ProgramRun): boolean {
  if (run.status === undefined || run.status === 0 || run.stdout.includes('"results"')) return false;
  const isAway = /unable to (?:establish a connection|connect)/i.test(run.stdout + run.stderr);
  return isBusy(run) || run.status === badConnectionStatus || isAway;
}

function unfinished(run: ProgramRun, host: string): CheckResult {
  const because = (problem: string, remedy: string): CheckResult =>
    notTested(problem, remedy, lastLines(run));
  if (run.outcome === 'missing') return because(run.reason, 'Install DCGM, or leave out dcgm-diag.');
  if (run.outcome === 'timed-out')
    return because(
      run.reason,
      'Look for a hung GPU in the kernel log, or allow more time with --check-timeout.',
    );
  if (isBusy(run))
    return because(
      `the host engine at ${host} stayed busy`,
      'Run again when the other diagnostic has ended.',
    );
  return because(run.reason, `Check that nv-hostengine runs at ${host}, or set DCGM_HOSTENGINE_ADDR.`);
}
