import { describe, expect, it } from 'vitest';
import { maxBodyBytes } from '../../../src/server/body.ts';
import { head, rawClient, statusesOf } from '../../support/raw-http.ts';
import { testApp } from '../../support/server.ts';
import { rig } from './rig.ts';

const soon = { timeout: 10_000 };
const chunked = head('POST /echo', 'Transfer-Encoding: chunked');

it.each([
  ['what is not HTTP', 'hello there\r\n\r\n', 400],
  ['no Host', 'GET / HTTP/1.1\r\nConnection: close\r\n\r\n', 400],
  ['two lengths', head('POST /echo', 'Content-Length: 1', 'Content-Length: 2'), 400],
  ['a broken chunk', `${chunked}zz\r\n`, 400],
  ['large headers', head('GET /', `X: ${'x'.repeat(66_000)}`), 431],
  ['an unknown expectation', head('GET /', 'Expect: more', 'Connection: close'), 417],
  ['CONNECT', head('CONNECT test:1'), 405],
  ['silence', '', 408],
  ['slow headers', 'GET / HTTP/1.1\r\n', 408],
  ['a slow body', `${head('POST /echo', 'Content-Length: 9')}a`, 408],
  [
    'a large body before it is sent',
    head('POST /echo', 'Content-Length: 5000000', 'Expect: 100-continue'),
    413,
  ],
  ['a large body that never comes, once', head('POST /echo', 'Content-Length: 5000000'), 413],
])('refuses %s with the error body, and serves others', async (_, text, status) => {
  const app = await rig(['--header-timeout', '500ms', '--read-timeout', '700ms']);
  const { ended } = await rawClient(app.port, text);
  expect((await app.fetch('/')).status).toBe(200);
  const answer = await ended;
  expect(statusesOf(answer)).toEqual([status]);
  const { requestId, code } = JSON.parse(answer.split('\r\n\r\n')[1]);
  expect(code).toMatch(/^[A-Z_]+$/);
  expect(app.logs.filter((line) => line.requestId === requestId)).toMatchObject([{ status }]);
  expect(await app.metrics()).toContain('in_flight 0');
});

it('takes headers of nearly 64 KiB', async () => {
  const { ended } = await rawClient(
    (await rig()).port,
    head('GET /', `X: ${'x'.repeat(65_000)}`, 'Connection: close'),
  );
  expect(statusesOf(await ended)).toEqual([200]);
});

describe('bodies', () => {
  it.each([
    [maxBodyBytes, false, 200],
    [maxBodyBytes, true, 200],
    [maxBodyBytes + 1, false, 413],
    [maxBodyBytes + 1, true, 413],
  ])('of %i bytes (chunked: %s) get %i', async (size, isChunked, status) => {
    const text = 'abcdefg'.repeat(size / 6).slice(0, size);
    const body = isChunked ? new Blob([text]).stream() : text;
    const response = await (await rig()).fetch('/echo', { method: 'POST', body, duplex: 'half' });
    expect(response.status).toBe(status);
    expect((await response.json()).body === text).toBe(status === 200);
  });

  it('are asked for when the client waits', async () => {
    const client = await rawClient(
      (await rig()).port,
      head('POST /echo', 'Content-Length: 1', 'Expect: 100-continue', 'Connection: close'),
    );
    await expect.poll(client.received, soon).toContain('100 Continue');
    client.socket.write('a');
    expect(statusesOf(await client.ended)).toEqual([100, 200]);
  });

  it('share a bound on memory, which small ones pass and which is given back', async () => {
    const app = await rig();
    const post = (path, size) => app.fetch(path, { method: 'POST', body: Buffer.alloc(size, 'a') });
    const held = Array.from({ length: 8 }, () => post('/wait', maxBodyBytes));
    await expect.poll(() => app.signals, soon).toHaveLength(8);
    const refused = await post('/cached', maxBodyBytes);
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
    expect((await post('/cached', 60_000)).status).toBe(200);
    app.release();
    await Promise.all(held);
    expect((await post('/cached', maxBodyBytes)).status).toBe(200);
  });
});

it.each([
  ['/v1/recipe', 16 << 10, '16 KiB'],
  ['/v1/query', 16 << 10, '16 KiB'],
  ['/v1/bundle', 1 << 20, '1 MiB'],
])('names the one limit of %s, however far a body is over it', async (path, limit, words) => {
  const app = await testApp();
  const over = ' '.repeat(limit + 1);
  for (const body of [over, new Blob([over]).stream(), ' '.repeat(maxBodyBytes + 1)]) {
    const response = await app.fetch(path, { method: 'POST', body, duplex: 'half' });
    expect([response.status, (await response.json()).details]).toEqual([
      413,
      { error: `the body is larger than ${words}`, limit },
    ]);
  }
});

describe('one connection too many', () => {
  const probe = async ({ port }) => (await rawClient(port, head('GET /health', 'Connection: close'))).ended;

  it.each([
    ['an idle one', head('GET /'), [200]],
    ['one with half its headers', 'GET / HTTP/1.1\r\n', [503]],
  ])('takes the place of %s, and not of one being served', async (_, text, statuses) => {
    const app = await rig(['--max-connections', '2', '--header-timeout', '1m', '--read-timeout', '1m']);
    const busy = await rawClient(app.port, head('GET /wait', 'Connection: close'));
    await expect.poll(() => app.signals, soon).toHaveLength(1);
    const unused = await rawClient(app.port, text);
    await expect.poll(() => app.logs, soon).toHaveLength(statuses[0] === 200 ? 1 : 0);
    expect(statusesOf(await probe(app))).toEqual([200]);
    expect(statusesOf(await unused.ended)).toEqual(statuses);
    app.release();
    expect(statusesOf(await busy.ended)).toEqual([200]);
  });

  it('gets 503 and the limit while all are being served', async () => {
    const app = await rig(['--max-connections', '1']);
    await rawClient(app.port, head('GET /wait'));
    await expect.poll(() => app.signals, soon).toHaveLength(1);
    expect(await probe(app)).toMatch(/^HTTP\/1.1 503 [^]*retry-after: 1[^]*"limit":1}/);
    app.release();
  });
});

it('answers 504 and aborts a route at its deadline', async () => {
  const app = await rig(['--handler-timeout', '50ms']);
  const response = await app.fetch('/wait');
  expect([response.status, (await response.json()).code, app.signals[0].aborted]).toEqual([
    504,
    'TIMEOUT',
    true,
  ]);
});

it('aborts the routes of a client that leaves, pipelined ones too', async () => {
  const app = await rig();
  const { socket } = await rawClient(app.port, head('GET /wait').repeat(3));
  await expect.poll(() => app.signals, soon).toHaveLength(3);
  socket.destroy();
  await expect.poll(() => app.signals.every(({ aborted }) => aborted), soon).toBe(true);
  expect(await app.metrics()).toMatch(/status="499"} 3\n[^]*in_flight 0\n[^]*recoveries_total 0/);
});

it('drops a client that does not take its answer', async () => {
  const app = await rig(['--write-timeout', '200ms']);
  (await rawClient(app.port, head('GET /large'))).socket.pause();
  await expect.poll(() => app.logs, soon).toMatchObject([{ path: '/large', status: 499 }]);
});

it('closes an idle connection', async () => {
  const { ended } = await rawClient((await rig(['--idle-timeout', '100ms'])).port, head('GET /'));
  expect(statusesOf(await ended)).toEqual([200]);
});
