import type { Registry } from 'prom-client';
import { productVersion } from '../core/product.ts';
import { json, type ApiResponse, type Route } from './route.ts';

/** These need no token and take nothing from the rate limit. */
export function probeRoutes(registry: Registry, isReady: () => boolean): Route[] {
  const state = (code: number, status: string, reason?: string): ApiResponse => ({
    ...json({ status, timestamp: new Date().toISOString(), reason }, code),
    headers: { 'cache-control': 'no-store' },
  });
  return [
    get('/health', () => state(200, 'healthy')),
    get('/ready', () =>
      isReady() ? state(200, 'ready') : state(503, 'not_ready', 'the server is shutting down'),
    ),
    get('/metrics', async () => ({
      headers: { 'content-type': registry.contentType },
      body: await registry.metrics(),
    })),
  ];
}

export function rootRoute(routes: readonly Route[]): Route {
  const answer = json({
    service: 'aicrd',
    version: productVersion,
    routes: routes.map(({ path }) => path).sort(),
  });
  return get('/', () => answer);
}

function get(path: string, handle: Route['handle']): Route {
  return { path, methods: ['GET'], handle };
}
