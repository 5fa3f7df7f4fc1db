import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Reply } from '../../http/routes.ts';
import type { GangOutcome } from '../gang/reconcile.ts';

const results = ['injected', 'skipped', 'denied', 'malformed', 'error'] as const;
export type Result = (typeof results)[number];

export interface Metrics {
  reviewed(result: Result, seconds: number): void;
  gangEnded: (outcome: GangOutcome) => void;
  servesUntil(expiry: Date): void;
  scrape(): Promise<Reply>;
}

/** The first two are named as in NVSentinel's design. No label holds anything that a client sent. */
export function createMetrics(): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const reviews = new Counter({
    name: 'preflight_injection_total',
    help: 'Admission reviews, by what came of them.',
    labelNames: ['result'],
    registers,
  });
  // A series that is born at 1 shows no increase.
  for (const result of results) reviews.labels(result).inc(0);
  const latency = new Histogram({
    name: 'preflight_webhook_latency_seconds',
    help: "Time from a review's headers to its answer.",
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
    registers,
  });
  const gangs = new Counter({
    name: 'preflight_gangs_total',
    help: 'Gangs that this replica marked as formed or timed out.',
    labelNames: ['result'],
    registers,
  });
  for (const outcome of ['formed', 'timed-out'] satisfies GangOutcome[]) gangs.labels(outcome).inc(0);
  const certificateExpiry = new Gauge({
    name: 'preflight_webhook_certificate_expiry_timestamp_seconds',
    help: 'When the certificate in use expires.',
    registers,
  });

  return {
    reviewed(result, seconds) {
      reviews.labels(result).inc();
      latency.observe(seconds);
    },
    gangEnded(outcome) {
      gangs.labels(outcome).inc();
    },
    servesUntil(expiry) {
      certificateExpiry.set(expiry.getTime() / 1000);
    },
    scrape: async () => ({ contentType: registry.contentType, text: await registry.metrics() }),
  };
}
