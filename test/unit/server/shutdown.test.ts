import { expect, it } from 'vitest';
import { head, rawClient, statusesOf } from '../../support/raw-http.ts';
import { rig } from './rig.ts';

const soon = { timeout: 10_000 };
const patient = { SHUTDOWN_TIMEOUT_SECONDS: '60' };

it('turns unready first, and still serves', async () => {
  const app = await rig(['--shutdown-delay', '3s']);
  void app.stop();
  const ready = await app.fetch('/ready');
  expect([ready.status, (await ready.json()).status]).toEqual([503, 'not_ready']);
  expect([(await app.fetch('/health')).status, (await app.fetch('/echo')).status]).toEqual([200, 200]);
});

it('closes idle connections, but none that is asking, waiting or reading', async () => {
  const app = await rig([], patient);
  const [idle, asking, waiting, reading] = await Promise.all(
    ['/', '/', '/wait', '/large'].map(async (path) => {
      const client = await rawClient(app.port, head(`GET ${path}`));
      if (path === '/large') client.socket.pause();
      return client;
    }),
  );
  await expect.poll(() => app.logs.length + app.signals.length, soon).toBe(3);
  asking.socket.write('GET / HTTP/1.1\r\n');
  const stopped = app.stop();
  await idle.ended;
  expect(app.closed).toEqual([]);

  asking.socket.write('Host: test\r\n\r\n');
  app.release();
  reading.socket.resume();
  expect(statusesOf(await asking.ended)).toEqual([200, 200]);
  expect(await waiting.ended).toMatch(/connection: close[^]*"done"/i);
  expect((await reading.ended).length).toBeGreaterThan(32 << 20);
  expect(await stopped).toBe(true);
  expect(app.closed).toContain('/wait');
});

it('keeps enforcing the time limits', async () => {
  const app = await rig(['--header-timeout', '1s'], patient);
  const { ended } = await rawClient(app.port, 'GET');
  expect(await app.stop()).toBe(true);
  expect(statusesOf(await ended)).toEqual([408]);
});

it('says so when it had to cut a request off', async () => {
  const app = await rig();
  await rawClient(app.port, head('GET /wait'));
  await expect.poll(() => app.signals, soon).toHaveLength(1);
  expect(await app.stop()).toBe(false);
});
