import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext } from 'node:tls';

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

/** Times are in milliseconds, and include any wait for a free connection. */
export interface Latencies {
  count: number;
  /** What went wrong with each call that got a wrong answer or none, the warm-up included. */
  failures: string[];
  p50: number;
  p99: number;
  max: number;
}

const timeoutMs = 10_000;
/** With no bound, a stall starts a handshake for each call, and those keep the driver behind for good. */
const maxSockets = 32;

/**
 * An open loop: each call starts on schedule whether or not earlier ones are answered, and is timed
 * from when it was due. A stall then counts against every call that it delays, not just one.
 */
export async function driveLoad({ origin, ca, perSecond, seconds, warmUpSeconds = 0, call }: Load) {
  const transport = origin.startsWith('https:') ? https : http;
  const agent = new transport.Agent({
    keepAlive: true,
    maxSockets,
    secureContext: createSecureContext({ ca }),
  });
  const send = async ({ path, body, accepts, ...options }: Call) => {
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const request = transport.request(origin + path, { ...options, agent, timeout: timeoutMs }, resolve);
      request.on('timeout', () => request.destroy(new Error('no answer')));
      request.on('error', reject).end(body);
    });
    const [status, answer] = [response.statusCode ?? 0, await buffer(response)];
    if (!accepts(status, answer)) throw new Error(`wrong answer: ${status} ${answer.subarray(0, 200)}`);
  };
  const timed = async (next: Call, from: number) => {
    const failure = await send(next).catch(String);
    return { failure, milliseconds: performance.now() - from };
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
  return summarise(
    times,
    results.flatMap(({ failure }) => failure ?? []),
  );
}

function summarise(times: number[], failures: string[]): Latencies {
  const sorted = times.toSorted((a, b) => a - b);
  const percentile = (share: number) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  return { count: sorted.length, failures, p50: percentile(0.5), p99: percentile(0.99), max: percentile(1) };
}
