import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../http/serve.ts';
import { createAnswerer } from './answer.ts';
import { createConnections } from './connections.ts';
import { unmatched } from './exchange.ts';
import { httpMetrics } from './http-metrics.ts';
import { probeRoutes, rootRoute } from './own-routes.ts';
import type { Route, Services } from './route.ts';
import { createRouter } from './router.ts';
import type { Settings } from './settings.ts';
import { drain } from './shutdown.ts';

export interface App {
  port: number;
  /** Turns unready, then finishes the requests in flight. False if some were cut at the time limit. */
  stop(): Promise<boolean>;
}

export async function startApp(
  settings: Settings,
  { registry, log }: Services,
  routes: readonly Route[],
): Promise<App> {
  let isReady = true;
  const probes = probeRoutes(registry, () => isReady);
  const metrics = httpMetrics(registry, () => connections.inFlight());
  const connections = createConnections(settings, {
    request(request, response) {
      router.routing(request, response);
    },
    // Neither the URL nor a header is logged: a `set` parameter can hold a password.
    ended({ id, request: { method = '' }, path, startedAt, isProbe }, status) {
      const ms = performance.now() - startedAt;
      metrics.observe(method, path, status, ms / 1000);
      const level = isProbe ? 'debug' : status >= 500 ? 'warn' : 'info';
      log[level]('request', { requestId: id, method, path, status, durationMs: Math.round(ms * 100) / 100 });
    },
    refused(id, { status, message }) {
      metrics.observe('', unmatched, status, 0);
      log.info('request', { requestId: id, path: unmatched, status, error: message });
    },
  });
  const { server } = connections;
  const answer = createAnswerer(settings, server, metrics, log);
  const router = await createRouter(
    server,
    [...probes, rootRoute(routes), ...routes],
    (reply, target, route) => {
      const exchange = connections.exchangeOf(reply.request.raw);
      if (!exchange) return;
      if (route) {
        exchange.path = route.path;
        exchange.isProbe = probes.includes(route);
      }
      answer(exchange, reply, target);
    },
  );

  const port = await listen(
    server,
    { host: settings.address, port: settings.port },
    'Choose another with --port or --address.',
  );
  // Such as running out of file descriptors, which passes.
  server.on('error', ({ message }) => {
    log.error('cannot accept a connection', { error: message });
  });
  return {
    port,
    async stop() {
      isReady = false;
      await sleep(settings.shutdownDelay);
      const isWhole = await drain(connections, settings.shutdownTimeoutSeconds * 1000);
      for (const route of routes) await route.close?.();
      return isWhole;
    },
  };
}
