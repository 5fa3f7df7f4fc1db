import type { IncomingHttpHeaders } from 'node:http';
import { ApiError } from './errors.ts';
import type { Exchange } from './exchange.ts';
import type { ApiRequest, ApiResponse, Route } from './route.ts';

/** A class, because an object literal with getters is slow to make. */
class Call implements ApiRequest {
  readonly id: string;
  readonly method: 'GET' | 'POST';
  readonly search: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  private readonly exchange: Exchange;
  private made?: AbortSignal;

  constructor(exchange: Exchange, body: Buffer) {
    const { url = '', method, headers } = exchange.request;
    const mark = url.indexOf('?');
    this.id = exchange.id;
    this.method = method === 'POST' ? 'POST' : 'GET';
    this.search = mark < 0 ? '' : url.slice(mark + 1);
    this.headers = headers;
    this.body = body;
    this.exchange = exchange;
  }

  get contentType(): string {
    return (this.headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase();
  }

  get signal(): AbortSignal {
    if (this.made) return this.made;
    const controller = new AbortController();
    this.exchange.onEnd((reason) => {
      controller.abort(reason);
    });
    return (this.made = controller.signal);
  }
}

/** An answer that is ready at once costs no timer and no promise. */
export function callRoute(
  route: Route,
  exchange: Exchange,
  body: Buffer,
  timeoutMs: number,
): ApiResponse | Promise<ApiResponse> {
  const answer = route.handle(new Call(exchange, body));
  if (!(answer instanceof Promise)) return answer;
  const timer = setTimeout(() => {
    exchange.end(
      new ApiError(504, 'TIMEOUT', 'Request timed out', { error: `no answer after ${timeoutMs / 1000}s` }),
    );
  }, timeoutMs);
  return new Promise<ApiResponse>((resolve, reject) => {
    exchange.onEnd(reject);
    answer.then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
  });
}
