import { invalid } from '../../../src/core/errors.ts';
import { json } from '../../../src/server/route.ts';
import { testApp } from '../../support/server.ts';

/** The app with routes that misbehave on request. `/wait` answers when `release` is called. */
export async function rig(args = [], env = {}) {
  const signals = [];
  const closed = [];
  let release;
  const released = new Promise((resolve) => (release = () => resolve(json('done'))));
  const route = (path, handle) => ({
    path,
    methods: ['GET', 'POST'],
    handle,
    close: () => void closed.push(path),
  });
  const routes = () => [
    route('/wait', ({ signal }) => (signals.push(signal), released)),
    route('/echo', ({ method, search, contentType, body }) =>
      json({ method, search, contentType, body: body.toString() }),
    ),
    route('/cached', () => ({ headers: { 'cache-control': 'public, max-age=600' }, body: '1' })),
    route('/large', () => ({ body: Buffer.alloc(32 << 20) })),
    route('/invalid', () => Promise.reject(invalid('no such thing'))),
    route('/bug', () => {
      throw new Error('inner detail');
    }),
  ];
  const app = await testApp({ args, env, routes });
  return { ...app, signals, closed, release, metrics: async () => (await app.fetch('/metrics')).text() };
}
