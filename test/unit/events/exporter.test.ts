import { randomUUID } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import https from 'node:https';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openExporter } from '../../../src/commands/execute/exporter.ts';
import { exportOptions } from '../../../src/commands/export-options.ts';
import { parseOptions } from '../../../src/commands/parse-options.ts';
import { silentLogger } from '../../../src/core/logger.ts';
import { backoffMs } from '../../../src/events/sink.ts';
import { client, eventSink, numberOf } from '../../support/event-sink.ts';
import { readTree, scratch } from '../../support/files.ts';
import { healthEvent, healthEvents } from '../../support/health-events.ts';
import { hasOpenssl, listen, selfSigned } from '../../support/servers.ts';

async function open(folder, sink, flags = {}) {
  const given = {
    'event-log': folder,
    sink: sink?.url,
    'cluster-name': 'prod',
    'initial-backoff': '1ms',
    'backfill-rate': '0',
    ...flags,
  };
  const values = parseOptions(exportOptions, (name) => ({ label: name, texts: [given[name] ?? []].flat() }));
  const warnings = [];
  const exporter = await openExporter(values, {
    log: { ...silentLogger, warn: (text) => warnings.push(text) },
  });
  onTestFinished(() => exporter?.close());
  return exporter && Object.assign(exporter, { warnings });
}

/** One whole run. Gives its error, if any, with the counters. */
async function send(folder, sink, events, flags) {
  const exporter = await open(folder, sink, flags);
  exporter.append(events);
  const error = await exporter.drain().catch((thrown) => thrown);
  await exporter.close();
  return { error, ...exporter.counters(), warnings: exporter.warnings };
}

const oauth = (sink) => ({
  'oidc-token-url': sink.tokenUrl,
  'oidc-client-id': client.id,
  'oidc-client-secret': client.secret,
});
const serial = { 'export-workers': '1' };
const position = (folder) => JSON.parse(readFileSync(join(folder, 'position.json'), 'utf8')).next;
const segments = (folder) => readdirSync(folder).filter((name) => name.startsWith('events-'));
const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 10 });

