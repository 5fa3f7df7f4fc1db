import { invalid } from '../../core/errors.ts';
import { suggest } from '../../core/nearest.ts';
import { checkNames, type Check, type CheckName } from '../../preflight/check.ts';
import type { OptionValues } from '../options.ts';
import type { options } from '../preflight.ts';

type Values = OptionValues<typeof options>;

/** Each loads its check and reads its settings, so a bad one is refused before any check runs. */
const loaders: Record<CheckName, (values: Values) => Promise<Check>> = {
  quick: async (values) => (await import('../../preflight/quick/quick.ts')).quickCheck(values),
  'dcgm-diag': async (values) => (await import('./preflight-diag.ts')).dcgmDiagFrom(values, process.env),
  'nccl-loopback': async (values) =>
    (await import('./preflight-diag.ts')).ncclLoopbackFrom(values, process.env),
  'nccl-allreduce': async (values) =>
    (await import('./preflight-diag.ts')).ncclAllReduceFrom(values, process.env),
};

export async function chooseChecks(values: Values): Promise<Record<string, Check>> {
  const names = [...new Set(values.check.map(checkNamed))];
  if (values.from !== undefined && names.length > 1)
    throw invalid('--from holds the output of one tool', { remedy: 'Give one --check with it.' });
  if (values.expectedGpus === 0) throw invalid('--expected-gpus cannot be 0', { remedy: 'Give 1 or more.' });
  if (values.expectedGpus !== undefined && !names.includes('quick'))
    throw invalid('--expected-gpus is judged by the quick check', { remedy: 'Add quick to --check.' });
  if (values.failOn.length > 0 && !names.includes('quick'))
    throw invalid('--fail-on names items of the quick check', { remedy: 'Add quick to --check.' });
  if (values.checkTimeout === 0)
    throw invalid('--check-timeout cannot be 0', { remedy: "Leave it out for each check's own limit." });
  const checks: Record<string, Check> = {};
  for (const name of names) checks[name] = await loaders[name](values);
  return checks;
}

/** NVSentinel names its checks by their containers: `preflight-dcgm-diag`. */
function checkNamed(text: string): CheckName {
  const wanted = text.toLowerCase().replace(/^preflight-/, '');
  const name = checkNames.find((candidate) => candidate === wanted);
  if (name) return name;
  throw invalid(`there is no check named "${text}"`, { remedy: suggest(wanted, checkNames) });
}
