import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { repositoryRoot, scratch } from '../support/files.ts';
import { aicr } from '../support/product.ts';

const example = (name) => readFileSync(join(repositoryRoot, 'examples/snapshots', name), 'utf8');
const folder = () =>
  scratch({
    'current.yaml': example('eks-h100.yaml'),
    'outdated.yaml': example('eks-h100-outdated.yaml'),
    'foo.yaml': 'foo: bar\n',
    'recipe.yaml': 'componentRefs: [{ name: app }]\n',
    'host/etc/os-release': 'ID=ubuntu\nVERSION_ID="24.10"\n',
  });
const run = (line, cwd = folder()) => aicr(line.split(' '), { cwd });
const noPlatform = 'recipe --service eks --accelerator h100 --intent training --platform kubeflow';

describe('aicr recipe', () => {
  it('gives the base recipe with no criteria', async () => {
    expect(parse((await run('recipe')).stdout).metadata.appliedOverlays).toEqual(['base', 'monitoring-hpa']);
  });

  it.each([
    [noPlatform, /warning: .*platform kubeflow.* Add --os ubuntu\./],
    ['recipe -s outdated.yaml -i training', /warning: Left out overlay h100-eks-training.*1\.32\.4/],
  ])('says why "%s" gives a more generic recipe', async (line, warning) => {
    expect(await run(line)).toMatchObject({ code: 0, stderr: expect.stringMatching(warning) });
  });
});

it.each([
  [`${noPlatform} --strict`, 'Add --os ubuntu'],
  ['recipe --gpu h100@latest', 'unknown accelerator'],
  ['query kind --gpu h100@latest', 'unknown accelerator'],
  ['recipe -s foo.yaml', 'this is not a snapshot'],
  ['validate -s foo.yaml -r recipe.yaml --no-cluster', 'this is not a snapshot'],
])('aicr %s is bad input', async (line, message) => {
  expect(await run(line)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

describe('aicr snapshot', () => {
  const capture = 'snapshot --filter os --host-root';

  it.each([
    ['yaml', /VERSION_ID: ["']24\.10["']/],
    ['json', /"VERSION_ID": "24\.10"/],
    ['table', /^FIELD +VALUE\n[^]*VERSION_ID +24\.10\n/],
  ])('writes %s', async (format, text) => {
    expect((await run(`${capture} host --format ${format}`)).stdout).toMatch(text);
  });

  it('leaves the earlier snapshot whole when it fails', async () => {
    const cwd = folder();
    const { code, stderr } = await run(`${capture} host/etc -o current.yaml`, cwd);
    expect(code, stderr).toBe(2);
    expect(readFileSync(join(cwd, 'current.yaml'), 'utf8')).toBe(example('eks-h100.yaml'));
  });
});
