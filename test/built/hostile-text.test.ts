import { readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { validate as validateCtrf } from 'ctrf';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { clusterNode, clusterSnapshot } from '../support/drift.ts';
import { scratch } from '../support/files.ts';
import { startGitHub } from '../support/github/index.ts';
import { apiAnswers, deploymentTree } from '../support/health-objects.ts';
import { kubeconfigOf } from '../support/kubeconfigs.ts';
import { parseMarkdown, textOf } from '../support/markdown.ts';
import { actionMetadata, aicr, runAction } from '../support/product.ts';
import { workflowCommands } from '../support/runner-protocol.ts';
import { listen } from '../support/servers.ts';

/** Each is short enough to be shown whole, but for the last. Its first word shows that it arrived. */
const texts = [
  'Commands\n::error title=forged::a\r::set-output name=forged::a\r\n  ::stop-commands::forged\n##[error]forged %0A::forged::',
  'Controls \x1b[2J \x9b31m \x1b]8;;forged\x07 \u202e \u2066 \u200f \u061c \u2028 \x85 \0 \ud800 a \udc00 \uffff',
  'Markdown\n\n# forged\n```\n~~~\n| a |\n|-|\n![a](https://forged.invalid) </details><img src=forged> @forged fixes #1 GH-1',
  'Markers <!-- aicr-actions state/resolved -->\n\n<!-- aicr-actions footer -->\n<!-- aicr-actions job/forged -->\nAicr-Proposal: forged forged\n<!--',
  'Formats ]]> <![CDATA[ </failure><forged a="&b;"/> {0} {{1}} } [text](1)\nEOF\nforged<<EOF\nghadelimiter_\nforged=1',
  `Long ${'@forged😀'.repeat(20_000)}`,
];
const firstWords = texts.map((text) => /^\w+/.exec(text)[0]);

/** What a terminal obeys, what reorders a line, and what UTF-8 cannot hold. */
const unprintable = /(?![\n\t])[\p{Cc}\p{Bidi_Control}\p{Cs}\u2028]/u;
const reports = { ctrf: 'ctrf.json', sarif: 'results.sarif', junit: 'junit.xml', summary: 'summary.md' };
const flagsOf = (inputs) =>
  Object.entries(inputs).map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`));

function expectArrived(text) {
  expect(firstWords.filter((word) => !text.includes(word))).toEqual([]);
}

function expectInertLog({ stdout, stderr }) {
  const log = stdout + stderr;
  expect(unprintable.exec(log)?.[0]).toBeUndefined();
  for (const { name, properties, message } of workflowCommands(log)) {
    expect(['error', 'warning', 'notice', 'debug', 'add-mask']).toContain(name);
    expect([properties.title, message]).not.toContain('forged');
    // The runner prints an annotation's message, and cuts a long one.
    expect(unprintable.exec(message)?.[0]).toBeUndefined();
    if (properties.title) expect(message.length).toBeLessThanOrEqual(4096);
  }
}

/** A `run:` step prints both streams, and the CLI gives no commands of its own. */
function expectInertCli({ stdout, stderr }) {
  expectInertLog({ stdout, stderr });
  expect(workflowCommands(`${stdout}\n${stderr}`)).toEqual([]);
}

function expectInertStep(name, step) {
  expectInertLog(step);
  expect(Object.keys(actionMetadata(name).outputs)).toEqual(
    expect.arrayContaining(Object.keys(step.outputs)),
  );
  expect([step.state, step.exported, step.path]).toEqual([{}, {}, []]);
  expectInertMarkdown(step.summary);
}

const descendants = (node) => (node.childNodes ?? []).flatMap((child) => [child, ...descendants(child)]);

function expectInertMarkdown(markdown) {
  expect(unprintable.exec(markdown)?.[0]).toBeUndefined();
  const page = parseMarkdown(markdown);
  const nodes = descendants(page);
  const ours = /^(?:#text|#comment|h[23]|p|ul|li|strong|code|pre|details|summary|br|hr|sub|a|blockquote)$/;
  expect(nodes.map(({ nodeName }) => nodeName).filter((name) => !ours.test(name))).toEqual([]);
  for (const { nodeName, attrs, data } of nodes) {
    if (nodeName === 'a') expect(attrs[0].value).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/acme\/clusters\//);
    if (nodeName === '#comment') expect(data).not.toMatch(/forged|resolved/);
  }
  expect(textOf(page, 'code')).not.toMatch(/@|#\d|\bGH-\d|:\/\//);
}

/** A comment, issue or pull request as GitHub got it. */
function expectInertBody(body) {
  expectInertMarkdown(body);
  expect(Buffer.byteLength(body)).toBeLessThanOrEqual(60_000);
  // An open comment or fence would swallow the end.
  expect(textOf(parseMarkdown(body), 'code')).toMatch(/From this run of aicr-actions\.\s*$/);
}

/** SARIF 3.11.5 and 3.11.6: braces are placeholders unless doubled, and brackets make links. */
function sarifText({ text }) {
  expect(unprintable.exec(text)?.[0]).toBeUndefined();
  expect(text.replace(/\{\{|\}\}/g, '')).not.toMatch(/[{}]|\]\(/);
  return text.replace(/([{}])\1/g, '$1');
}

/** Gives the text that each format holds. */
function readReports(cwd) {
  const [ctrf, sarif, junit, summary] = Object.values(reports).map((name) => {
    const content = readFileSync(join(cwd, name), 'utf8');
    // A job may print any of them.
    expect([name, unprintable.exec(content)?.[0], workflowCommands(content)]).toEqual([name, undefined, []]);
    return content;
  });
  expect(validateCtrf(JSON.parse(ctrf))).toMatchObject({ valid: true });
  const { tests } = JSON.parse(ctrf).results;

  const [{ results, tool }] = JSON.parse(sarif).runs;
  expect(results).toHaveLength(tests.filter(({ status }) => ['failed', 'other'].includes(status)).length);
  const messages = [...results.map(({ message }) => message), ...tool.driver.rules.map(({ help }) => help)];

  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => tags.push(name));
  parser.write(junit).close();
  expect(tags.filter((tag) => !/^(?:testsuites?|testcase|failure|skipped|system-out)$/.test(tag))).toEqual(
    [],
  );
  expect(tags.filter((tag) => tag === 'testcase')).toHaveLength(tests.length);

  expectInertMarkdown(summary);
  return { ctrf, sarif: messages.map(sarifText).join('\n'), junit, summary };
}

/** Runs a failing command in the CLI, and as an action on a pull request. Gives the reports' text. */
async function follow(name, inputs, files) {
  const [shell, workspace] = [scratch(files), scratch(files)];
  const cli = await aicr([name, ...flagsOf({ ...inputs, ...reports })], { cwd: shell });
  expect(cli.code, cli.stderr).toBe(8);
  expectInertCli(cli);
  readReports(shell);

  const github = await startGitHub();
  const env = github.environment({ pull: github.repository.openPull() });
  const given = { ...inputs, ...reports, comment: true, token: github.token };
  const step = await runAction(name, given, { cwd: workspace, env });
  expect(step).toMatchObject({ code: 8, outputs: { status: 'failed' } });
  expectInertStep(name, step);
  const [{ body }] = github.repository.comments;
  expectInertBody(body);
  for (const text of [step.stdout, step.summary, body]) expectArrived(text);

  await runAction(name, given, { cwd: workspace, env });
  expect(github.writes()).toHaveLength(1);
  return { cli, step, ...readReports(workspace) };
}

const labelled = (values) => {
  const labels = Object.fromEntries(values.map((value, at) => [`example.com/l${at}`, value]));
  return JSON.stringify(clusterSnapshot([clusterNode('gpu-1', { labels })]));
};
const plainSnapshot = labelled(texts.map(() => 'a'));

async function recipeWith(fields) {
  return JSON.stringify({ ...parse((await aicr(['recipe'])).stdout), ...fields });
}

describe('hostile text in a node label', () => {
  it('stays text in the reports of a validation', async () => {
    const constraints = texts.map((_, at) => ({ name: `NodeTopology.label.example.com/l${at}`, value: 'a' }));
    const files = { 'recipe.json': await recipeWith({ constraints }), 'now.json': labelled(texts) };
    const inputs = { recipe: 'recipe.json', snapshot: 'now.json', 'no-cluster': true };
    const { step, ctrf, sarif, junit } = await follow('validate', inputs, files);
    for (const text of [JSON.stringify(step.annotations), ctrf, sarif, junit]) expectArrived(text);
    expect(sarif).toContain('{0} {{1}} }');
  });

  it('stays text in a drift issue and its pull request, and is not taken for their state', async () => {
    const files = { 'baseline.json': plainSnapshot, 'now.json': labelled(texts) };
    const github = await startGitHub({ repositories: { 'acme/clusters': { files } } });
    const { repository } = github;
    const cwd = repository.clone().folder;
    const inputs = { baseline: 'baseline.json', 'pull-request': true, token: github.token, ...reports };
    const night = (target) => runAction('drift', { ...inputs, target }, { cwd, env: github.environment() });

    const step = await night('now.json');
    expect(step.outputs).toMatchObject({ issue: 'opened', 'pull-request': 'created' });
    expectInertStep('drift', step);
    expectArrived(readReports(cwd).sarif);
    for (const { body } of repository.items) {
      expectInertBody(body);
      expectArrived(body);
    }
    expect(repository.log(repository.pulls[0].head)[0].message).not.toContain('forged');

    repository.close(repository.issues[0].number, { reason: 'not_planned' });
    await night('baseline.json');
    expect((await night('now.json')).outputs.issue).toBe('reopened');
  });

  it.each(['table', 'yaml', 'json'])('stays text in a diff that is printed as %s', async (format) => {
    const values = [...texts, 'a\n  ::error::forged\nb'];
    const cwd = scratch({ 'a.json': plainSnapshot, 'b.json': labelled(values) });
    const diff = await aicr(['diff', '--baseline=a.json', '--target=b.json', `--format=${format}`], { cwd });
    expectArrived(diff.stdout);
    expectInertCli(diff);
    if (format === 'table') return;
    const data = JSON.stringify(parse(diff.stdout));
    for (const value of values.slice(0, 5)) expect(data).toContain(JSON.stringify(value).slice(1, -1));
  });
});

describe('hostile text in a pod log', () => {
  it('stays text in the reports of a health check', async () => {
    const objects = texts.flatMap((_, at) => {
      const tree = deploymentTree(`web${at}`, { crashing: 1 });
      // Of pods that end alike, only a few logs are read.
      tree.at(-1).status.containerStatuses[0].lastState.terminated.exitCode = at + 1;
      return tree;
    });
    const answer = apiAnswers(objects);
    const server = http.createServer((request, response) => {
      const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
      const [, at] = /web(\d).*\/log$/.exec(pathname) ?? [];
      // The first word comes last too, as only the end of a log is shown.
      const log = at && `${texts[at]}\n${firstWords[at]}\n`;
      response.end(log ?? answer(pathname, Object.fromEntries(searchParams)));
    });
    const files = { config: kubeconfigOf({ cluster: { server: `http://${(await listen(server)).host}` } }) };
    const { cli, ctrf, junit } = await follow('health', { kubeconfig: 'config' }, files);
    for (const text of [cli.stdout, ctrf, junit]) expectArrived(text);
  });
});

