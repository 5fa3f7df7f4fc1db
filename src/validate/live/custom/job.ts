import { AicrError, invalid } from '../../../core/errors.ts';
import { toYaml } from '../../../documents/emit.ts';
import { MiB } from '../../../documents/limits.ts';
import { hasStatus } from '../../../kube/errors.ts';
import { StartError } from '../../../kube/workloads/diagnose.ts';
import { maxLogBytes, type JobResult } from '../../../kube/workloads/job.ts';
import { jobs } from '../../../kube/workloads/observe.ts';
import { jobRules } from '../../../kube/workloads/rules.ts';
import type { Right } from '../../../rbac/rights.ts';
import type { CatalogCheck } from '../../../recipe/catalog/catalog.ts';
import { runCheckJob } from '../check-job.ts';
import type { CheckContext, CheckResult } from '../check.ts';
import { accountKinds, accountRights, provideAccount } from './account.ts';
import { configMapName, inputs, validatorPod, type Input } from './pod.ts';
import { broken, recordOutput, verdictOf } from './verdict.ts';

const configMaps = { apiVersion: 'v1', resource: 'configmaps' };

export function jobRights(entry: CatalogCheck, namespace: string): Right[] {
  const inputRule = { apiGroups: [''], resources: ['configmaps'], verbs: ['create', 'delete', 'list'] };
  return [
    ...[...jobRules, inputRule].map((rule) => ({ namespace, rule })),
    ...accountRights(entry, namespace),
  ];
}

export async function runImage(entry: CatalogCheck, context: CheckContext): Promise<CheckResult> {
  const files = inputs.map((input) => ({ input, text: mountable(input, context) }));
  const ended = await context
    .withRun([jobs, configMaps, ...accountKinds(entry)], async (run) => {
      const slug = entry.name.toLowerCase().replace(/[^a-z\d]+/g, '-');
      const name = `aicr-${slug.slice(0, 40)}-${run.id}`;
      // First, so that the API server has learnt of the binding when the pod starts.
      const account = await provideAccount(run, entry, name);
      for (const { input, text } of files) {
        await run.create(configMaps, {
          apiVersion: 'v1',
          kind: 'ConfigMap',
          metadata: { name: configMapName(run, input) },
          immutable: true,
          data: { [`${input}.yaml`]: text },
        });
      }
      const podSpec = { ...validatorPod(entry, run, account), ...context.podSettings };
      return runCheckJob(context, run, {
        name,
        subject: `validator ${entry.name}`,
        podSpec,
        timeoutMs: context.timeoutMs,
      });
    })
    .catch((error: unknown) => {
      throw withRemedy(error);
    });
  recordOutput(context, ended.log);
  return jobVerdict(ended);
}

export function jobVerdict({ exitCode, reason, terminationMessage, log }: JobResult): CheckResult {
  // The kernel may kill only a child, which leaves the validator to exit as it likes.
  if (reason === 'OOMKilled') {
    return broken('ran out of memory', '', 'Raise "resources.memory" in its entry.');
  }
  if (exitCode === 2 && Buffer.byteLength(log) >= maxLogBytes) {
    return broken(
      'exited with status 2 after too much output to tell a skip from a crash',
      '',
      'Print less.',
    );
  }
  return verdictOf({ exitCode, message: terminationMessage, output: log });
}

function mountable(input: Input, context: CheckContext): string {
  const text = toYaml(context[input]);
  const bytes = Buffer.byteLength(text);
  if (bytes <= MiB) return text;
  throw invalid(`the ${input} has ${bytes} bytes, and the ConfigMap that takes it to a Job holds ${MiB}`, {
    remedy: `Give a smaller ${input}, or run the validator with "command", which has no such limit.`,
  });
}

/** The remedies of a Job's errors name flags, where a validator has fields. */
function withRemedy(error: unknown): unknown {
  if (error instanceof StartError && error.obstacle === 'image') {
    const remedy = 'Check "image" in its entry, and give an --image-pull-secret if it needs one.';
    return new AicrError(error.kind, error.problem, { remedy });
  }
  if (hasStatus(error, 403) && error.status.message.includes('not currently held')) {
    const problem = `the validator's account cannot be given rights that you lack: ${error.status.message}`;
    const remedy = 'Get those rights, or name an account that has them in "serviceAccountName".';
    return new AicrError('unauthorized', problem.replace(/\s+/g, ' '), { remedy });
  }
  return error;
}