describe('delivery', () => {
  it('keeps the order with one worker, across files, and then frees the disk', async () => {
    const [folder, sink] = [scratch(), await eventSink()];
    await send(folder, undefined, healthEvents(600));
    expect(segments(folder).length).toBeGreaterThan(1);
    expect(await send(folder, sink, [], serial)).toMatchObject({
      error: undefined,
      delivered: 600,
      pending: 0,
    });
    expect(sink.accepted.map(numberOf)).toEqual([...Array(600).keys()]);
    expect(readTree(folder)).toEqual({ 'position.json': '{"format":1,"next":600}\n' });
  });

  it('has as many events in flight as workers', async () => {
    const sink = await eventSink({ answer: () => 'hang' });
    const exporter = await open(scratch(), sink, { 'export-workers': '4' });
    exporter.append(healthEvents(9));
    const stop = new AbortController();
    const running = exporter.run(stop.signal);
    await eventually(() => expect(sink.requests).toHaveLength(4));
    stop.abort();
    await running;
    expect(exporter.counters()).toMatchObject({ delivered: 0, pending: 9 });
  });

  it('never saves a point beyond an unfinished event, and follows appends', async () => {
    const folder = scratch();
    const sink = await eventSink({ answer: (event) => (numberOf(event) === 2 ? 'hang' : 200) });
    const exporter = await open(folder, sink);
    const stop = new AbortController();
    const running = exporter.run(stop.signal);
    exporter.append(healthEvents(1));
    await eventually(() => expect(position(folder)).toBe(1));
    exporter.append(healthEvents(5, 1));
    await eventually(() => expect(exporter.counters()).toMatchObject({ delivered: 5, pending: 1 }));
    stop.abort();
    await running;
    expect(position(folder)).toBe(2);
  });

  it.each([408, 429, 500, 503, 'drop'])('retries after %s with the same bytes', async (fault) => {
    const answers = [fault, fault, 204];
    const sink = await eventSink({ answer: () => answers.shift() });
    expect(await send(scratch(), sink, healthEvents(1))).toMatchObject({ error: undefined, retries: 2 });
    expect(new Set(sink.requests.map(({ body }) => body)).size).toBe(1);
  });

  it('waits as long as Retry-After asks', async () => {
    const answers = [[429, { 'retry-after': '1' }], 200];
    const sink = await eventSink({ answer: () => answers.shift() });
    await send(scratch(), sink, healthEvents(1));
    expect(sink.requests[1].time - sink.requests[0].time).toBeGreaterThan(990);
  });

  it('caps the wait, and still makes every attempt', async () => {
    expect(backoffMs({ initialMs: 1000, maxMs: 300_000 }, 16)).toBe(300_000);
    expect(Math.floor(backoffMs({ initialMs: 1000, maxMs: 300_000 }, 3) / 1000)).toBe(8);
    const sink = await eventSink({ answer: () => 503 });
    const { error, pending } = await send(scratch(), sink, healthEvents(1), { 'max-backoff': '2ms' });
    expect(sink.requests).toHaveLength(18);
    expect([error.kind, pending]).toEqual(['unavailable', 1]);
    expect(error.message).toContain('keeps 1 event');
  });

  it('fails when time runs out, or a post is never answered', async () => {
    const sink = await eventSink({ answer: () => 'hang' });
    const late = await send(scratch(), sink, healthEvents(3), { 'export-timeout': '50ms' });
    expect(late).toMatchObject({ error: { kind: 'timeout' }, pending: 3 });
    const silent = await send(scratch(), sink, healthEvents(1), {
      'sink-timeout': '50ms',
      'max-retries': '1',
    });
    expect(silent.error.message).toContain('no answer within 0.05 s, on attempt 2');
  });

  it('paces the backlog', async () => {
    const sink = await eventSink();
    const start = performance.now();
    await send(scratch(), sink, healthEvents(11), { 'backfill-rate': '20' });
    expect(sink.requests[10].time - start).toBeGreaterThan(450);
  });

  it.skipIf(!hasOpenssl())('checks the certificate, and does not retry a bad one', async () => {
    const pem = selfSigned('IP:127.0.0.1');
    const { host } = await listen(https.createServer(pem, (_, response) => response.end()));
    const [folder, sink] = [scratch({ 'ca.pem': pem.cert }), { url: `https://${host}/` }];
    const untrusted = await send(folder, sink, healthEvents(1));
    expect([untrusted.retries, untrusted.error.remedy]).toEqual([
      0,
      expect.stringContaining('--sink-ca-file'),
    ]);
    expect(await send(folder, sink, [], { 'sink-ca-file': join(folder, 'ca.pem') })).toMatchObject({
      delivered: 1,
    });
  });
});

describe('refusals', () => {
  it.each([400, 413, 422])(
    'sets aside an event refused with %i, and sends it again on request',
    async (status) => {
      const folder = scratch();
      const sink = await eventSink({
        answer: (event) => (numberOf(event) % 4 ? 200 : [status, {}, 'too odd']),
      });
      const first = await send(folder, sink, healthEvents(5), serial);
      expect(first).toMatchObject({ delivered: 3, setAside: 2, pending: 0 });
      expect(first.error.message).toContain('2 events had to be set aside');
      expect(readTree(folder)['set-aside.jsonl']).toContain(`HTTP ${status} too odd`);

      sink.answer = () => 200;
      const second = await open(folder, sink, serial);
      expect(second.warnings[0]).toContain('holds 2 refused events');
      second.requeue();
      await second.drain();
      expect(sink.requests.slice(5).map(({ body }) => body)).toEqual([
        sink.requests[0].body,
        sink.requests[4].body,
      ]);
      expect(readdirSync(folder)).not.toContain('set-aside.jsonl');
    },
  );

  it.each([301, 400, 401, 403, 404, 415, 422])(
    'keeps the whole log if every answer is %i',
    async (status) => {
      const sink = await eventSink({ answer: () => status });
      for (const count of [1, 300]) {
        const run = await send(scratch(), sink, healthEvents(count));
        expect(run).toMatchObject({ setAside: 0, pending: count });
        expect(run.error.message).toContain(`HTTP ${status}`);
      }
      expect(sink.requests.length).toBeLessThan(60);
    },
  );

  it('stops when a sink begins to refuse everything', async () => {
    const sink = await eventSink({ answer: () => (sink.accepted.length < 5 ? 200 : 400) });
    const run = await send(scratch(), sink, healthEvents(300), serial);
    expect(run).toMatchObject({ delivered: 5, setAside: 0, pending: 295, error: { kind: 'unavailable' } });
  });

  it('gets past a long run of bad events', async () => {
    const sink = await eventSink({ answer: (event) => (numberOf(event) < 70 ? 422 : 200) });
    expect(await send(scratch(), sink, healthEvents(75))).toMatchObject({
      delivered: 5,
      setAside: 70,
      pending: 0,
    });
  });
});

