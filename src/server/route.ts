import type { IncomingHttpHeaders } from 'node:http';
import type { Registry } from 'prom-client';
import type { Logger } from '../core/logger.ts';
import type { Catalog } from '../recipe/catalog/catalog.ts';
import type { Allowlists } from './allowlists.ts';

/** What routes are made from, once, at start-up. An AicrError thrown then stops the server. */
export interface Services {
  catalog: Catalog;
  allowlists: Allowlists;
  /** What `/metrics` shows. */
  registry: Registry;
  log: Logger;
}

export interface ApiRequest {
  readonly id: string;
  /** HEAD reaches a route as GET. */
  readonly method: 'GET' | 'POST';
  /** The URL after its `?`, not decoded. */
  readonly search: string;
  readonly headers: IncomingHttpHeaders;
  /** The media type in lower case, without parameters; empty if none was sent. */
  readonly contentType: string;
  /** Whole and within the size limit; empty for GET. */
  readonly body: Buffer;
  /** Aborted, with an ApiError, at the deadline or when the client leaves. Made on first use. */
  readonly signal: AbortSignal;
}

export interface ApiResponse {
  /** 200 if absent. */
  status?: number;
  /** Names in lower case. The type is JSON if none is named. Never changed, so it can be reused. */
  headers?: Readonly<Record<string, string>>;
  body?: Buffer | string;
}

/** The app sees to request ids, tokens, limits, other methods, error bodies, logs and HTTP metrics. */
export interface Route {
  path: string;
  methods: readonly ApiRequest['method'][];
  /** How long `handle` may take; 30 s if absent. */
  timeoutMs?: number;
  /** The largest body that is read for it; 4 MiB if absent. */
  maxBodyBytes?: number;
  /** Throws an ApiError to refuse. */
  handle(request: ApiRequest): ApiResponse | Promise<ApiResponse>;
  /** Called after the last answer, to release what the route holds. */
  close?(): Promise<void> | void;
}

export function json(value: unknown, status = 200): ApiResponse {
  return { status, body: `${JSON.stringify(value)}\n` };
}
