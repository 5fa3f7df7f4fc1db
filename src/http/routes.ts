import type { IncomingMessage, ServerResponse } from 'node:http';
import { messageOf } from '../core/errors.ts';

export interface Reply {
  status?: number;
  contentType?: string;
  headers?: Record<string, string>;
  text: string;
}

export type Route = (request: IncomingMessage) => Reply | Promise<Reply>;
export type Routes = Map<string, Route>;

export function metricsRoutes(metrics: { scrape(): Promise<Reply> }): Routes {
  return new Map([['/metrics', () => metrics.scrape()]]);
}

/** Liveness does not depend on the API server, as a restart would not bring that back. */
export function probeRoutes(problems: () => string[]): Routes {
  const readiness = (): Reply => {
    const found = problems();
    return found.length ? { status: 503, text: `${found.join('\n')}\n` } : { text: 'ok\n' };
  };
  return new Map([
    ['/healthz', () => ({ text: 'ok\n' })],
    ['/readyz', readiness],
  ]);
}

/** Never rejects: a route that throws gives status 500. */
export async function answer(routes: Routes, request: IncomingMessage): Promise<Reply> {
  try {
    const route = routes.get((request.url ?? '').replace(/\?.*/, ''));
    return (await route?.(request)) ?? { status: 404, text: 'not found\n' };
  } catch (error) {
    return { status: 500, text: `${messageOf(error)}\n` };
  }
}

export function sendReply(response: ServerResponse, reply: Reply): void {
  const { status = 200, contentType = 'text/plain; charset=utf-8', headers, text } = reply;
  const length = Buffer.byteLength(text);
  response.writeHead(status, { ...headers, 'content-type': contentType, 'content-length': length }).end(text);
}
