import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import YAML from 'yaml';
import { readTree, repositoryRoot, scratch } from '../support/files.ts';
import { aicr, runAction } from '../support/product.ts';
import { hasSamples, samplePath } from '../support/samples.ts';

const current = join(repositoryRoot, 'examples/snapshots/eks-h100.yaml');
const outdated = join(repositoryRoot, 'examples/snapshots/eks-h100-outdated.yaml');

const run = (cwd, snapshot, ...more) =>
  aicr(
    [
      'run',
      '--snapshot',
      snapshot,
      '--intent',
      'training',
      '--no-cluster',
      '--deployer',
      'helm',
      '--output',
      'out',
      ...more,
    ],
    { cwd },
  );
const output = (cwd) => readTree(join(cwd, 'out'));
const reproducible = (files) =>
  Object.entries(files).filter(([path]) => /^(bundle\/|recipe|snapshot)/.test(path));

describe('aicr run', () => {
  it("runs as the README's command, twice with the same bytes", async () => {
    const command = /^node dist\/aicr\.cjs (run .*)$/m.exec(
      readFileSync(join(repositoryRoot, 'README.md'), 'utf8'),
    )[1];
    const cwd = scratch({ 'examples/snapshots/eks-h100.yaml': readFileSync(current) });
    expect((await aicr(command.split(' '), { cwd })).code).toBe(0);
    const first = output(cwd);
    expect(Object.keys(first).filter((path) => !path.startsWith('bundle/'))).toEqual([
      'ctrf.json',
      'recipe.yaml',
      'results.sarif',
      'snapshot.yaml',
      'summary.md',
    ]);
    execFileSync('sha256sum', ['-c', 'checksums.txt'], { cwd: join(cwd, 'out/bundle') });
    expect((await aicr(command.split(' '), { cwd })).code).toBe(0);
    expect(reproducible(output(cwd))).toEqual(reproducible(first));
  });

  it('fails an old cluster on the line that asks for more, and writes no bundle', async () => {
    const cwd = scratch();
    expect((await run(cwd, outdated)).code).toBe(8);
    const files = output(cwd);
    expect(files['bundle/checksums.txt']).toBeUndefined();
    const result = JSON.parse(files['results.sarif']).runs[0].results.find(({ level }) => level === 'error');
    const { artifactLocation, region } = result.locations[0].physicalLocation;
    expect(artifactLocation.uri).toBe('out/recipe.yaml');
    expect(files['recipe.yaml'].split('\n')[region.startLine - 1]).toMatch(/overlay: h100-eks/);
  });

  it.each(['--allow-fallback', '--fail-on-error=false'])('bundles an old cluster with %s', async (flag) => {
    const cwd = scratch();
    expect((await run(cwd, outdated, flag)).code).toBe(0);
    expect(output(cwd)['summary.md']).toContain('1.32.4');
    expect(output(cwd)['bundle/checksums.txt']).toContain('deploy.sh');
  });

  it('judges a stored recipe, and points at that file', async () => {
    const cwd = scratch();
    await aicr(['recipe', '--snapshot', current, '--intent', 'training', '--output', 'prod.yaml'], { cwd });
    expect(
      (await aicr(['run', '-s', outdated, '-r', 'prod.yaml', '--no-cluster', '-o', 'out'], { cwd })).code,
    ).toBe(8);
    expect(output(cwd)['summary.md']).toMatch(/prod\.yaml:\d+/);
  });

  it('needs --allow-fallback for a stored fallback recipe, of which validate and bundle warn', async () => {
    const cwd = scratch();
    await aicr(['recipe', '-s', outdated, '--intent', 'training', '--output', 'r.yaml'], { cwd });
    for (const [line, code] of [
      ['run --no-cluster', 8],
      ['run --no-cluster --allow-fallback', 0],
      ['validate --no-cluster', 0],
      ['bundle -o b', 0],
    ]) {
      const result = await aicr([...line.split(' '), '-r', 'r.yaml', '-s', outdated], { cwd });
      expect([result.code, result.stdout + result.stderr]).toEqual([
        code,
        expect.stringContaining('made without overlay'),
      ]);
    }
  });

  it("needs --allow-mismatch for another GPU's recipe, as do validate and bundle", async () => {
    const [flag, criteria] = ['--allow-mismatch', ['--service', 'eks', '--gpu', 'gb200']];
    const cwd = scratch();
    await aicr(['recipe', ...criteria, '--intent', 'training', '--output', 'r.yaml'], { cwd });
    for (const command of [
      ['run', '--no-cluster'],
      ['validate', '--no-cluster'],
      ['bundle', '-o', 'b'],
    ]) {
      const args = [...command, '-r', 'r.yaml', '-s', current];
      const { code, stdout, stderr } = await aicr(args, { cwd });
      expect([code, stdout + stderr]).toEqual([8, expect.stringContaining(flag)]);
      expect((await aicr([...args, flag], { cwd })).code).toBe(0);
    }
  });

  it('refuses bad input by its cause, and leaves earlier output untouched', async () => {
    const cwd = scratch({ 'foo.yaml': 'foo: bar\n' });
    await run(cwd, current);
    const before = output(cwd);
    const cases = [
      [['foo.yaml'], /foo\.yaml:1: this is not a snapshot/],
      [[current, '--accelerator', 'h1000'], /h1000.*h100/],
      [[current, '--set', 'gpu-operater:a=b'], /gpu-operater.*gpu-operator/],
      [[outdated, '--set', 'gpu-operater:a=b'], /gpu-operater/],
      [[current, '--recipe', 'out/recipe.yaml'], /--intent cannot change the recipe/],
      [[current, '--filter', 'gpu'], /are for capturing a snapshot/],
      [
        [current, '--set', 'gpuoperator:driver.version=1', '--junit', 'out'],
        /out: cannot write it: it is a folder/,
      ],
    ];
    for (const [args, message] of cases) {
      const { code, stderr } = await run(cwd, ...args);
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(message) });
      expect(output(cwd)).toEqual(before);
    }
  });
});

