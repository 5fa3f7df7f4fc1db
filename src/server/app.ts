import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../http/serve.ts';
import { createAnswerer } from './answer.ts';
import { createConnections } from './connections.ts';
import { httpMetrics } from './http-metrics.ts';
import { probeRoutes, rootRoute } from './own-routes.ts';
import { createRecorder } from './record.ts';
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
    ...createRecorder(metrics, log),
  });
  const { server } = connections;
  const answer = createAnswerer(settings, server, metrics, log);
  const router = await createRouter(
    server,
    [...probes, rootRoute(routes), ...routes],
    (request, target, route) => {
      const exchange = connections.exchangeOf(request);
      if (!exchange) return;
      if (route) {
        exchange.path = route.path;
        exchange.isProbe = probes.includes(route);
      }
      answer(exchange, target);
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
      // The last requests are recorded at the end of this turn.
      await new Promise(setImmediate);
      return isWhole;
    },
  };
}
