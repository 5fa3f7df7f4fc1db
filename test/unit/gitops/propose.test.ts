import { describe, expect, it, vi } from 'vitest';
import { branchFor, repositoryPath } from '../../../src/gitops/target.ts';
import { branch, first, readme, rig, second } from './rig.ts';

vi.setConfig({ testTimeout: 120_000 });

it('opens one pull request, leaves it alone, updates it, and closes it with a reason', async () => {
  const { github, repository, propose } = await rig();
  expect(await propose(first, { draft: true, commitMessage: 'Roll out' })).toMatchObject({
    operation: 'created',
    number: 1,
    url: `${repository.url}/pull/1`,
    commit: repository.head(branch),
  });
  const { files, modes } = repository.clone(branch);
  expect(files).toEqual({ ...readme, ...first });
  expect(modes).toMatchObject({ 'prod/a.yaml': '100644', 'prod/b/run.sh': '100755' });
  expect(repository.log(branch)[0].message).toMatch(/^Roll out\n/);
  expect(repository.signed).toContain(repository.head(branch));

  expect(await propose(first, { title: 'Run 2' })).toMatchObject({ operation: 'unchanged', number: 1 });
  expect(github.writes()).toEqual([]);

  expect(await propose(second)).toMatchObject({ operation: 'updated', number: 1 });
  expect(repository.clone(branch).files).toEqual({ ...readme, ...second });
  expect(repository.pulls).toMatchObject([{ draft: true, body: expect.stringContaining('prod/c.yaml') }]);

  repository.push(second);
  expect(await propose(second)).toMatchObject({ operation: 'closed', number: 1 });
  expect(repository.pulls).toMatchObject([
    { state: 'closed', body: expect.stringContaining('No longer needed') },
  ]);
  expect(await propose(second)).toMatchObject({ operation: 'none' });
  expect(github.writes()).toEqual([]);

  repository.push(first);
  expect(await propose(second)).toMatchObject({ operation: 'created', number: 2 });
});

it('keeps a title on one line, and knows its commit when the message quotes a mark', async () => {
  const { repository, propose } = await rig();
  await propose(first, { title: 'Update\n\nprod\0' });
  expect(repository.log(branch)[0].message).toMatch(/^Update prod\\u0000\n\nAicr-Proposal/);
  await propose(second, { commitMessage: repository.log(branch)[0].message });
  await propose(first);
  expect(repository.clone(branch).files).toEqual({ ...readme, ...first });
});

it('deletes stale files only inside the folder', async () => {
  const outside = { 'prod2/a.yaml': 'x', 'prod.yaml': 'x' };
  const { propose, merged } = await rig({
    files: { ...outside, 'prod/old/a.yaml': 'x', 'prod/b': 'a file' },
  });
  await propose(first, { owned: (base) => [...base.versions.keys(), 'prod.yaml'] });
  expect(merged()).toEqual({ ...outside, ...first });
});

it('proposes a single file, beside others and with a branch of its own', async () => {
  const { propose, merged } = await rig({ files: first, defaultBranch: 'trunk' });
  const file = { 'prod/a.yaml': 'a: 2\n' };
  const proposed = await propose(file, { path: './prod/a.yaml', branch: undefined, owned: undefined });
  expect(proposed.branch).toMatch(/^aicr\/prod-a-yaml-[\da-f]{8}$/);
  expect(merged()).toEqual({ ...first, ...file });
});

it('takes a lost executable bit for a change', async () => {
  const { repository, propose } = await rig({
    files: { ...first, 'prod/b/run.sh': { mode: '100644', content: '#!/bin/sh\n' } },
  });
  expect(await propose(first)).toMatchObject({ operation: 'created' });
  expect(repository.clone(branch).modes['prod/b/run.sh']).toBe('100755');
});

