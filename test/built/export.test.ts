import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toCtrf } from '../../src/report/ctrf.ts';
import { client, eventSink, numberOf } from '../support/event-sink.ts';
import { readTree, scratch } from '../support/files.ts';
import { healthEvent, healthEvents, jsonLines } from '../support/health-events.ts';
import { aicr, runAction, runtimes, startAicr } from '../support/product.ts';

const to = (sink) => ['--sink', sink.url, '--cluster-name', 'prod'];

describe.each(runtimes)('on $name', ({ node }) => {
  it('exports the failures of a report as an action, with no secret on disk or in the log', async () => {
    const sink = await eventSink({ tokenSeconds: 600 });
    const finding = {
      rule: { id: 'drift' },
      suite: 'nodes',
      name: 'kernel',
      message: 'Changed.',
      status: 'failed',
    };
    const cwd = scratch({
      'ctrf.json': toCtrf({ command: 'diff', facts: [], findings: [finding], start: 0, stop: 1 }),
    });
    const inputs = {
      files: 'ctrf.json',
      sink: sink.url,
      'cluster-name': 'prod',
      metadata: ['region=west'],
      'oidc-token-url': sink.tokenUrl,
      'oidc-client-id': client.id,
      'oidc-client-secret': client.secret,
      'audit-log': 'audit.log',
    };
    const run = await runAction('export', inputs, { cwd, node, env: { AUDIT_LOG_REQUEST_BODY: 'true' } });
    expect(run).toMatchObject({ code: 0, outputs: { delivered: '1', pending: '0' } });
    expect(sink.requests[0].headers['content-type']).toBe('application/cloudevents+json');
    expect(sink.accepted[0].data).toMatchObject({
      metadata: { region: 'west' },
      healthEvent: { checkName: 'kernel' },
    });

    const audited = readFileSync(join(cwd, 'audit.log'), 'utf8').trim().split('\n');
    expect(audited.map((line) => JSON.parse(line).url)).toEqual([sink.tokenUrl, sink.url]);
    const masked = run.commands.filter(({ name }) => name === 'add-mask').map(({ message }) => message);
    expect(masked).toEqual(expect.arrayContaining([client.secret, 'token-number-1']));
    const shown = run.stdout.replace(/^::add-mask::.*/gm, '') + JSON.stringify(readTree(cwd));
    for (const secret of masked) expect(shown).not.toContain(secret);
  });
});

it('fails while events are undelivered, and a later run sends them', async () => {
  const [cwd, sink] = [scratch(), await eventSink({ answer: () => 503 })];
  const input = jsonLines(healthEvents(3));
  const first = await aicr(['export', '-', ...to(sink), '--max-retries', '0'], { cwd, input });
  expect([first.code, first.stderr]).toEqual([6, expect.stringContaining('.aicr-events keeps 3 events')]);
  sink.answer = () => 200;
  expect((await aicr(['export', '--sink', sink.url], { cwd })).code).toBe(0);
  expect(sink.accepted).toHaveLength(3);
});

it('exports the failed findings of health, and keeps its verdict', async () => {
  const sink = await eventSink();
  const pod = {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { name: 'trainer', namespace: 'ml' },
    status: { phase: 'Failed' },
  };
  const cwd = scratch({ 'pod.json': JSON.stringify(pod) });
  const run = await runAction(
    'health',
    { filename: 'pod.json', sink: sink.url, 'cluster-name': 'prod' },
    { cwd },
  );
  expect(run.code).toBe(8);
  expect(sink.accepted.map(({ data }) => data.healthEvent)).toMatchObject([
    { checkName: expect.stringContaining('trainer'), metadata: { command: 'health' } },
  ]);
});

it('shows the verdict of health although the sink is down', async () => {
  const sink = await eventSink({ answer: () => 503 });
  const pod = { apiVersion: 'v1', kind: 'Pod', metadata: { name: 'trainer' }, status: { phase: 'Failed' } };
  const cwd = scratch({ 'pod.json': JSON.stringify(pod) });
  const run = await aicr(['health', '-f', 'pod.json', ...to(sink), '--max-retries', '0'], { cwd });
  expect(run).toMatchObject({ code: 6, stdout: expect.stringContaining('Pod/trainer') });
  const inputs = { filename: 'pod.json', sink: sink.url, 'cluster-name': 'prod', 'max-retries': '0' };
  const step = await runAction('health', { ...inputs, 'fail-on-error': 'false' }, { cwd });
  expect(step).toMatchObject({ code: 6, outputs: { status: 'error', failed: '1' } });
  expect(step.summary).toMatch(/Pod\/trainer.*keeps 2 events/s);
});

