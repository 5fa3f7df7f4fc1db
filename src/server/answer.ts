import type { Server } from 'node:http';
import type { FastifyReply } from 'fastify';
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
): (exchange: Exchange, reply: FastifyReply, target: Route | ApiError) => void {
  const gate = createGate(settings, metrics);
  const readBody = bodyReader();

  const send = (
    exchange: Exchange,
    reply: FastifyReply,
    { status = 200, headers = {}, body }: ApiResponse,
  ): void => {
    if (!exchange.request.socket.writable) return;
    reply.code(status).headers(headers).header('x-request-id', exchange.id).header('x-api-version', 'v1');
    if (body !== undefined && !headers['content-type']) reply.header('content-type', 'application/json');
    const caching = headers['cache-control'];
    if (caching && settings.tokens.length > 0)
      reply.header('cache-control', caching.replace('public', 'private'));
    if (!server.listening) reply.header('connection', 'close');
    exchange.answeredAt = performance.now();
    // Fastify would add a charset to the type of a string.
    reply.send(typeof body === 'string' ? Buffer.from(body) : body);
  };

  const fail = (exchange: Exchange, reply: FastifyReply, cause: unknown): void => {
    const error = foreseen(cause) ?? new ApiError(500, 'INTERNAL', 'Internal server error');
    if (error.status === 500 && error !== cause) {
      metrics.panics.inc();
      const { message, trace } = describeFailure(cause);
      log.error(message, { requestId: exchange.id, trace: settings.debug ? trace : undefined });
    }
    const headers = { ...error.headers, 'content-type': 'application/json', 'cache-control': 'no-store' };
    send(exchange, reply, { status: error.status, headers, body: errorBody(error, exchange.id) });
  };

  const work = (exchange: Exchange, route: Route): ApiResponse | Promise<ApiResponse> => {
    const timeoutMs = settings.handlerTimeout ?? route.timeoutMs ?? defaultTimeoutMs;
    if (exchange.request.method !== 'POST') return callRoute(route, exchange, noBody, timeoutMs);
    return readBody(exchange).then((body) => callRoute(route, exchange, body, timeoutMs));
  };

  return (exchange, reply, target) => {
    const route = (exchange.isProbe ? undefined : gate(reply)) ?? headerFault(exchange) ?? target;
    if (route instanceof ApiError) {
      fail(exchange, reply, route);
      return;
    }
    try {
      const answer = work(exchange, route);
      if (!(answer instanceof Promise)) send(exchange, reply, answer);
      else
        answer
          .then((response) => {
            send(exchange, reply, response);
          })
          .catch((error: unknown) => {
            fail(exchange, reply, error);
          });
    } catch (error) {
      fail(exchange, reply, error);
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