describe('OAuth2', () => {
  it('shares one token, asked for as RFC 6749 says', async () => {
    const sink = await eventSink({ tokenSeconds: 3600 });
    await send(scratch(), sink, healthEvents(40), { ...oauth(sink), 'oidc-scope': 'events:write x' });
    expect(sink.accepted).toHaveLength(40);
    expect(sink.tokenRequests.map(({ body }) => body)).toEqual([
      'grant_type=client_credentials&scope=events%3Awrite+x',
    ]);
  });

  it('refreshes once for all workers after a 401', async () => {
    const sink = await eventSink({ tokenSeconds: 3600 });
    const exporter = await open(scratch(), sink, oauth(sink));
    for (const first of [0, 30]) {
      exporter.append(healthEvents(30, first));
      await exporter.drain();
      sink.tokens.clear();
    }
    expect([sink.accepted.length, sink.tokenRequests.length]).toEqual([60, 2]);
  });

  it('refreshes early, and uses the old token while the issuer is down', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const answers = [undefined, 503, undefined];
    const sink = await eventSink({ tokenSeconds: 600, answerToken: () => answers.shift() });
    const exporter = await open(scratch(), sink, oauth(sink));
    for (const seconds of [0, 539, 2, 2]) {
      vi.setSystemTime(Date.now() + seconds * 1000);
      exporter.append(healthEvents(1));
      await exporter.drain();
    }
    expect(sink.requests.map(({ headers }) => headers.authorization.at(-1))).toEqual(['1', '1', '1', '3']);
  });

  it('keeps the log when the secret is wrong, and reads its file anew', async () => {
    const [file, sink] = [
      join(scratch({ secret: 'outdated\n' }), 'secret'),
      await eventSink({ tokenSeconds: 600 }),
    ];
    const exporter = await open(scratch(), sink, { ...oauth(sink), 'oidc-client-secret-file': file });
    exporter.append(healthEvents(30));
    await expect(exporter.drain()).rejects.toThrow('HTTP 401 (invalid_client)');
    expect(sink.tokenRequests).toHaveLength(1);
    writeFileSync(file, `${client.secret}\n`);
    await exporter.drain();
    expect(sink.accepted).toHaveLength(30);
  });

  it.each(['<html>', '{}', '{"access_token":"a\\nb"}', '{"access_token":"a","token_type":"mac"}'])(
    'refuses the grant %s',
    async (body) => {
      const sink = await eventSink({ tokenSeconds: 600, answerToken: () => [200, {}, body] });
      const { error } = await send(scratch(), sink, healthEvents(1), oauth(sink));
      expect(error.message).toContain('holds no bearer token');
    },
  );

  it('names a refusal that comes with status 200', async () => {
    const answerToken = () => [200, {}, '{"error":"invalid_scope"}'];
    const sink = await eventSink({ tokenSeconds: 600, answerToken });
    const { error } = await send(scratch(), sink, healthEvents(1), oauth(sink));
    expect(error.message).toContain('HTTP 200 (invalid_scope)');
  });

  it.each([{ token_type: null }, { token_type: '' }, { token_type: 'BEARER' }, { expires_in: '600' }])(
    'takes a grant with %j',
    async (fields) => {
      const answerToken = (granted) => [200, {}, JSON.stringify({ ...granted, ...fields })];
      const sink = await eventSink({ tokenSeconds: 600, answerToken });
      expect(await send(scratch(), sink, healthEvents(1), oauth(sink))).toMatchObject({ delivered: 1 });
    },
  );

  it('stores no token that the sink repeats', async () => {
    const answer = (event, { headers }) => (numberOf(event) ? 200 : [400, {}, headers.authorization]);
    const [folder, sink] = [scratch(), await eventSink({ tokenSeconds: 600, answer })];
    await send(folder, sink, healthEvents(2), oauth(sink));
    expect(readTree(folder)['set-aside.jsonl']).toContain('Bearer ***');
  });
});