it('writes many, large, empty and binary files', async () => {
  const { github, repository, propose } = await rig();
  const many = Object.fromEntries(
    Array.from({ length: 101 }, (_, index) => [`prod/${index}`, `é${index}\r\n`]),
  );
  const files = { ...many, 'prod/large': 'x'.repeat(1_100_000), 'prod/empty': '', 'prod/binary': '\0\u0001' };
  await propose(files);
  expect(repository.clone(branch).files).toEqual({ ...readme, ...files });
  expect(github.writes().slice(0, 4)).toEqual([
    'POST /git/trees',
    'POST /git/blobs',
    'POST /git/blobs',
    'POST /git/trees',
  ]);
});

it('writes nothing in a dry run, and tells what it would do', async () => {
  const { github, repository, propose } = await rig();
  const dry = async (files) => {
    const { operation } = await propose(files, { dryRun: true, labels: ['gpu'] });
    expect(github.writes()).toEqual([]);
    return operation;
  };
  expect(await dry(first)).toBe('created');
  await propose(first, { labels: ['gpu'] });
  expect([await dry(first), await dry(second)]).toEqual(['unchanged', 'updated']);
  repository.push(second);
  expect(await dry(second)).toBe('closed');
});

it('asks once for labels and reviewers, and a refused name costs only a warning', async () => {
  const { github, repository, propose, warnings } = await rig({ collaborators: ['reviewer', 'gpu'] });
  const asked = { labels: ['gpu'], reviewers: ['stranger', '@reviewer', 'acme/gpu'] };
  await propose(first, asked);
  expect(repository.pulls).toMatchObject([
    { labels: ['gpu'], reviewers: ['reviewer'], teamReviewers: ['gpu'] },
  ]);
  expect(warnings).toEqual([expect.stringContaining('review from stranger')]);
  Object.assign(repository.item(1), { labels: [], reviewers: [] });
  await propose(first, asked);
  expect(github.writes()).toEqual([]);
});

it('keeps the marker and the verdict of a body that is too large', async () => {
  const { repository, propose } = await rig();
  const describe = () => ['## Passed', 'é'.repeat(70_000)];
  await propose(first, { describe, title: 'x'.repeat(300) });
  expect(repository.item(1).body).toMatch(/^<!-- aicr-actions proposal\/prod -->.*## Passed.*left out/s);
  expect(await propose(first, { describe })).toMatchObject({ operation: 'unchanged' });
});

describe('refuses', () => {
  it.each(['../x', '/etc', 'a/.git/b', 'a\\b', '.github', '.GitHub/workflows/x', 'a\nb'])(
    'the path %j',
    (path) => {
      expect(() => repositoryPath(path)).toThrow(/not a path inside|workflows/);
    },
  );

  it.each([
    [{}, { branch: 'main' }, /both the branch and its base/],
    [{}, { branch: 'a..b' }, /not the name of a branch/],
    [{}, { base: 'refs/heads/main' }, /not the name of a branch/],
    [{}, { base: 'mian' }, /has no branch mian/],
    [{}, { path: 'prod/b' }, /is outside/],
    [{ files: null }, {}, /is empty. Push a first commit to main/],
    [{ files: { prod: { mode: '120000', content: 'x' } } }, { owned: undefined }, /both a folder and a file/],
    [{ files: { 'prod/a.yaml/x': 'x' } }, { owned: undefined }, /both a folder and a file/],
  ])('%j with %j', async (settings, options, message) => {
    const { github, propose } = await rig(settings);
    await expect(propose(first, options)).rejects.toThrow(message);
    expect(github.writes()).toEqual([]);
  });

  it("a branch that has a person's pull request, or another folder's", async () => {
    const { github, repository, propose } = await rig();
    repository.openPull({ head: 'feature' });
    await expect(propose(first, { branch: 'feature' })).rejects.toThrow(/in use by/);
    await propose(first);
    await expect(propose({ 'test/a': 'a' }, { path: 'test' })).rejects.toThrow(/in use by/);
    expect(github.writes()).toEqual([]);
  });
});

it('gives each folder and base its own branch', () => {
  const names = [
    ['a/b', 'main'],
    ['a-b', 'main'],
    ['a/b', 'next'],
    ['.', 'main'],
  ].map((pair) => branchFor(...pair));
  expect(new Set(names).size).toBe(4);
  for (const name of names) expect(name).toMatch(/^aicr\/\w[\w-]+$/);
});
