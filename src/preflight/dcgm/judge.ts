import type { DcgmDiagnosis, DcgmError, DcgmResult, DcgmTest } from '../../host/dcgm.ts';
import type { Finding } from '../../report/report.ts';
import { describeGpu, type CheckEvent, type CheckResult, type Gpu } from '../check.ts';
import { findGaps, gpusOf, type Gap } from './coverage.ts';
import { actionOf, errorCodeOf, persistenceModeId } from './error-codes.ts';
import { dcgmEvent, notTested, ranRule, remedies, suite, testRule } from './outcomes.ts';

/** The GPUs that were asked for, by the engine's id. Saved output has none. */
type Asked = ReadonlyMap<number, Gpu>;

const gravestFirst = ['CONTACT_SUPPORT', 'RESTART_BM', 'RESTART_VM', 'COMPONENT_RESET'] as const;

export function judgeDiagnosis(
  diagnosis: DcgmDiagnosis,
  gpus: Asked = new Map(),
  level?: number,
): CheckResult {
  const parts = diagnosis.tests.flatMap((test) => byEntity(test).map((one) => judgeResult(test, one, gpus)));
  const hasFailed = parts.some(({ findings }) => findings.some(({ status }) => status === 'failed'));
  const problem = whyUnfinished(diagnosis, hasFailed);
  if (problem) parts.push(notTested(problem));
  else if (!hasFailed) parts.push(judgeCoverage(diagnosis, gpus, level));
  return { findings: parts.flatMap((part) => part.findings), events: parts.flatMap((part) => part.events) };
}

/** One result for each GPU, where iterations or a summary give several. */
function byEntity({ results }: DcgmTest): DcgmResult[] {
  const merged = new Map<string, DcgmResult>();
  const order = ['skip', 'pass', 'warn', 'fail'];
  for (const result of results) {
    const key = JSON.stringify(result.entity ?? null);
    const earlier = merged.get(key) ?? { ...result, errors: [] };
    const { status } = order.indexOf(result.status) > order.indexOf(earlier.status) ? result : earlier;
    merged.set(key, { ...result, status, errors: [...earlier.errors, ...result.errors] });
  }
  return [...merged.values()];
}

function whyUnfinished(diagnosis: DcgmDiagnosis, hasFailed: boolean): string | undefined {
  if (diagnosis.runtimeError) return `DCGM could not finish: ${diagnosis.runtimeError}`;
  const all = diagnosis.tests.flatMap(({ results }) => results);
  if (all.every(({ status }) => status === 'skip'))
    return all.length > 0 ? 'DCGM skipped every test' : 'DCGM gave no results';
  if (diagnosis.failedOverall && !hasFailed)
    return 'dcgmi ended with an error that its results do not explain';
  return undefined;
}

function judgeCoverage({ tests, gpuIds }: DcgmDiagnosis, gpus: Asked, level?: number): CheckResult {
  const asked = gpus.size > 0 ? gpus.keys() : gpuIds;
  const ids = [...new Set([...asked, ...gpusOf(tests.flatMap(({ results }) => results))])];
  const gaps = findGaps(tests, ids, (id) => nameOf({ group: 'GPU', id }, gpus), level);
  const failing = gaps.find(({ fails }) => fails);
  if (failing) return notTested(failing.problem, failing.remedy);
  return {
    findings: gaps.map(warningOf),
    events: [dcgmEvent('The DCGM diagnostic passed.', { isHealthy: true })],
  };
}

function warningOf({ problem, remedy }: Gap): Finding {
  return { rule: ranRule, suite, name: 'DCGM diagnostic', status: 'warning', message: `${problem}.`, remedy };
}

function judgeResult(test: DcgmTest, { entity, status, errors }: DcgmResult, gpus: Asked): CheckResult {
  const where = entity ? ` on ${nameOf(entity, gpus)}` : '';
  const gpu = entity?.group === 'GPU' ? gpus.get(entity.id) : undefined;
  const subject = entity && `${entity.group} ${gpu?.index ?? entity.id}`;
  const finding = { rule: testRule, suite, name: subject ? `${test.name} on ${subject}` : test.name };
  const said = [...new Set(errors.map(({ text }) => text.replace(/\s+/g, ' ').trim()))].join(' ');
  const say = (verb: string): string => `DCGM's ${test.name} test ${verb}${where}${said ? `: ${said}` : '.'}`;
  if (status === 'skip')
    return { findings: [{ ...finding, status: 'skipped', message: say('was skipped') }], events: [] };
  if (status === 'pass' && errors.length === 0)
    return { findings: [{ ...finding, status: 'passed', message: say('passed') }], events: [] };

  const ids = (errors.length > 0 ? errors : [{ text: '' }]).map((error) => idOf(error, test));
  // The JSON prints a warning as a failure.
  const faults = ids.filter((id) => id !== persistenceModeId);
  const fails = status === 'fail' && faults.length > 0;
  const actions = fails ? faults.map(actionOf) : [];
  const action = gravestFirst.find((one) => actions.includes(one)) ?? 'NONE';
  const message = say(fails ? 'failed' : 'warned');
  const remedy =
    faults.length > 0 ? remedies[action] : 'Turn persistence mode on: nvidia-smi -pm 1, as root.';
  const event = dcgmEvent(message, {
    checkName: `DcgmDiagnostic${camelCase(test.name)}`,
    isFatal: action !== 'NONE',
    recommendedAction: action,
    errorCode: [...new Set(ids.map(errorCodeOf))],
    entitiesImpacted: entitiesOf(entity, gpu),
  });
  return {
    findings: [{ ...finding, status: fails ? 'failed' : 'warning', message, remedy }],
    events: [event],
  };
}

/** DCGM up to 3.2 numbers no error, but has a test for persistence mode alone. */
function idOf({ id }: DcgmError, test: DcgmTest): number | undefined {
  return id ?? (test.name === 'Persistence Mode' ? persistenceModeId : undefined);
}

function nameOf({ group, id }: { group: string; id: number }, gpus: Asked): string {
  const gpu = group === 'GPU' ? gpus.get(id) : undefined;
  if (!gpu) return `${group} ${id}`;
  return gpu.index === id ? describeGpu(gpu) : `${describeGpu(gpu)}, which DCGM calls GPU ${id}`;
}

function entitiesOf(entity: DcgmResult['entity'], gpu: Gpu | undefined): CheckEvent['entitiesImpacted'] {
  if (gpu?.uuid) return [{ entityType: 'GPU_UUID', entityValue: gpu.uuid }];
  return entity ? [{ entityType: entity.group, entityValue: String(entity.id) }] : [];
}

function camelCase(name: string): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}
