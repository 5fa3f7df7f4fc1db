import { describe, expect, it } from 'vitest';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { validateRecipe } from '../../../src/validate/validate.ts';

const snapshot = parseSnapshot(
  `measurements:
  - {type: K8s, subtypes: [{subtype: server, data: {version: v1.33.5-eks-3025e55}}]}
  - {type: OS, subtypes: [{subtype: release, data: {ID: ubuntu, VERSION_ID: 24.10}}]}
  - {type: GPU, subtypes: [{subtype: smi, data: {gpu.model: NVIDIA GB200, gpu-count: 4}}]}`,
  'snapshot.yaml',
);

function validate(text, options = { phases: ['readiness'] }, against = snapshot) {
  const { recipe, document } = parseRecipe(
    `${text}\ncomponentRefs: [{name: a, type: Helm, source: ""}]`,
    'recipe.yaml',
  );
  return validateRecipe(recipe, against, { ...options, locate: document.locate });
}

const floor = 'constraints: [{name: K8s.server.version, value: ">= 1.32"}]';
const brief = (findings) => findings.map(({ suite, name, status }) => `${suite} ${name} ${status}`);

describe('readiness', () => {
  it('judges every constraint, each on its line, also after a failure', async () => {
    const findings = await validate(`constraints:
  - {name: K8s.server.version, value: ">= 1.34", remediation: Upgrade it.}
  - {name: OS.release.VERSION_ID, value: 24.10}
  - {name: OS.sysctl./proc/sys/kernel/osrelease, value: ">= 6.8"}
  - {name: OS.release.ID, value: rhel, severity: warning}
validation:
  readiness:
    constraints: [{name: GPU.smi.gpu-count, value: ">= 8"}]`);
    expect(findings.map(({ status, at }) => `${at.line} ${status}`)).toEqual([
      '2 failed',
      '3 passed',
      '4 failed',
      '5 warning',
      '8 failed',
    ]);
    expect(findings[0]).toMatchObject({
      expected: '>= 1.34',
      found: 'v1.33.5-eks-3025e55',
      remedy: 'Upgrade it.',
    });
  });

  it.each([
    ['readiness: {checks: [operator-health]}', 'recipe.yaml:2: there is no readiness check'],
    [
      'deployment: {constraints: [{name: K8s.server.version, value: ">= 9"}]}',
      'recipe.yaml:2: no deployment check judges',
    ],
  ])('refuses a gate that nothing would judge: %s', async (phase, message) => {
    await expect(validate(`${floor}\nvalidation: {${phase}}`)).rejects.toThrow(message);
  });

  it('fails when nothing was judged', async () => {
    expect(brief(await validate('kind: RecipeResult', { noCluster: true }))[0]).toBe(
      'recipe constraints failed',
    );
  });

  it('fails on GPUs that did not answer, and warns of another broken source', async () => {
    const notCollected = [
      { path: 'GPU.smi', cause: 'failed', reason: 'nvidia-smi hung' },
      { path: 'SystemD', cause: 'failed', reason: 'systemctl hung' },
      { path: 'OS.kmod', cause: 'unavailable', reason: 'no such file' },
    ];
    const findings = await validate(floor, undefined, { ...snapshot, notCollected });
    expect(brief(findings).slice(1)).toEqual(['snapshot GPU.smi failed', 'snapshot SystemD warning']);
  });
});

describe('checks that need a cluster', () => {
  const recipe = `${floor}\nvalidation:\n  deployment:\n    checks:\n      - operator-health`;

  it('are skipped with --no-cluster, all of a phase that has no list', async () => {
    expect(
      brief(await validate(recipe, { noCluster: true, phases: ['deployment', 'performance'] })).slice(1),
    ).toEqual(['deployment operator-health skipped', 'performance nccl-all-reduce-bw skipped']);
  });

  it('never pass without running', async () => {
    expect((await validate(recipe, { phases: ['deployment'] }))[1]).toMatchObject({
      status: 'failed',
      at: { line: 5 },
    });
  });

  it.each([
    [
      'operator-helth',
      'recipe.yaml:5: there is no deployment check "operator-helth". Did you mean "operator-health"?',
    ],
    ['dra-support', 'Move it to the conformance phase.'],
  ])('refuse the name %s, whichever phases run', async (name, message) => {
    await expect(async () => validate(recipe.replace('operator-health', name))).rejects.toThrow(message);
  });
});
