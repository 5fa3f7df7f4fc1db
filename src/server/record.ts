import type { Logger } from '../core/logger.ts';
import type { Observer } from './connections.ts';
import { unmatched, type Exchange } from './exchange.ts';
import type { HttpMetrics } from './http-metrics.ts';

/** Logs and counts what has ended. Neither the URL nor a header is logged: a `set` can hold a password. */
export function createRecorder(metrics: HttpMetrics, log: Logger): Omit<Observer, 'request'> {
  let waiting: { exchange: Exchange; status: number; ms: number }[] = [];
  const recordWaiting = (): void => {
    const ended = waiting;
    waiting = [];
    for (const { exchange, status, ms } of ended) {
      const { id, request, path, isProbe } = exchange;
      const { method = '' } = request;
      metrics.observe(method, path, status, ms / 1000);
      const level = isProbe ? 'debug' : status >= 500 ? 'warn' : 'info';
      log[level]('request', { requestId: id, method, path, status, durationMs: Math.round(ms * 100) / 100 });
    }
  };
  return {
    // Once for each turn of the event loop, after its answers have gone out, which costs less under load.
    ended(exchange, status) {
      if (waiting.push({ exchange, status, ms: performance.now() - exchange.startedAt }) === 1)
        setImmediate(recordWaiting);
    },
    refused(id, { status, message }) {
      metrics.observe('', unmatched, status, 0);
      log.info('request', { requestId: id, path: unmatched, status, error: message });
    },
  };
}
