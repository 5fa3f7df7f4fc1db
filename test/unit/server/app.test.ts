import { describe, expect, it } from 'vitest';
import { tokenBucket } from '../../../src/server/bucket.ts';
import { scratch } from '../../support/files.ts';
import { rig } from './rig.ts';

const uuid = /^[\da-f-]{36}$/;

it('answers the probes, and lists its routes in order', async () => {
  const app = await rig();
  expect(await (await app.fetch('/health')).json()).toEqual({
    status: 'healthy',
    timestamp: expect.any(String),
  });
  expect(await (await app.fetch('/ready')).json()).toMatchObject({ status: 'ready' });
  expect(await (await app.fetch('/')).json()).toMatchObject({
    service: 'aicrd',
    routes: ['/bug', '/cached', '/echo', '/invalid', '/large', '/wait'],
  });
});

it.each([
  ['GET', '/nowhere', 404, 'NOT_FOUND', false],
  ['POST', '/nowhere', 404, 'NOT_FOUND', false],
  ['GET', '/%zz', 400, 'INVALID_REQUEST', false],
  ['PUT', '/echo?a=1', 405, 'METHOD_NOT_ALLOWED', false],
  ['PROPFIND', '/echo', 405, 'METHOD_NOT_ALLOWED', false],
  ['QUERY', '/echo', 405, 'METHOD_NOT_ALLOWED', false],
  ['GET', '/invalid', 400, 'INVALID_REQUEST', false],
  ['GET', '/bug', 500, 'INTERNAL', true],
  ['POST', '/bug', 500, 'INTERNAL', true],
])('answers %s %s with %i and the error body', async (method, path, status, code, retryable) => {
  const response = await (await rig()).fetch(path, { method });
  const body = await response.json();
  expect(response.status).toBe(status);
  expect(body).toMatchObject({ code, retryable, requestId: response.headers.get('x-request-id') });
  expect(JSON.stringify(body)).not.toContain('inner detail');
  expect(response.headers.get('x-api-version')).toBe('v1');
  expect(response.headers.get('allow')).toBe(status === 405 ? 'GET, POST' : null);
});

it.each([
  ['Application/X-YAML; charset=utf-8', 'application/x-yaml'],
  ['application/json', 'application/json'],
  ['nonsense', 'nonsense'],
  [undefined, ''],
])('hands a route the body as sent with the type %s', async (type, contentType) => {
  const init = { method: 'POST', body: Buffer.from('{é'), headers: type ? { 'content-type': type } : {} };
  const response = await (await rig()).fetch('/echo?a=%20', init);
  expect(await response.json()).toEqual({ method: 'POST', search: 'a=%20', contentType, body: '{é' });
});

it('answers HEAD with the length of GET', async () => {
  const response = await (await rig()).fetch('/cached', { method: 'HEAD' });
  expect([response.status, response.headers.get('content-length')]).toEqual([200, '1']);
});

it('echoes a request id only if it is a UUID, and logs it without the query', async () => {
  const app = await rig();
  const idFor = async (id) =>
    (await app.fetch('/echo?set=hunter2', { headers: { 'x-request-id': id } })).headers.get('x-request-id');
  const requestId = '0e0f7a52-91c4-4a0b-8f55-3d6a1c2b9e77';
  expect(await idFor(requestId)).toBe(requestId);
  expect(await idFor('mine')).toMatch(uuid);
  expect(app.logs[0]).toMatchObject({
    module: 'aicrd',
    requestId,
    method: 'GET',
    path: '/echo',
    status: 200,
  });
  expect(JSON.stringify(app.logs)).not.toContain('hunter2');
});

it('keeps the five metrics, with labels that a client cannot multiply', async () => {
  const app = await rig();
  for (const method of ['PROPFIND', 'MKCOL']) await app.fetch(`/${method}`, { method });
  await app.fetch('/bug');
  const waiting = app.fetch('/wait');
  await expect.poll(() => app.signals).toHaveLength(1);
  expect((await app.metrics()).split('\n')).toEqual(
    expect.arrayContaining([
      'aicr_http_requests_total{method="OTHER",path="unmatched",status="404"} 2',
      'aicr_http_request_duration_seconds_count{method="GET",path="/bug"} 1',
      'aicr_http_requests_in_flight 1',
      'aicr_rate_limit_rejects_total 0',
      'aicr_panic_recoveries_total 1',
    ]),
  );
  app.release();
  await waiting;
  expect(await app.metrics()).toContain('in_flight 0');
});

describe('the rate limit', () => {
  it('refills at its rate, up to the burst', () => {
    let time = 0;
    const { take } = tokenBucket(10, 2, () => time);
    expect([take(), take(), take()]).toEqual([1, 0, undefined]);
    time = 100;
    expect([take(), take()]).toEqual([0, undefined]);
    time = 60_000;
    expect(take()).toBe(1);
  });

  it('refuses with Retry-After, and spares the probes', async () => {
    const app = await rig(['--rate-limit', '1', '--rate-burst', '2']);
    const { headers } = await app.fetch('/');
    expect([headers.get('x-ratelimit-limit'), headers.get('x-ratelimit-remaining')]).toEqual(['1', '1']);
    const answers = await Promise.all(Array.from({ length: 20 }, () => app.fetch('/')));
    const refused = answers.filter(({ status }) => status === 429);
    expect(refused[0].headers.get('retry-after')).toBe('1');
    expect(await refused[0].json()).toMatchObject({
      code: 'RATE_LIMIT_EXCEEDED',
      details: { limit: 1, burst: 2 },
      retryable: true,
    });
    expect(await app.metrics()).toContain(`aicr_rate_limit_rejects_total ${refused.length}\n`);
  });

  it('can be lifted', async () => {
    const app = await rig(['--rate-burst', '1'], { AICR_RATE_LIMIT: '0' });
    const answers = await Promise.all(Array.from({ length: 10 }, () => app.fetch('/')));
    expect(answers.map(({ status }) => status)).toEqual(Array(10).fill(200));
  });
});

describe('bearer tokens', () => {
  const as = (authorization) => ({ headers: { authorization } });

  it('come from a file and a variable, and leave the probes open', async () => {
    const file = `${scratch({ tokens: '\uFEFF# ci\r\nalpha-1\r\n' })}/tokens`;
    const app = await rig(['--token-file', file], { AICR_API_TOKENS: 'beta-2, gamma-3' });
    for (const header of ['Bearer alpha-1', 'bearer gamma-3']) {
      const response = await app.fetch('/cached', as(header));
      expect(response.headers.get('cache-control')).toBe('private, max-age=600');
    }
    for (const header of ['', 'Bearer', 'Bearer alpha', 'Bearer alpha-11', 'Basic alpha-1', 'alpha-1'])
      expect((await app.fetch('/cached', as(header))).status).toBe(401);
    for (const path of ['/', '/nowhere', '/%65cho', '/health/x'])
      expect((await app.fetch(path)).status).toBe(401);
    for (const path of ['/health', '/ready', '/metrics']) expect((await app.fetch(path)).status).toBe(200);
  });

  it('keep strangers from emptying the bucket', async () => {
    const app = await rig(['--rate-limit', '1', '--rate-burst', '1'], { AICR_API_TOKENS: 'alpha-1' });
    for (let i = 0; i < 5; i++)
      expect((await app.fetch('/')).headers.get('www-authenticate')).toMatch(/^Bearer/);
    expect((await app.fetch('/', as('Bearer alpha-1'))).status).toBe(200);
  });
});