describe('the event log', () => {
  it('survives a torn last line', async () => {
    const [folder, sink] = [scratch(), await eventSink()];
    await send(folder, undefined, healthEvents(2));
    appendFileSync(join(folder, segments(folder)[0]), '{"specversion":"1.');
    expect((await send(folder, sink, healthEvents(1, 2), serial)).error).toBeUndefined();
    expect(sink.accepted.map(numberOf)).toEqual([0, 1, 2]);
  });

  it('sets a damaged line aside', async () => {
    const [folder, sink] = [scratch(), await eventSink()];
    await send(folder, undefined, healthEvents(1));
    appendFileSync(join(folder, segments(folder)[0]), 'garbage\n');
    expect(await send(folder, sink, healthEvents(1, 1))).toMatchObject({ delivered: 2, setAside: 1 });
  });

  it('says so, and sends everything, when the resume point is lost', async () => {
    const [folder, sink] = [scratch(), await eventSink()];
    await send(folder, undefined, healthEvents(3));
    writeFileSync(join(folder, 'position.json'), '');
    expect(await send(folder, sink, [])).toMatchObject({
      delivered: 3,
      warnings: [expect.stringContaining('is lost')],
    });
  });

  it('leaves a later format alone', async () => {
    const files = { 'position.json': '{"format":2}' };
    const folder = scratch(files);
    await expect(open(folder)).rejects.toThrow('has format 2');
    expect(readTree(folder)).toEqual(files);
  });

  it('refuses events beyond its limit, until there is room', async () => {
    const exporter = await open(scratch(), await eventSink(), { 'event-log-limit': '1' });
    const large = [healthEvent(0, { message: 'x'.repeat(600_000) })];
    exporter.append(large);
    expect(() => exporter.append(large)).toThrow('no room for 1 event in its 1 MiB');
    await exporter.drain();
    exporter.append(large);
    expect(exporter.counters()).toMatchObject({ appended: 2, pending: 1 });
  });

  it('has one owner at a time, who notices a lost lock', async () => {
    const folder = scratch();
    const owner = await open(folder);
    await expect(open(folder)).rejects.toThrow(`in use by process ${process.pid}`);
    owner.append(healthEvents(1));
    rmSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.startsWith('lock.')),
      ),
    );
    expect(() => owner.append(healthEvents(1))).toThrow('taken over');
  });

  it('takes over from a dead process in another container', async () => {
    const name = `lock.1.${randomUUID()}.another-pod`;
    const folder = scratch({ [name]: '' });
    const lastBeat = new Date(Date.now() - 9700);
    utimesSync(join(folder, name), lastBeat, lastBeat);
    await open(folder);
    expect(readdirSync(folder)).not.toContain(name);
  });
});

describe('options', () => {
  it('opens nothing unasked', async () => {
    expect(await open(undefined, undefined)).toBeUndefined();
  });

  it.each([
    [{ 'cluster-name': undefined }, 'name of their cluster'],
    [{ metadata: 'region' }, 'KEY=VALUE'],
    [{ 'export-workers': '0' }, 'cannot be 0'],
    [{ sink: 'events.test' }, 'not an http or https URL'],
    [{ sink: 'https://me:pass@events.test' }, 'holds a user or password'],
    [{ 'oidc-client-id': 'a' }, 'needs both'],
    [{ 'oidc-client-id': 'a', 'oidc-token-url': 'https://auth.test' }, 'secret is missing'],
    [{ 'event-log': undefined, metadata: 'a=b' }, 'no --sink'],
  ])('refuses %o', async (flags, message) => {
    await expect(open(scratch(), undefined, flags)).rejects.toThrow(message);
  });
});
