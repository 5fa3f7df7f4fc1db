import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { actions } from '../../scripts/actions.ts';
import { scratch } from '../support/files.ts';
import { primaryLimit, serverError, startGitHub } from '../support/github/index.ts';
import { actionMetadata, aicr, productRoot, runAction, runtimes } from '../support/product.ts';

const fitting = join(productRoot, 'examples/snapshots/eks-h100.yaml');
const outdated = join(productRoot, 'examples/snapshots/eks-h100-outdated.yaml');
const create = 'POST /issues/{issue_number}/comments';
const update = 'PATCH /issues/comments/{comment_id}';

let github, pull, comments, runs;
beforeEach(async () => {
  github = await startGitHub();
  pull = github.repository.openPull();
  ({ comments } = github.repository);
  runs = 0;
});

function step(name, inputs, options = {}) {
  const env = { ...github.environment({ pull }), GITHUB_RUN_ID: `${++runs}` };
  return runAction(name, { comment: true, token: github.token, ...inputs }, { env, ...options });
}
const check = (inputs, options) =>
  step('run', { snapshot: fitting, intent: 'training', 'no-cluster': true, ...inputs }, options);
const warningsOf = ({ annotations }) => annotations.filter(({ level }) => level === 'warning');

it.each(runtimes)('three runs leave one comment, written only on change, on $name', async ({ node }) => {
  expect((await check({}, { node })).code).toBe(0);
  await check({}, { node });
  expect(github.writes()).toEqual([create]);
  expect((await check({ snapshot: outdated }, { node })).code).toBe(8);
  expect(github.writes()).toEqual([create, update]);
  expect(comments).toHaveLength(1);
  expect(comments[0].body).toMatch(/^<!-- aicr-actions comment\/run\/ -->\n\n## ❌ .*actions\/runs\/3\)/s);
});

it('sends nothing unless it is asked for and there is a pull request', async () => {
  const unasked = await check({ comment: undefined });
  pull = undefined;
  const scheduled = await check();
  expect(github.requests).toEqual([]);
  expect([unasked, scheduled].flatMap(warningsOf)).toEqual([]);
});

it('is offered by every action that judges', () => {
  const offering = actions
    .map(({ command }) => command.name)
    .filter((name) => actionMetadata(name).inputs.comment);
  expect(offering).toEqual(expect.arrayContaining(['run', 'validate', 'lint', 'bundle', 'verify']));
  expect(offering).not.toContain('snapshot');
});

it('is one for each action and cluster', async () => {
  const cwd = scratch();
  const { outputs } = await check({ 'cluster-name': 'prod' }, { cwd });
  await check({ 'cluster-name': 'prod-2' });
  await step('bundle', { recipe: outputs.recipe, snapshot: outdated, 'cluster-name': 'prod' }, { cwd });
  expect(comments.map(({ body }) => /`aicr \w+` on `.*?`/.exec(body)[0])).toEqual([
    '`aicr run` on `prod`',
    '`aicr run` on `prod-2`',
    '`aicr bundle` on `prod`',
  ]);
  await step('bundle', { recipe: outputs.recipe, 'cluster-name': 'prod' }, { cwd });
  expect(comments[2].body).toContain('Nothing was judged');
});

describe('with no cluster-name', () => {
  const verdicts = () => comments.map(({ body }) => /^## (\S+)/m.exec(body)?.[1] ?? body);
  const matrix = (cluster) => JSON.stringify({ cluster }, undefined, 2);
  // Word for word as version 0.1.0 frames it.
  const leaveUnsigned = () =>
    github.repository.comment(
      pull.number,
      '<!-- aicr-actions comment/run/ -->\n\n## ✅ Passed: 1 passed\n\n<!-- aicr-actions footer -->\n<sub>From [this run](https://github.com/acme/clusters/actions/runs/1) of aicr-actions.</sub>',
      'github-actions[bot]',
    );

  it('is one for each job of a matrix, and names it', async () => {
    for (const name of ['run', 'pr-check'])
      expect(actionMetadata(name).inputs.matrix.default).toBe('${{ toJson(matrix) }}');
    await check({ matrix: matrix('prod'), snapshot: outdated });
    await check({ matrix: matrix('staging') });
    expect(verdicts()).toEqual(['❌', '✅']);
    expect(comments[0].body).toContain('Job: `Clusters` / `check` / `{ "cluster": "prod" }`');
    await check({ matrix: matrix('prod') });
    expect(verdicts()).toEqual(['✅', '✅']);
  });

  it.each(['GITHUB_WORKFLOW', 'GITHUB_JOB', 'GITHUB_ACTION'])('is one for each %s', async (name) => {
    await check({ snapshot: outdated });
    await check({}, { env: { ...github.environment({ pull }), [name]: 'other' } });
    expect(verdicts()).toEqual(['❌', '✅']);
  });

  it('takes over the comment of an earlier version', async () => {
    leaveUnsigned();
    await check({ snapshot: outdated });
    expect(verdicts()).toEqual(['❌']);
  });

  it('in a matrix, retires that comment, and loses no verdict in the race for it', async () => {
    leaveUnsigned();
    github.before(/^(?:POST|PATCH) \/issues.*comments/, () =>
      check({ matrix: matrix('prod'), snapshot: outdated }),
    );
    await check({ matrix: matrix('staging') });
    expect(verdicts()).toEqual([expect.stringContaining('a comment of its own'), '❌', '✅']);
  });
});

it('creates no check run or commit status, which GitHub could show under another workflow', async () => {
  const { summary, annotations } = await check({ snapshot: outdated });
  expect(github.requests.map(({ route }) => route)).toEqual(['GET /issues/{issue_number}/comments', create]);
  expect(summary).toContain('## ❌');
  expect(annotations).toContainEqual(expect.objectContaining({ level: 'error' }));
});

describe.each(['github-actions[bot]', 'a-maintainer'])('with the token of %s', (login) => {
  it("finds its own on a later page, and leaves people's copies alone", async () => {
    const token = github.addToken({ login });
    await check({ token });
    const own = comments.pop();
    github.repository.comment(pull.number, own.body, 'a-reviewer');
    github.repository.comment(pull.number, `> ${own.body}`, login);
    for (let n = 0; n < 120; n++) github.repository.comment(pull.number, 'Looks fine');
    const others = structuredClone(comments);
    comments.push(own);
    await check({ token, snapshot: outdated });
    expect(comments.slice(0, -1)).toEqual(others);
    expect(own.body).toContain('## ❌');
  });
});

it.each([{ snapshot: 's3cret.yaml' }, { 'no-cluster': 's3cret' }])(
  'replaces a pass when a later run stops on %j, and quotes no input',
  async (inputs) => {
    await check();
    expect((await check(inputs)).code).toBe(2);
    expect(comments).toHaveLength(1);
    expect(comments[0].body).toMatch(/## ❌ Could not finish.*runs\/2/s);
    expect(comments[0].body).not.toMatch(/✅|s3cret/);
  },
);

it('updates both of two that jobs made at the same moment', async () => {
  await check();
  github.repository.comment(pull.number, comments[0].body, comments[0].user);
  await check({ snapshot: outdated });
  expect(comments.map(({ body }) => body.includes('## ❌'))).toEqual([true, true]);
});

it('is made anew if somebody deletes it meanwhile', async () => {
  await check();
  github.before(update, () => comments.pop());
  await check({ snapshot: outdated });
  expect(comments.map(({ body }) => body.includes('## ❌'))).toEqual([true]);
});

it('is not doubled by a 502 after the write', async () => {
  github.fail(create, serverError(), { after: true });
  expect(warningsOf(await check())).toEqual([]);
  expect(comments).toHaveLength(1);
});

it('fits a report that is far too long', async () => {
  const constraints = Array.from({ length: 900 }, (_, n) => ({
    name: `OS.sysctl./proc/sys/k${n}`,
    value: '1',
  }));
  const recipe = { ...parse((await aicr(['recipe'])).stdout), constraints };
  const cwd = scratch({ 'recipe.json': JSON.stringify(recipe) });
  await step('validate', { recipe: 'recipe.json', snapshot: fitting, 'no-cluster': true }, { cwd });
  expect(Buffer.byteLength(comments[0].body)).toBeLessThanOrEqual(60_000);
  expect(comments[0].body).toMatch(/## ❌.*Left out to fit.*this run/s);
});

describe('a comment that cannot be written', () => {
  it.each([
    [fitting, 0, 'passed'],
    [outdated, 8, 'failed'],
  ])('on a fork names the permission, and the verdict stands (%#)', async (snapshot, code, status) => {
    const token = github.addToken({ fork: true });
    const result = await check({ snapshot, token });
    expect(result).toMatchObject({ code, outputs: { status }, summary: expect.stringContaining('aicr run') });
    expect(warningsOf(result).at(-1).message).toMatch(/"pull-requests: write".*fork/);
    expect(result.commands).toContainEqual({ name: 'add-mask', properties: {}, message: token });
    expect(result.stdout.split(token)).toHaveLength(2);
  });

  it('does not hold the job for a long rate limit', async () => {
    github.fail(create, primaryLimit({ resetSeconds: 3000 }));
    const result = await check();
    expect(result.code).toBe(0);
    expect(warningsOf(result)[0].message).toContain('rate limit');
  });

  it('is not tried with a token that is meant for another GitHub', async () => {
    const env = { ...github.environment({ pull }), 'INPUT_API-URL': (await startGitHub()).apiUrl };
    expect(warningsOf(await check({}, { env }))[0].message).toContain('"api-url"');
    expect(github.requests).toEqual([]);
  });

  it('says that an empty token is none', async () => {
    expect(warningsOf(await check({ token: '' }))[0].message).toContain('there is no GitHub token');
    expect(github.requests).toEqual([]);
  });
});
