import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

export interface HttpMetrics {
  rejects: Counter;
  panics: Counter;
  /** `path` is a route's, or `unmatched`. */
  observe(method: string, path: string, status: number, seconds: number): void;
}

const methods = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);

export function httpMetrics(registry: Registry, inFlight: () => number): HttpMetrics {
  const registers = [registry];
  const requests = new Counter({
    name: 'aicr_http_requests_total',
    help: 'HTTP requests that have ended',
    labelNames: ['method', 'path', 'status'],
    registers,
  });
  const durations = new Histogram({
    name: 'aicr_http_request_duration_seconds',
    help: 'Time from the headers of a request to the end of its answer',
    labelNames: ['method', 'path'],
    registers,
  });
  new Gauge({
    name: 'aicr_http_requests_in_flight',
    help: 'Requests being served, without probes and scrapes',
    registers,
    collect() {
      this.set(inFlight());
    },
  });
  return {
    rejects: new Counter({
      name: 'aicr_rate_limit_rejects_total',
      help: 'Requests refused by the rate limit',
      registers,
    }),
    panics: new Counter({
      name: 'aicr_panic_recoveries_total',
      help: 'Unforeseen errors that were answered with 500',
      registers,
    }),
    observe(given, path, status, seconds) {
      const method = methods.has(given) ? given : 'OTHER';
      requests.inc({ method, path, status });
      durations.observe({ method, path }, seconds);
    },
  };
}
