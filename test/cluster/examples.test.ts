import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { uploads as pinned } from '../../scripts/composites/pr-check.ts';
import { agentRules } from '../../src/snapshot/agent/rules.ts';
import { runWorkflow } from '../rig/act.ts';
import * as rig from '../rig/index.ts';
import { startCompositeStep } from '../support/composites.ts';
import { readTree, repositoryRoot, scratch } from '../support/files.ts';
import { startGitHub } from '../support/github/index.ts';
import { gpuXml, printing, smiXml } from '../support/host.ts';
import { aicr } from '../support/product.ts';

const read = (path) => readFileSync(join(repositoryRoot, 'examples', path), 'utf8');
const [fitting, outdated] = ['eks-h100', 'eks-h100-outdated'].map((name) => read(`snapshots/${name}.yaml`));

let github, recipe, uploads;
beforeEach(async () => {
  github = await startGitHub({ repositories: { 'example/clusters': {} } });
  recipe ??= (await aicr(['recipe', '--snapshot', '-', '--intent', 'training'], { input: fitting })).stdout;
  uploads = scratch();
});

const cluster = (name, snapshot) => ({
  [`clusters/${name}/recipe.yaml`]: recipe,
  [`clusters/${name}/snapshot.yaml`]: snapshot,
});

/** An action that copies the files which one input lists into `uploads`, or else refuses. */
function standIn(folder, input, refuses) {
  const metadata = {
    name: 'stand-in',
    inputs: { name: { default: 'sarif' } },
    runs: { using: 'node24', main: 'main.cjs' },
  };
  return scratch({
    [`${folder}/action.yml`]: JSON.stringify(metadata),
    [`${folder}/main.cjs`]: `if (${refuses}) process.exit(1);
for (const path of process.env.INPUT_${input}.split('\\n').filter(Boolean))
  require('fs').cpSync(path, [${JSON.stringify(uploads)}, process.env.INPUT_NAME, path].join('/'), { recursive: true });`,
  });
}

async function runExample(workflow, { pull, token = github.token, refuses = false, args = [], ...options }) {
  const { GITHUB_EVENT_PATH } = github.environment({ pull });
  const { code, stdout, stderr } = await runWorkflow(workflow, {
    event: pull ? 'pull_request' : 'workflow_dispatch',
    actions: {
      'actions/upload-artifact@v7': standIn('.', 'PATH', refuses),
      [pinned.artifact]: standIn('.', 'PATH', refuses),
      [pinned.sarif.replace('/upload-sarif', '')]: standIn('upload-sarif', 'SARIF_FILE', refuses),
    },
    args: [
      `--env=GITHUB_API_URL=${github.apiUrl}`,
      `--secret=GITHUB_TOKEN=${token}`,
      `--eventpath=${GITHUB_EVENT_PATH}`,
      ...args,
    ],
    ...options,
  });
  return { code, log: stdout + stderr };
}

describe('pull-request-check.yml', () => {
  const workflow = read('workflows/pull-request-check.yml');

  it('comments and uploads for each cluster, also for the one that fails', async () => {
    const files = { ...cluster('staging', fitting), ...cluster('prod', outdated) };
    const { code, log } = await runExample(workflow, { pull: github.repository.openPull(), files });
    expect(code, log).toBe(1);
    const verdicts = github.repository.comments.map(({ body }) =>
      /run\/(\w+) -->\s+## (\S+)/.exec(body).slice(1),
    );
    expect(Object.fromEntries(verdicts), log).toEqual({ staging: '✅', prod: '❌' });
    const uploaded = readTree(uploads);
    expect(uploaded['aicr-prod/aicr-out/summary.md'], log).toContain('❌');
    expect(uploaded['aicr-staging/aicr-out/summary.md']).toContain('✅');
    expect(Object.keys(uploaded).join()).not.toContain('snapshot');
  });

  it('gives each job of the matrix its own comment with no cluster-name too', async () => {
    const files = { ...cluster('staging', fitting), ...cluster('prod', outdated) };
    const unnamed = workflow.replace(/ *cluster-name: .*\n/, '');
    const { log } = await runExample(unnamed, { pull: github.repository.openPull(), files });
    const verdicts = github.repository.comments.map(({ body }) =>
      /## (\S+).*"cluster": "(\w+)"/s.exec(body).slice(1).reverse(),
    );
    expect(Object.fromEntries(verdicts), log).toEqual({ staging: '✅', prod: '❌' });
  });

  it('sends the findings of a failed validation to code scanning', async () => {
    const run = {
      pull: github.repository.openPull(),
      files: cluster('prod', outdated),
      args: ['--matrix=cluster:prod'],
    };
    const { log } = await runExample(workflow, run);
    expect(readTree(uploads)['sarif/aicr-out/results.sarif'], log).toContain('"level": "error"');
  });

  it('passes on a fork with no code scanning, and warns', async () => {
    const { code, log } = await runExample(workflow, {
      pull: github.repository.openPull(),
      token: github.addToken({ fork: true }),
      refuses: true,
      files: cluster('prod', fitting),
      args: ['--matrix=cluster:prod'],
    });
    expect(code, log).toBe(0);
    for (const advice of ['pull-requests: write', 'upload-sarif: false', 'upload-artifact: false'])
      expect(log).toMatch(new RegExp(`::warning.*${advice}`));
  });
});

