import type { Server } from 'node:http';
import { describeFailure } from '../cli/supervise.ts';
import type { Logger } from '../core/logger.ts';
import { bodyReader, noBody } from './body.ts';
import { callRoute } from './call.ts';
import { ApiError, badRequest, errorBody, foreseen } from './errors.ts';
import type { Exchange } from './exchange.ts';
import { createGate } from './gate.ts';
import type { HttpMetrics } from './http-metrics.ts';
import type { ApiResponse, Route } from './route.ts';
import type { Settings } from './settings.ts';

const defaultTimeoutMs = 30_000;

/** Takes a request through the gate, its route and back. An error in place of the route is the answer. */
export function createAnswerer(
  settings: Settings,
  server: Server,
  metrics: HttpMetrics,
  log: Logger,
): (exchange: Exchange, target: Route | ApiError) => void {
  const gate = createGate(settings, metrics);
  const readBody = bodyReader();
  const isPrivate = settings.tokens.length > 0;

  const send = (exchange: Exchange, { status = 200, headers: given = {}, body }: ApiResponse): void => {
    const { request, response, headers } = exchange;
    if (!request.socket.writable) return;
    exchange.answeredAt = performance.now();
    const all = ['x-request-id', exchange.id, 'x-api-version', 'v1', ...headers];
    for (const name in given) {
      const value = given[name] ?? '';
      all.push(name, isPrivate && name === 'cache-control' ? value.replace('public', 'private') : value);
    }
    if (body !== undefined && !given['content-type']) all.push('content-type', 'application/json');
    if (status !== 304 && !given['content-length'])
      all.push('content-length', String(Buffer.byteLength(body ?? '')));
    if (!server.listening) all.push('connection', 'close');
    response.writeHead(status, all).end(body);
  };

  const fail = (exchange: Exchange, cause: unknown): void => {
    const error = foreseen(cause) ?? new ApiError(500, 'INTERNAL', 'Internal server error');
    if (error.status === 500 && error !== cause) {
      metrics.panics.inc();
      const { message, trace } = describeFailure(cause);
      log.error(message, { requestId: exchange.id, trace: settings.debug ? trace : undefined });
    }
    const headers = { ...error.headers, 'content-type': 'application/json', 'cache-control': 'no-store' };
    send(exchange, { status: error.status, headers, body: errorBody(error, exchange.id) });
  };

  const work = (exchange: Exchange, route: Route): ApiResponse | Promise<ApiResponse> => {
    const timeoutMs = settings.handlerTimeout ?? route.timeoutMs ?? defaultTimeoutMs;
    if (exchange.request.method !== 'POST') return callRoute(route, exchange, noBody, timeoutMs);
    return readBody(exchange, route.maxBodyBytes).then((body) => callRoute(route, exchange, body, timeoutMs));
  };

  return (exchange, target) => {
    const route = (exchange.isProbe ? undefined : gate(exchange)) ?? headerFault(exchange) ?? target;
    if (route instanceof ApiError) {
      fail(exchange, route);
      return;
    }
    try {
      const answer = work(exchange, route);
      if (!(answer instanceof Promise)) send(exchange, answer);
      else
        answer
          .then((response) => {
            send(exchange, response);
          })
          .catch((error: unknown) => {
            fail(exchange, error);
          });
    } catch (error) {
      fail(exchange, error);
    }
  };
}

function headerFault({ request: { headers, httpVersion } }: Exchange): ApiError | undefined {
  if (headers.host === undefined && httpVersion === '1.1')
    return badRequest('Malformed HTTP request', { error: 'the Host header is missing' });
  if (headers.expect !== undefined && headers.expect.toLowerCase() !== '100-continue')
    return new ApiError(417, 'INVALID_REQUEST', 'Only Expect: 100-continue is supported');
  return undefined;
}
