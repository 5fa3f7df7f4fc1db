import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { AicrError } from '../../../src/core/errors.ts';
import { silentLogger } from '../../../src/core/logger.ts';
import { listAll } from '../../../src/kube/list.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { evidenceFiles } from '../../../src/validate/evidence.ts';
import { builtinChecks } from '../../../src/validate/live/builtin.ts';
import { validateRecipe } from '../../../src/validate/validate.ts';

// Test files share their modules, so the table is put back.
const realChecks = { ...builtinChecks };
afterEach(() => void Object.assign(builtinChecks, realChecks));

const snapshot = parseSnapshot(
  'measurements: [{type: K8s, subtypes: [{subtype: server, data: {version: v1.33.5}}]}]',
  'snapshot.yaml',
);
const pass = async () => ({ status: 'passed', message: 'Fine.' });
const fail = async () => ({ status: 'failed', message: 'Broken.' });
const hang = () => new Promise(() => undefined);
const creating = (run) => ({ run, creates: 'a pod' });
const phaseOf = (name) =>
  ({ 'nccl-all-reduce-bw': 'performance', 'dra-support': 'conformance', 'platform-health': 'conformance' })[
    name
  ] ?? 'deployment';

/** Validates with these checks in place of the built-in ones. */
async function validate(checks, { floor = '1.32', deployment, live, ...options } = {}) {
  const validation = {
    deployment: { checks: [], ...deployment },
    performance: { checks: [] },
    conformance: { checks: [] },
  };
  for (const [name, check] of Object.entries(checks)) {
    builtinChecks[name] = async () => ({
      timeoutMs: 20_000,
      rights: () => [{}],
      ...(check.run ? check : { run: check }),
    });
    validation[phaseOf(name)].checks.push(name);
  }
  const constraints = [{ name: 'K8s.server.version', value: `>= ${floor}` }];
  const componentRefs = [{ name: 'a', type: 'Helm', source: '' }];
  const { recipe } = parseRecipe(JSON.stringify({ constraints, componentRefs, validation }), 'recipe.yaml');
  const [paths, lines] = [[], []];
  const send = async ({ path }) => {
    paths.push(path);
    await sleep(5);
    return { status: 200, bytes: async () => Buffer.from('{"gitVersion": "v1.33.5", "items": [1]}') };
  };
  const cluster = { isConfigured: async () => true, connect: async () => ({ context: 'test', send }) };
  const log = { ...silentLogger, info: (line) => lines.push(line) };
  const findings = await validateRecipe(recipe, snapshot, { ...options, live: { cluster, log, ...live } });
  const results = Object.fromEntries(
    findings.map(({ name, status, message }) => [name, `${status}: ${message}`]),
  );
  return { findings, results, paths, lines };
}

describe('a check', () => {
  it('fails if it throws, and keeps its evidence and the remedy', async () => {
    const { findings, results } = await validate({
      'operator-health': async ({ evidence }) => {
        evidence('one\ntwo\n');
        throw new AicrError('unauthorized', 'cannot list pods', { remedy: 'Grant it.' });
      },
      'expected-resources': () => JSON.parse('{}').a.b,
    });
    expect(findings[1]).toMatchObject({
      status: 'failed',
      message: 'Cannot list pods.',
      remedy: 'Grant it.',
      evidence: ['one', 'two'],
    });
    expect(results['expected-resources']).toMatch(/^failed: The check broke off/);
  });

  it('has secrets redacted from its message and evidence, but not what follows the name of an object', async () => {
    const cause = 'certs/Deployment/cert-manager-webhook: Error';
    const { findings } = await validate({
      'operator-health': async ({ evidence }) => {
        evidence(`${cause}\nDB_PASSWORD=hunter2\nhf_${'a'.repeat(30)}`);
        throw new AicrError('unavailable', `No start in ${cause} with token: hunter2`);
      },
    });
    expect(findings[1]).toMatchObject({
      message: `No start in ${cause} with token: [redacted]`,
      evidence: [cause, 'DB_PASSWORD=[redacted]', '[redacted]'],
    });
  });

  it.each([
    ['its own', {}, 0.03],
    ["the phase's", { deployment: { timeout: '20ms' } }, 0.02],
    ["the flag's", { deployment: { timeout: '20ms' }, live: { checkTimeout: 10 } }, 0.01],
  ])('fails at %s timeout, even if it ignores the signal', async (_, options, seconds) => {
    const { results } = await validate({ 'operator-health': { run: hang, timeoutMs: 30 } }, options);
    expect(results['operator-health']).toBe(`failed: Timed out after ${seconds} s.`);
  });

  it.each([
    [{ deployment: { timeout: 'soon' } }, 'cannot be "soon"'],
    [{ live: { checkTimeout: 0 } }, '--check-timeout cannot be 0'],
    [{ live: { namespace: 'No_Good' } }, '--namespace cannot be'],
    [{ skipChecks: ['operator-helth'] }, 'Did you mean "operator-health"'],
    [{ live: { cluster: { isConfigured: async () => false } } }, '--no-cluster'],
  ])('is not started with %j', async (options, message) => {
    const run = vi.fn(pass);
    await expect(validate({ 'operator-health': run }, options)).rejects.toThrow(message);
    expect(run).not.toHaveBeenCalled();
  });
});