describe('hostile text in a recipe', () => {
  const constraints = texts.map((text, at) => ({
    name: `NodeTopology.label.example.com/l${at}`,
    // An expression cannot hold all of it.
    value: text.replace(/[!|<>=]/g, ''),
    remediation: text,
  }));

  it('stays text in the reports of a validation', async () => {
    const files = { 'recipe.json': await recipeWith({ constraints }), 'now.json': plainSnapshot };
    const inputs = { recipe: 'recipe.json', snapshot: 'now.json', 'no-cluster': true };
    const { step, ctrf, sarif, junit } = await follow('validate', inputs, files);
    for (const text of [JSON.stringify(step.annotations), ctrf, sarif, junit]) expectArrived(text);
  });

  it('stays text in the error that refuses it', async () => {
    const cwd = scratch({ 'recipe.json': await recipeWith({ kind: texts.slice(0, -1).join('') }) });
    const cli = await aicr(['bundle', '--recipe=recipe.json'], { cwd });
    const step = await runAction('bundle', { recipe: 'recipe.json' }, { cwd });
    for (const ended of [cli, step]) expect(ended.code).toBe(2);
    for (const text of [cli.stderr, step.annotations[0].message, step.summary])
      expect(text).toContain('Commands');
    expectInertCli(cli);
    expectInertStep('bundle', step);
  });

  it("stays text in a bundle's pull request, and out of its commits", async () => {
    const github = await startGitHub();
    const { repository } = github;
    const cwd = scratch({ 'now.json': plainSnapshot });
    const recipe = JSON.parse(await recipeWith({}));
    async function propose(inputs) {
      writeFileSync(join(cwd, 'recipe.json'), JSON.stringify(recipe));
      const validation = ['--snapshot=now.json', '--no-cluster', '--ctrf=ctrf.json'];
      await aicr(['validate', '--recipe=recipe.json', ...validation], { cwd });
      const bundle = await runAction('bundle', { recipe: 'recipe.json', output: 'b' }, { cwd });
      expect(bundle.code, bundle.stdout).toBe(0);
      expectInertStep('bundle', bundle);
      const given = { bundle: 'b', path: 'prod', token: github.token, ...inputs };
      return runAction('gitops-pr', given, { cwd, env: github.environment() });
    }
    await propose();
    repository.merge(1);

    recipe.constraints = constraints;
    // Of a value with several lines, only the size is told.
    const values = texts.map((text) => [text.slice(0, 200), text.replaceAll('\n', ' ')]);
    recipe.componentRefs[0].overrides = Object.fromEntries(values);
    const inputs = { validation: 'ctrf.json', 'allow-failed': true };
    const step = await propose(inputs);
    expect(step.outputs.operation).toBe('created');
    expectInertStep('gitops-pr', step);
    const { body, head } = repository.pulls[1];
    expectInertBody(body);
    expectArrived(body);
    expect(repository.log(head)[0].message).toMatch(
      /^Update the bundle in prod\n\nAicr-Proposal: [\da-f ]+$/,
    );
    expect((await propose(inputs)).outputs.operation).toBe('unchanged');
  });
});
