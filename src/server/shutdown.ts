import { Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connections } from './connections.ts';

/** A busy client sends again within this time, and is then told to close, so no request crosses our closing. */
const idleGraceMs = 1000;

/** Stops listening and waits for every connection. False if some had to be cut at the time limit. */
export async function drain(connections: Connections, timeoutMs: number): Promise<boolean> {
  const { server } = connections;
  await emptyBacklog(server);
  // The HTTP server's own close would drop idle connections at once, and stop enforcing time limits.
  const ended = new Promise((resolve) => Server.prototype.close.call(server, resolve));
  const graceEnds = performance.now() + Math.min(idleGraceMs, timeoutMs / 2);
  const idle = setInterval(() => {
    if (performance.now() >= graceEnds) connections.closeIdle();
  }, 100);
  let isWhole = true;
  const limit = setTimeout(() => {
    isWhole = connections.inFlight() === 0;
    server.closeAllConnections();
  }, timeoutMs);
  await ended;
  clearInterval(idle);
  clearTimeout(limit);
  server.close();
  return isWhole;
}

/** The kernel resets the connections that it has accepted and we have not yet taken. */
async function emptyBacklog(server: Server): Promise<void> {
  let arrivals = 0;
  server.on('connection', () => arrivals++);
  const limit = performance.now() + 500;
  for (let seen = -1; seen !== arrivals && performance.now() < limit;) {
    seen = arrivals;
    await sleep(2);
    await new Promise(setImmediate);
  }
}