describe('the order of checks', () => {
  const all = {
    'operator-health': pass,
    'check-nvidia-smi': creating(pass),
    'nccl-all-reduce-bw': creating(pass),
    'dra-support': creating(pass),
    'platform-health': pass,
  };
  const statuses = ({ results }) =>
    Object.keys(all)
      .map((name) => results[name].split(':')[0])
      .join(' ');

  it('runs readers together on shared requests, and then announced creators one by one', async () => {
    const list = async ({ cluster }) => {
      const pods = await listAll(cluster, { apiVersion: 'v1', resource: 'pods' });
      return pods.length === 1 ? pass() : fail();
    };
    let running = 0;
    const alone = creating(async () => {
      running++;
      await sleep(5);
      return running-- === 1 ? pass() : fail();
    });
    const run = await validate({
      ...all,
      'operator-health': list,
      'platform-health': list,
      'check-nvidia-smi': alone,
      'dra-support': alone,
    });
    expect(statuses(run)).toBe('passed passed passed passed passed');
    expect(run.paths).toEqual(['/version', '/api/v1/pods']);
    expect(run.lines[1]).toBe('check-nvidia-smi will create a pod, in namespace default');
  });

  it('gives a later look the recent answer, and a poll a new one', async () => {
    const pods = { apiVersion: 'v1', resource: 'pods' };
    const twice = (way) => async (context) => {
      await listAll(context[way], pods);
      await listAll(context[way], pods);
      return pass();
    };
    expect((await validate({ 'operator-health': twice('recent') })).paths).toHaveLength(2);
    expect((await validate({ 'operator-health': twice('cluster') })).paths).toHaveLength(3);
  });

  it.each([
    ['readiness fails', {}, { floor: '1.40' }, 'passed failed failed failed passed'],
    ['deployment fails', { 'operator-health': fail }, {}, 'failed passed failed failed passed'],
    ['performance fails', { 'nccl-all-reduce-bw': creating(fail) }, {}, 'passed passed failed passed passed'],
    [
      'a creator has nothing to do',
      { 'operator-health': fail, 'dra-support': { ...creating(pass), rights: () => [] } },
      {},
      'failed passed failed passed passed',
    ],
    ['it may only read', {}, { live: { readOnly: true } }, 'passed skipped skipped skipped passed'],
    [
      'one is left out',
      { 'operator-health': fail },
      { skipChecks: ['operator-health'] },
      'skipped passed passed passed passed',
    ],
  ])('when %s', async (_, checks, options, expected) => {
    expect(statuses(await validate({ ...all, ...checks }, options))).toBe(expected);
  });

  it('keeps finished results on a cancel, and fails the rest', async () => {
    const controller = new AbortController();
    const cancel = creating(() => (controller.abort(), hang()));
    const { results } = await validate(
      { ...all, 'check-nvidia-smi': cancel },
      { live: { signal: controller.signal } },
    );
    expect(results).toMatchObject({
      'operator-health': 'passed: Fine.',
      'check-nvidia-smi': 'failed: Cancelled before it finished.',
      'dra-support': 'failed: Cancelled before it started.',
    });
  });
});

it.each([
  ['Deployment.gpu-operator.version', 'gpu-operator-version', undefined],
  ['Deployment.gpu-operator.version', 'operator-health', 'failed'],
  ['Deployment.gpu-operator.verison', 'gpu-operator-version', 'failed'],
])('judges the constraint %s beside the check %s as %s', async (name, check, status) => {
  const { findings } = await validate(
    { [check]: pass },
    { deployment: { constraints: [{ name, value: '>= 1' }] } },
  );
  expect(findings.find(({ rule }) => rule.id === 'recipe/unread-constraint')?.status).toBe(status);
});

it('fails a second constraint of one name, which no check reads', async () => {
  const constraints = ['>= 1', '< 2'].map((value) => ({ name: 'Deployment.gpu-operator.version', value }));
  const { findings } = await validate({ 'gpu-operator-version': pass }, { deployment: { constraints } });
  expect(findings.filter(({ rule }) => rule.id === 'recipe/unread-constraint')).toMatchObject([
    { status: 'failed', message: expect.stringContaining('"< 2" is never judged') },
  ]);
});

it.each([
  [['passed', 'passed'], 'Passed'],
  [['passed', 'failed'], 'Failed'],
  [['passed', 'skipped'], 'Incomplete'],
  [['passed', 'warning'], 'Incomplete'],
  [['passed'], 'Incomplete'],
  [['skipped', 'skipped'], 'Not checked'],
  [[], 'Not checked'],
])('shows the evidence of %j as %s', (statuses, result) => {
  const names = ['accelerator-metrics', 'ai-service-metrics'];
  const findings = statuses.map((status, index) => ({
    rule: { description: 'Metrics.' },
    suite: 'conformance',
    name: names[index],
    status,
    message: 'Said\n# so',
    evidence: ['```', 'Result: **Passed**'],
  }));
  const files = evidenceFiles({ findings, facts: [], start: 0 }, 'out');
  const page = files.find(({ path }) => path.endsWith('accelerator-metrics.md')).content;
  expect(files).toHaveLength(9);
  expect(files[0].content).toContain(`(accelerator-metrics.md) | ${result} |`);
  expect(page.split('\n')[2]).toBe(`Result: **${result}**`);
  expect(page).not.toContain('\n# so');
});
