import { runJob, type JobRequest, type JobResult } from '../../kube/workloads/job.ts';
import type { Run } from '../../kube/workloads/run.ts';
import type { CheckContext } from './check.ts';
import { recordOutput } from './custom/verdict.ts';

/** The `graceMs` of a check whose Job may take all of its time: enough to read the log. */
export const jobGraceMs = 15_000;

/** Runs a check's Job. If it times out, what it has printed becomes evidence. */
export function runCheckJob(context: CheckContext, run: Run, request: JobRequest): Promise<JobResult> {
  const onTimeout = (log: string): void => {
    recordOutput(context, log);
  };
  return runJob(run, { ...request, timeoutFlag: '--check-timeout', onTimeout });
}
