import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { actions } from '../../scripts/actions.ts';
import { productVersion } from '../../src/core/product.ts';
import { readTree, repositoryRoot, scratch } from '../support/files.ts';
import {
  actionFolder,
  actionMetadata,
  productRoot,
  runAction,
  runtimes,
  start,
  startStep,
} from '../support/product.ts';
import { hasSamples, readSample } from '../support/samples.ts';

const names = actions.map(({ command }) => command.name);

describe.skipIf(!hasSamples)("GitHub's schemas", () => {
  const errorsUnder = (schema, document) => {
    const validate = new Ajv({ strict: false, validateFormats: false }).compile(
      JSON.parse(readSample('schemas', schema)),
    );
    return validate(document) ? [] : validate.errors;
  };

  it.each([...names, 'setup', 'pr-check', 'bundle-pr'])('accept the %s action', (name) => {
    expect(errorsUnder('github-action.json', actionMetadata(name))).toEqual([]);
  });

  it('accept our workflows', () => {
    for (const text of Object.values(readTree(join(repositoryRoot, '.github/workflows'))))
      expect(errorsUnder('github-workflow.json', parse(text))).toEqual([]);
  });
});

describe('dist/', () => {
  const files = readTree(join(productRoot, 'dist'));

  it('is under 8 MiB', () => {
    expect(Buffer.byteLength(Object.values(files).join(''))).toBeLessThan(8 * 1024 * 1024);
  });

  it('holds no path of the machine that built it', () => {
    const telling = Object.keys(files).filter(
      (path) => files[path].includes(repositoryRoot) || files[path].includes('.build-'),
    );
    expect(telling).toEqual([]);
  });

  it('has the licence of every dependency', () => {
    const { dependencies } = JSON.parse(readFileSync(join(productRoot, 'package.json'), 'utf8'));
    for (const name of Object.keys(dependencies))
      expect(files['licenses.txt']).toMatch(new RegExp(`^${name} \\d`, 'm'));
  });
});

it.each([
  ['eks-h100', 0],
  ['eks-h100-outdated', 8],
])('ends alike on %s with and without SARIF', async (name, code) => {
  const cwd = scratch();
  const example = (file) => join(productRoot, `examples/snapshots/${file}.yaml`);
  const { outputs } = await runAction(
    'recipe',
    { snapshot: example('eks-h100'), intent: 'training' },
    { cwd },
  );
  const inputs = { recipe: outputs.recipe, snapshot: example(name), 'no-cluster': true };
  for (const sarif of ['', 'a.sarif'])
    expect((await runAction('validate', { ...inputs, sarif }, { cwd })).code).toBe(code);
  expect(existsSync(join(cwd, 'a.sarif'))).toBe(true);
});

describe.each(runtimes)('the actions on $name', ({ node }) => {
  it('chain through their outputs and default paths, which an empty input keeps', async () => {
    const cwd = scratch();
    const snapshot = join(productRoot, 'examples/snapshots/eks-h100.yaml');
    const step = async (name, inputs) => {
      const { code, stdout, outputs, exported } = await runAction(name, inputs, { cwd, node });
      expect({ code, exported, status: outputs.status }, stdout).toEqual({
        code: 0,
        exported: {},
        status: 'passed',
      });
      expect(Object.keys(actionMetadata(name).outputs)).toEqual(expect.arrayContaining(Object.keys(outputs)));
      return outputs;
    };
    expect(await step('snapshot', { filter: ['os'] })).toMatchObject({ snapshot: 'snapshot.yaml' });
    const { recipe } = await step('recipe', { snapshot, intent: 'training', output: '' });
    expect(recipe).toBe('recipe.yaml');
    await step('validate', { recipe, snapshot, 'no-cluster': true });
    await step('bundle', { recipe, output: '', 'accelerated-node-selector': ['pool=gpu', '', ' zone=a1 '] });
    expect(Object.values(readTree(join(cwd, 'bundle'))).join('')).toMatch(/pool: gpu\n +zone: a1\n/);
    const { sarif } = await step('run', { snapshot, intent: 'training', 'no-cluster': true });
    expect(existsSync(join(cwd, sarif))).toBe(true);
  });

  it.each([
    ['bundle', {}, 'input "recipe" is required'],
    ['run', { 'no-cluster': 'yes' }, 'input "no-cluster" cannot be "yes". Use true or false.'],
  ])('refuse bad inputs to %s before writing anything', async (name, inputs, message) => {
    const cwd = scratch();
    const { code, outputs, annotations } = await runAction(name, inputs, { cwd, node });
    expect({ code, outputs, files: readTree(cwd) }).toEqual({
      code: 2,
      outputs: { status: 'error' },
      files: {},
    });
    expect(annotations[0].message).toContain(message);
  });
});

describe('actions/setup', () => {
  const setup = (PATH, GITHUB_ACTION_PATH = actionFolder('setup')) => {
    const [step] = actionMetadata('setup').runs.steps;
    return startStep('bash', ['-eo', 'pipefail', '-c', step.run], { env: { PATH, GITHUB_ACTION_PATH } })
      .result;
  };
  const onlyBash = (files) => {
    const folder = scratch(files);
    symlinkSync(
      process.env.PATH.split(':')
        .map((path) => join(path, 'bash'))
        .find(existsSync),
      join(folder, 'bash'),
    );
    return folder;
  };

  it.each(runtimes)('puts aicr on PATH with $name, and keeps it working under another', async ({ node }) => {
    const checkout = join(scratch(), `it's a "$checkout"`);
    symlinkSync(productRoot, checkout);
    const { code, outputs, path, exported } = await setup(
      `${dirname(node)}:${process.env.PATH}`,
      join(checkout, 'actions/setup'),
    );
    expect({ code, exported, outputs }).toEqual({
      code: 0,
      exported: {},
      outputs: { path: join(path[0], 'aicr'), version: productVersion },
    });
    const PATH = `${path[0]}:${onlyBash({ node: '#!/bin/sh\nexit 9\n' })}`;
    const { stderr } = await start('aicr', ['two words'], { env: { PATH } }).result;
    expect(stderr).toContain('unknown command "two words"');
    expect((await start('aicrd', ['--version'], { env: { PATH } }).result).stdout).toMatch(/^aicrd version/);
  });

  it.each([
    [{}, 'there is no node on PATH'],
    [{ node: '#!/bin/sh\necho v18.20.4\n' }, 'PATH has Node 18.20'],
    [{ node: '#!/bin/sh\necho v20.9.0\n' }, 'PATH has Node 20.9'],
    [{ node: '#!/bin/sh\nexit 1\n' }, 'does not start'],
  ])('says what is wrong with %j', async (files, problem) => {
    const { code, annotations, path } = await setup(onlyBash(files));
    expect({ code, path }).toEqual({ code: 2, path: [] });
    expect(annotations[0].message).toContain(`${problem}. Run actions/setup-node`);
  });
});