describe('bundle-pull-request.yml', () => {
  const workflow = read('workflows/bundle-pull-request.yml');
  const withoutSnapshot = workflow.replace(/snapshot: .*/, '');

  it('keeps one pull request, whose bundle names its own place', async () => {
    const files = cluster('prod', fitting);
    const { code, log } = await runExample(workflow, { files });
    expect(code, log).toBe(0);
    const writes = github.writes();
    expect((await runExample(workflow, { files })).code).toBe(0);
    expect(github.writes()).toEqual(writes);

    const [{ head, body }] = github.repository.pulls;
    expect(body).not.toContain('Not validated');
    const clone = github.repository.clone(head);
    expect(clone.files['deploy/prod/app-of-apps.yaml']).toMatch(/example\/clusters\.git.*deploy\/prod/s);
    expect((await aicr(['verify', 'deploy/prod'], { cwd: clone.folder })).code).toBe(0);
  });

  it('proposes nothing for a cluster that does not fit', async () => {
    const { code, log } = await runExample(workflow, { files: cluster('prod', outdated) });
    expect(code, log).toBe(1);
    expect(log).toContain('status=failed');
    expect(github.requests).toEqual([]);
  });

  it('works from criteria alone, and says that nothing was validated', async () => {
    const fromCriteria = withoutSnapshot
      .replace(/recipe: .*/, 'service: eks')
      .replace(/deployer: .*/, "deployer: ''");
    const { code, log } = await runExample(fromCriteria, {});
    expect(code, log).toBe(0);
    expect(log).not.toContain('have no effect');
    const [{ head, body }] = github.repository.pulls;
    expect(body).toContain('Not validated');
    expect(github.repository.clone(head).modes['deploy/prod/deploy.sh']).toBe('100755');
  });

  it('refuses criteria that the recipe would override', async () => {
    const both = withoutSnapshot.replace(/deployer: .*/, 'intent: inference');
    const { code, log } = await runExample(both, { files: cluster('prod', fitting) });
    expect(code, log).toBe(1);
    expect(log).toContain('Criteria cannot change the recipe');
    expect(github.requests).toEqual([]);
  });
});

it('gpu-runner.yml judges the machine that it runs on', async () => {
  const bin = scratch({ 'nvidia-smi': `#!/bin/sh\n${printing(smiXml(gpuXml(), gpuXml({ bus: '19' })))}\n` });
  const constraints = [
    { name: 'GPU.smi.gpu-count', value: '2' },
    { name: 'K8s.server.version', value: '>= 1.30' },
  ];
  const { code, log } = await runExample(read('workflows/gpu-runner.yml'), {
    files: {
      'clusters/prod/recipe.yaml': JSON.stringify({ kind: 'RecipeResult', componentRefs: [], constraints }),
    },
    args: [
      '--platform=self-hosted=-self-hosted',
      `--env=NODE_NAME=${rig.realNodes[0]}`,
      `--env=PATH=${bin}:${process.env.PATH}`,
      `--secret=KUBECONFIG=${readFileSync(rig.adminKubeconfig, 'utf8')}`,
    ],
  });
  expect(code, log).toBe(0);
  const { summary } = JSON.parse(readTree(uploads)['gpu-runner/aicr-out/ctrf.json']).results;
  expect(summary).toMatchObject({ passed: 2, failed: 0 });
});

it('pr-check removes the Jobs of a killed run', async () => {
  const rules = [{ apiGroups: [''], resources: ['nodes'], verbs: ['list'] }];
  const { kubeconfig, namespace } = await rig.createAccount({ rules, namespaceRules: agentRules });
  await rig.dressNode(rig.realNodes[0], { labels: { 'nvidia.com/gpu.present': 'true' } });
  const files = { '/usr/bin/nvidia-smi': '#!/bin/sh\nsleep 600\n' };
  const jobs = async () => (await rig.api('GET', `/apis/batch/v1/namespaces/${namespace}/jobs`)).items;

  const main = startCompositeStep('pr-check', 0, {
    INPUT_SOURCE: 'agent',
    INPUT_EXCLUDE: 'k8s.image,k8s.policy',
    INPUT_IMAGE: await rig.loadImage('rig.test/stuck:1', { files }),
    INPUT_NAMESPACE: namespace,
    INPUT_KUBECONFIG: kubeconfig,
  });
  await rig.waitFor('the Job', async () => (await jobs()).length === 1);
  main.child.kill('SIGKILL');
  const SAVED_RUNS = (await main.result).outputs['saved-runs'];
  const post = await startCompositeStep('pr-check', 1, { SAVED_RUNS }).result;
  expect(post).toMatchObject({ code: 0, stdout: expect.stringContaining('Removed 1 object') });
  expect(await jobs()).toEqual([]);
  expect(readdirSync(SAVED_RUNS)).toEqual([]);
});
