import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { runWorkflow } from '../rig/act.ts';
import * as rig from '../rig/index.ts';
import { scratch } from '../support/files.ts';
import { startGitHub } from '../support/github/index.ts';
import { blocksOf } from '../support/manual.ts';
import { productRoot, start } from '../support/product.ts';

const page = 'docs/getting-started.md';

it('getting started leads to a gate that fails when a node falls behind', async () => {
  await rig.addNodes([rig.eksNode('gpu-1', 'h100')]);
  onTestFinished(() =>
    rig.kubectl(['delete', 'namespace/aicr', 'clusterrole/aicr:aicr', 'clusterrolebinding/aicr:aicr']),
  );
  const cwd = scratch();
  for (const name of ['dist', 'examples']) symlinkSync(join(productRoot, name), join(cwd, name));
  const blocks = blocksOf(page, 'sh').filter((block) => !block.includes('# exits 8'));
  const PATH = [dirname(process.execPath), dirname(rig.tools.kubectl), process.env.PATH].join(':');
  const env = { PATH, KUBECONFIG: rig.adminKubeconfig, TMPDIR: scratch() };
  const shell = await start('bash', ['-ec', `${blocks.join('')}cp "$ci" secret`], { cwd, env }).result;
  expect(shell.code, shell.stderr).toBe(0);

  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  expect(read('secret')).not.toContain('client-key');
  expect(await rig.kubectl(['auth', 'whoami'], { kubeconfig: join(cwd, 'secret') })).toContain('aicr:aicr');

  const github = await startGitHub({ repositories: { 'example/clusters': {} } });
  const { GITHUB_EVENT_PATH } = github.environment({ pull: github.repository.openPull() });
  const gate = (secret) =>
    runWorkflow(blocksOf(page, 'yaml')[0], {
      event: 'pull_request',
      files: { 'clusters/prod/recipe.yaml': read('clusters/prod/recipe.yaml') },
      args: [
        `--env=GITHUB_API_URL=${github.apiUrl}`,
        `--eventpath=${GITHUB_EVENT_PATH}`,
        `--secret=GITHUB_TOKEN=${github.token}`,
        `--secret=KUBECONFIG=${secret}`,
      ],
    });
  const fitting = await gate(read('secret'));
  expect(fitting.code, fitting.stdout + fitting.stderr).toBe(0);

  await rig.addNodes([rig.eksNode('gpu-old', 'h100', { kernel: '5.15.0-1051-aws' })]);
  expect((await gate(read('secret'))).code).toBe(1);
  expect(github.repository.comments).toMatchObject([{ body: expect.stringContaining('gpu-old') }]);
});
