import { createServer } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../core/logger.ts';
import { answer, metricsRoutes, probeRoutes, sendReply, type Route, type Routes } from '../../http/routes.ts';
import { listen, type Address } from '../../http/serve.ts';
import type { Certificate } from './certificate.ts';
import type { Metrics } from './metrics.ts';

/** With the time to finish, this fits in the 7 s that the CLI allows after a signal. */
export const maxShutdownDelayMs = 4000;
const finishMs = 2500;

const timeLimits = {
  handshakeTimeout: 10_000,
  headersTimeout: 10_000,
  requestTimeout: 10_000,
  connectionsCheckingInterval: 1000,
  // The API server keeps an idle connection for 90 s, and does not repeat a review that meets our close.
  keepAliveTimeout: 120_000,
};

export interface ServerOptions {
  address: Address;
  certificate: Certificate;
  mutate: Route;
  metrics: Metrics;
  log: Logger;
}

export interface WebhookServer {
  port: number;
  useCertificate: (certificate: Certificate) => void;
  /** Turns unready, serves on for `delayMs`, then stops listening and finishes the reviews in flight. */
  drain: (delayMs: number) => Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<WebhookServer> {
  const { address, mutate, metrics, log } = options;
  let { certificate } = options;
  let isDraining = false;
  const problems = (): string[] => [
    ...(isDraining ? ['shutting down'] : []),
    ...(certificate.expires.getTime() < Date.now() ? ['the certificate has expired'] : []),
  ];
  const routes: Routes = new Map([['/mutate', mutate], ...probeRoutes(problems), ...metricsRoutes(metrics)]);
  const server = createServer({ ...certificate.tls, ...timeLimits }, (request, response) => {
    void answer(routes, request).then((reply) => {
      // A client that is told to hang up sends its next review elsewhere, and none is lost to our close.
      if (isDraining) response.setHeader('connection', 'close');
      sendReply(response, reply);
    });
  });
  const remedy = 'Give --port a free port, and --bind-address an address of this machine.';
  const port = await listen(server, address, remedy);
  // Such as a failure to accept for want of file descriptors, which passes.
  server.on('error', (error) => {
    log.warn(`cannot accept a connection: ${error.message}`);
  });
  metrics.servesUntil(certificate.expires);
  log.info(`serving ${[...routes.keys()].join(', ')} on port ${port}`);

  return {
    port,
    useCertificate(next) {
      server.setSecureContext(next.tls);
      certificate = next;
      metrics.servesUntil(next.expires);
    },
    async drain(delayMs) {
      isDraining = true;
      await sleep(delayMs);
      const closed = new Promise((resolve) => server.close(resolve));
      await Promise.race([closed, sleep(finishMs, undefined, { ref: false })]);
      server.closeAllConnections();
    },
  };
}