it('warns of an empty sink, and fails unless a log keeps the events', async () => {
  const cwd = scratch({ 'e.jsonl': jsonLines(healthEvents(1)) });
  const inputs = { files: 'e.jsonl', 'event-log': 'log', 'cluster-name': 'prod' };
  expect(await aicr(['export', 'e.jsonl', '--sink', ''], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--sink is empty'),
  });
  expect(await runAction('export', { ...inputs, sink: '' }, { cwd })).toMatchObject({
    code: 0,
    outputs: { pending: '1' },
    annotations: expect.arrayContaining([
      expect.objectContaining({ level: 'warning', message: expect.stringContaining('--sink is empty') }),
    ]),
  });
});

it('warns of an empty sink in health, and not of an absent one', async () => {
  const pod = { apiVersion: 'v1', kind: 'Pod', metadata: { name: 'a' }, status: { phase: 'Succeeded' } };
  const cwd = scratch({ 'pod.json': JSON.stringify(pod) });
  expect(await runAction('health', { filename: 'pod.json', sink: '' }, { cwd })).toMatchObject({
    code: 0,
    annotations: [{ level: 'warning', message: expect.stringContaining('--sink is empty') }],
  });
  expect((await runAction('health', { filename: 'pod.json' }, { cwd })).annotations).toEqual([]);
});

it('does not take a missing log for an empty one', async () => {
  expect((await aicr(['export', ...to(await eventSink())])).code).toBe(3);
});

it('refuses a limit of the backfill that would have no effect', async () => {
  const cwd = scratch({ '.aicr-events/position.json': '{"format":1,"next":0}' });
  const run = await aicr(['export', ...to(await eventSink()), '--backfill-max-events', '5'], { cwd });
  expect([run.code, run.stderr]).toEqual([2, expect.stringContaining('apply to files')]);
});

it('backfills the newest events, oldest first', async () => {
  const aged = (days) =>
    healthEvent(days, { generatedTimestamp: new Date(Date.now() - days * 864e5).toISOString() });
  const input = jsonLines([1, 31, 29, 2].map(aged));
  for (const [limit, expected] of [
    ['--backfill-max-age=720h', [29, 2, 1]],
    ['--backfill-max-events=2', [2, 1]],
  ]) {
    const sink = await eventSink();
    await aicr(['export', '-', ...to(sink), '--export-workers', '1', limit], { input });
    expect(sink.accepted.map(numberOf)).toEqual(expected);
  }
});

it(
  'delivers 10,000 events with stable ids through faults, expiring tokens and 20 kills',
  { timeout: 180_000 },
  async () => {
    const [total, kills] = [10_000, 20];
    const dice = fc.sample(fc.noBias(fc.nat(99)), { seed: 7, numRuns: 4999 });
    let rolls = 0;
    const roll = () => dice[rolls++ % dice.length];
    let onRequest;
    const sink = await eventSink({
      tokenSeconds: 30,
      // Tokens claim a life that is soon over, and are revoked now and then.
      answerToken: (grant) => (roll() < 20 ? 503 : [200, {}, JSON.stringify({ ...grant, expires_in: 0.3 })]),
      answer() {
        onRequest();
        if (sink.requests.length % 700 === 0) sink.tokens.clear();
        return [500, 503, 429, 408, 'drop'][roll()] ?? 202;
      },
    });
    const batch = total / kills;
    const cwd = scratch();
    const flags = [...to(sink), '--oidc-token-url', sink.tokenUrl, '--oidc-client-id', client.id];
    flags.push('--initial-backoff', '2ms', '--max-backoff', '50ms', '--backfill-rate', '0');
    const options = { cwd, env: { AICR_OIDC_CLIENT_SECRET: client.secret } };

    // Each life appends new events behind those that the last one left, and each event is given only once.
    for (let life = 0; life < kills; life++) {
      const input = jsonLines(healthEvents(batch, life * batch));
      const { child, result } = startAicr(['export', '-', ...flags], { ...options, input });
      // More than the requests of the last life that may still be on their way.
      let left = 30 + roll() * 4;
      onRequest = () => --left === 0 && child.kill('SIGKILL');
      const { stderr } = await result;
      expect(child.signalCode, stderr).toBe('SIGKILL');
    }
    onRequest = () => undefined;
    const last = await aicr(['export', ...flags], options);
    expect(last.code, last.stderr).toBe(0);

    expect(new Set(sink.accepted.map(numberOf)).size).toBe(total);
    expect(new Set(sink.requests.map(({ event }) => event.id)).size).toBe(total);
    expect(new Set(sink.requests.map(({ body }) => body)).size).toBe(total);
    expect(sink.unauthorized).toBeGreaterThan(0);
    expect(readTree(join(cwd, '.aicr-events'))).toEqual({
      'position.json': `{"format":1,"next":${total}}\n`,
    });
  },
);
