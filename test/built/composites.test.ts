import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { startCompositeStep } from '../support/composites.ts';
import { repositoryRoot, scratch } from '../support/files.ts';
import { actionMetadata, aicr, productRoot, start } from '../support/product.ts';

const snapshot = (name) => join(productRoot, `examples/snapshots/${name}.yaml`);

describe.each(['pr-check', 'bundle-pr'])('actions/%s', (name) => {
  const { inputs, outputs, runs } = actionMetadata(name);
  const named = (pattern, value) => [...JSON.stringify(value).matchAll(pattern)].map(([, ...parts]) => parts);

  it('uses every input that it declares, and no other', () => {
    expect(new Set(named(/inputs\.([\w-]+)/g, runs).flat())).toEqual(new Set(Object.keys(inputs)));
  });

  it('expands nothing in a script, and looks for no action in the workspace', () => {
    for (const { run = '', uses = '' } of runs.steps) expect(run + uses).not.toMatch(/\$\{\{|^\./);
  });

  it("pins others' actions by commit", () => {
    expect(runs.steps.filter(({ uses }) => uses && !/@[\da-f]{40}$/.test(uses))).toEqual([]);
  });

  it('reads only outputs that its actions have', () => {
    const read = named(/steps\.([\w-]+)\.outputs\.([\w-]+)/g, [runs, outputs]);
    for (const [id, output] of read.filter(([id, output]) => id !== 'refuse' && output !== 'saved-runs'))
      expect(actionMetadata(id).outputs).toHaveProperty(output);
  });
});

describe('the Node of a composite', () => {
  const inputs = {
    INPUT_SNAPSHOT: snapshot('eks-h100'),
    INPUT_INTENT: 'training',
    'INPUT_NO-CLUSTER': 'true',
  };

  /** A runner's folder, on a machine whose own Node is too old. */
  function oldMachine() {
    const runner = scratch({ '_work/_temp/.keep': '', 'bin/node': '#!/bin/sh\necho v18.20.4\n' });
    const env = { RUNNER_TEMP: join(runner, '_work/_temp'), PATH: `${runner}/bin:${process.env.PATH}` };
    return { own: join(runner, 'externals/node24/bin/node'), env: { ...inputs, ...env } };
  }

  it("is the runner's own if that on PATH will not do", async () => {
    const { own, env } = oldMachine();
    mkdirSync(dirname(own), { recursive: true });
    symlinkSync(process.execPath, own);
    const result = await startCompositeStep('pr-check', 0, env).result;
    expect(result).toMatchObject({ code: 0, outputs: { status: 'passed' }, exported: {}, path: [] });
  });

  it.skipIf(existsSync('/__e'))('is asked for if there is none', async () => {
    const { code, outputs, annotations } = await startCompositeStep('pr-check', 0, oldMachine().env).result;
    expect({ code, outputs }).toEqual({ code: 2, outputs: { status: 'error' } });
    expect(annotations[0].message).toContain('Run actions/setup-node');
  });
});

it.each([
  ['eks-h100', 0],
  ['eks-h100-outdated', 8],
])("the GitLab example's script judges %s and leaves its reports", async (name, exitCode) => {
  const job = parse(readFileSync(join(repositoryRoot, 'examples/gitlab-ci.yml'), 'utf8'))['cluster-check'];
  const source = scratch();
  const publish = `cp -r "$0/dist" . && git init -qb main && git add . && git -c user.name=test -c user.email=test@example.com commit -qm Start`;
  await start('sh', ['-c', publish, productRoot], { cwd: source }).result;
  const cwd = scratch({
    'clusters/prod/recipe.yaml': (await aicr(['recipe', '-s', snapshot('eks-h100'), '-i', 'training']))
      .stdout,
    'clusters/prod/snapshot.yaml': readFileSync(snapshot(name)),
  });
  const env = { AICR_SOURCE: source, AICR_REF: 'main', CLUSTER: 'prod', TMPDIR: scratch() };
  const script = [...job.before_script, ...job.script].join('\n');
  const { code, stderr } = await start('bash', ['-ec', script], { cwd, env }).result;
  expect(code, stderr).toBe(exitCode);
  const missing = [...job.artifacts.paths, job.artifacts.reports.junit].filter(
    (path) => !existsSync(join(cwd, path)),
  );
  expect(missing).toEqual(exitCode ? ['out/bundle'] : []);
});