describe('the steps, one by one', () => {
  it('pipe into each other and give the bundle of run', async () => {
    const cwd = scratch();
    const recipe = await aicr(['recipe', '-s', '-', '-i', ' Training ', '-t', 'json'], {
      cwd,
      input: readFileSync(current, 'utf8'),
    });
    const validated = await aicr(['validate', '-r', '-', '-s', current, '--no-cluster'], {
      cwd,
      input: recipe.stdout,
    });
    expect(JSON.parse(validated.stdout).results.summary).toMatchObject({ passed: 4, failed: 0 });
    expect((await aicr(['bundle', '-r', '-', '-o', 'piped'], { cwd, input: recipe.stdout })).code).toBe(0);
    await run(cwd, current);
    expect(readTree(join(cwd, 'piped'))).toEqual(readTree(join(cwd, 'out/bundle')));
  });

  it('let flags override a criteria file', async () => {
    const cwd = scratch({
      'c.yml': 'kind: RecipeCriteria\nspec: {service: EKS, accelerator: h100, intent: inference}\n',
    });
    const { stdout } = await aicr(['recipe', '--criteria', 'c.yml', '--gpu', 'gb200'], { cwd });
    expect(YAML.parse(stdout).criteria).toMatchObject({
      service: 'eks',
      accelerator: 'gb200',
      intent: 'inference',
    });
  });

  it('warn of a criterion that no overlay covers, and refuse it with --strict', async () => {
    const args = ['recipe', '--service', 'eks', '--accelerator', 'h100'];
    expect(await aicr(args)).toMatchObject({ code: 0, stderr: expect.stringContaining('--intent') });
    expect(await aicr([...args, '--strict'])).toMatchObject({ code: 2, stdout: '' });
  });
});

describe.skipIf(!hasSamples)('real snapshots', () => {
  const viaAction = (cwd, snapshot) =>
    runAction(
      'run',
      { snapshot, intent: 'training', 'no-cluster': 'true', deployer: 'helm', output: 'out' },
      { cwd },
    );

  describe.each([
    ['the CLI', run],
    ['the root action', viaAction],
  ])('through %s', (_, start) => {
    it('a GB200 cluster passes, with the live checks skipped', async () => {
      const cwd = scratch();
      expect((await start(cwd, samplePath('snapshots/gb200-eidos.yaml'))).code).toBe(0);
      const files = output(cwd);
      expect(YAML.parse(files['recipe.yaml']).criteria).toMatchObject({
        service: 'eks',
        accelerator: 'gb200',
        os: 'ubuntu',
      });
      const live = JSON.parse(files['ctrf.json']).results.tests.filter(
        ({ suite }) => suite[0] === 'conformance',
      );
      expect(new Set(live.map(({ status, message }) => `${status}: ${message}`))).toEqual(
        new Set(['skipped: Needs a cluster, and --no-cluster was given.']),
      );
    });

    it('an H100 cluster on Kubernetes 1.30 fails, saying who wants more and what to do', async () => {
      const cwd = scratch();
      expect((await start(cwd, samplePath('snapshots/h100.yaml'))).code).toBe(8);
      const summary = output(cwd)['summary.md'];
      expect(summary).toMatch(/Kubernetes v1\.30\.14\S* is below 1\.32\.4.*h100-eks-training/);
      expect(summary).toMatch(/Upgrade.*--allow-fallback/);
    });
  });
});
