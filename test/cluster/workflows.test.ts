import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runWorkflow } from '../rig/act.ts';
import { run, tools } from '../rig/index.ts';
import { repositoryRoot, scratch } from '../support/files.ts';
import { productRoot } from '../support/product.ts';

const read = (path) => readFileSync(join(repositoryRoot, path), 'utf8');
const readmeWorkflow = /```yaml\n(.*?)```/s.exec(read('README.md'))[1];

describe('actionlint', () => {
  const workflows = ['.github', 'examples'].flatMap((folder) =>
    readdirSync(join(repositoryRoot, folder), { recursive: true })
      .filter((path) => /^workflows\/.*\.ya?ml$/.test(path))
      .map((path) => join(folder, path)),
  );

  // It knows the inputs and outputs of local actions only, so ours become local, in a copy of the build.
  async function lint(workflow) {
    const local = workflow.replace(/OWNER\/aicr-actions\/?([^@\s]*)@\S+/g, './$1');
    const [path, called] = ['.github/workflows/test.yml', '.github/workflows/ci.yml'];
    const cwd = scratch({ '.git/HEAD': '', [path]: local, [called]: read(called) });
    await run('cp', ['-r', `${productRoot}/.`, cwd]);
    return run(tools.actionlint, [path], { cwd });
  }

  it.each(workflows)('accepts %s', async (path) => {
    expect(await lint(read(path))).toBe('');
  });

  it("accepts the README's workflow, but not with a misspelt input", async () => {
    expect(await lint(readmeWorkflow)).toBe('');
    await expect(lint(readmeWorkflow.replace('intent:', 'intnet:'))).rejects.toThrow(
      '"intnet" is not defined',
    );
  });
});

describe('from another repository, under act', () => {
  const runReadme = (snapshot) =>
    runWorkflow(readmeWorkflow, {
      event: 'pull_request',
      files: { 'clusters/prod/snapshot.yaml': read(`examples/snapshots/${snapshot}.yaml`) },
    });

  it("the README's workflow passes a cluster that fits", async () => {
    const { code, stdout, stderr } = await runReadme('eks-h100');
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toContain('::set-output:: status=passed');
  });

  it("the README's workflow fails an outdated cluster", async () => {
    const { code, stdout, stderr } = await runReadme('eks-h100-outdated');
    expect(code, stdout + stderr).toBe(1);
    expect(stdout).toContain('::set-output:: status=failed');
  });

  it('actions/setup puts aicr on PATH', async () => {
    const { code, stdout, stderr } = await runWorkflow(`on: push
jobs:
  setup:
    runs-on: ubuntu-latest
    steps:
      - id: setup
        uses: OWNER/aicr-actions/actions/setup@main
      - run: |
          test "$(command -v aicr)" = '\${{ steps.setup.outputs.path }}'
          echo 'version \${{ steps.setup.outputs.version }}'
          aicr recipe --service eks --accelerator h100 --intent training
`);
    expect(code, stdout + stderr).toBe(0);
    expect(stdout).toContain(`| version ${JSON.parse(read('package.json')).version}`);
    expect(stdout).toContain('| kind: RecipeResult');
  });
});
