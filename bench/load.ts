import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Call {
  path: string;
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  /** Whether the answer is the right one. A fast wrong answer must not count. */
  accepts: (status: number, body: Buffer) => boolean;
}

export interface Load {
  /** Such as `https://127.0.0.1:8443`. */
  origin: string;
  /** The authority of the server's certificate. */
  ca?: Buffer;
  perSecond: number;
  seconds: number;
  /** Sent first at the same rate, on the same connections, and left out of the latencies. */
  warmUpSeconds?: number;
  call: (index: number) => Call;
}

/** Times are in milliseconds. */
export interface Latencies {
  count: number;
  /** Calls with a wrong answer or none, those of the warm-up included. */
  failures: number;
  p50: number;
  p99: number;
  max: number;
}

const timeoutMs = 10_000;

/**
 * An open loop: each call starts on schedule whether or not earlier ones are answered, and is timed
 * from when it was due. A stall then counts against every call that it delays, not just one.
 */
export async function driveLoad({ origin, ca, perSecond, seconds, warmUpSeconds = 0, call }: Load) {
  const transport = origin.startsWith('https:') ? https : http;
  const agent = new transport.Agent({ keepAlive: true, ca });
  const succeeds = async ({ path, body, accepts, ...options }: Call) => {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const request = transport.request(origin + path, { ...options, agent, timeout: timeoutMs }, resolve);
      request.on('timeout', () => request.destroy(new Error('no answer')));
      request.on('error', reject).end(body);
    });
    return accepts(response.statusCode ?? 0, await buffer(response));
  };
  const timed = async (next: Call, from: number) => {
    const ok = await succeeds(next).catch(() => false);
    return { ok, milliseconds: performance.now() - from };
  };

  const calls = [];
  const start = performance.now();
  for (let index = 0; index < (warmUpSeconds + seconds) * perSecond; index++) {
    const next = call(index);
    const due = start + (index * 1000) / perSecond;
    if (due > performance.now()) await sleep(due - performance.now());
    // A timer may fire a little early.
    calls.push(timed(next, Math.min(due, performance.now())));
  }
  const results = await Promise.all(calls);
  agent.destroy();
  const times = results.slice(warmUpSeconds * perSecond).map(({ milliseconds }) => milliseconds);
  return summarise(times, results.filter(({ ok }) => !ok).length);
}

function summarise(times: number[], failures: number): Latencies {
  const sorted = times.toSorted((a, b) => a - b);
  const percentile = (share: number) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  return { count: sorted.length, failures, p50: percentile(0.5), p99: percentile(0.99), max: percentile(1) };
}
