import http from 'node:http';
import type { Readable } from 'node:stream';
import { productName, productVersion } from '../core/product.ts';
import { abandoned, createAgent, tlsOptions, type TlsSettings } from './agents.ts';
import type { AuditLog } from './audit-log.ts';
import type { RequestHeaders } from './audit-redact.ts';
import { proxyFor } from './proxy.ts';

export interface TransportOptions {
  tls?: TlsSettings;
  /** Used for every request, whatever the environment says. */
  proxyUrl?: string;
  /** Where the proxy variables are read. The process's own by default. */
  env?: NodeJS.ProcessEnv;
  audit?: AuditLog;
  /** A firewall that drops packets would otherwise look like a slow server. 10 s by default. */
  connectTimeoutMs?: number;
}

export interface HttpRequest {
  /** GET by default. */
  method?: string;
  /** A user and password in it are not sent: give an `authorization` header. */
  url: string | URL;
  headers?: RequestHeaders;
  body?: string | Uint8Array;
  /** Ends the request, and the reading of its body, with the signal's reason. */
  signal?: AbortSignal;
}

export interface HttpResponse {
  status: number;
  /** Names are in lower case. */
  headers: http.IncomingHttpHeaders;
  /** The bytes as sent, not decompressed. Read it to its end or destroy it. */
  body: Readable & AsyncIterable<Buffer>;
}

/** The way out for every HTTP request. Retries, redirects and deadlines are the caller's. */
export interface Transport {
  /** Resolves on any status. Rejects with Node's own error when no answer came. */
  request(request: HttpRequest): Promise<HttpResponse>;
  /** Drops every connection. An idle one never keeps the process alive. */
  close(): void;
}

export function createTransport(options: TransportOptions = {}): Transport {
  const { tls = {}, proxyUrl, env = process.env, audit, connectTimeoutMs = 10_000 } = options;
  const agents = new Map<string, Promise<http.Agent>>();

  function agentFor(url: URL): Promise<http.Agent> {
    const proxy = proxyFor(url, env, proxyUrl);
    const key = `${url.protocol} ${proxy?.href ?? ''}`;
    const agent = agents.get(key) ?? createAgent(url, proxy, tls);
    agents.set(key, agent);
    return agent;
  }

  return {
    async request(request) {
      const url = new URL(request.url);
      const method = (request.method ?? 'GET').toUpperCase();
      const agent = await agentFor(url);
      const connection = url.protocol === 'https:' ? await tlsOptions(url, tls) : {};
      request.signal?.throwIfAborted();
      const record = audit?.begin({ method, url, headers: request.headers, body: request.body });
      let status = 0;
      try {
        const response = await send(url, request, { ...connection, method, agent }, connectTimeoutMs);
        status = response.status;
        return response;
      } finally {
        record?.(status);
      }
    },
    close() {
      for (const agent of agents.values())
        void agent.then((open) => {
          open.destroy();
        }, ignore);
      agents.clear();
    },
  };
}

const ignore = (): void => undefined;

function send(
  url: URL,
  request: HttpRequest,
  options: http.RequestOptions,
  connectTimeoutMs: number,
): Promise<HttpResponse> {
  const { body, signal } = request;
  return new Promise((resolve, reject) => {
    const outgoing = http.request(url, {
      ...options,
      auth: null,
      defaultPort: url.protocol === 'https:' ? 443 : 80,
      headers: {
        'user-agent': `${productName}/${productVersion}`,
        ...request.headers,
        // Node gives the body of a DELETE no length, and the server then ignores it.
        ...(body !== undefined && { 'content-length': Buffer.byteLength(body) }),
      },
    });
    let incoming: http.IncomingMessage | undefined;
    // A request that still waits for a proxy has no socket, and reports nothing when destroyed.
    const fail = (error: Error): void => {
      reject(error);
      if (!outgoing.socket) outgoing.emit(abandoned);
      (incoming ?? outgoing).destroy(error);
    };
    const abort = (): void => {
      fail(signal?.reason instanceof Error ? signal.reason : new Error('the request was cancelled'));
    };
    signal?.addEventListener('abort', abort, { once: true });
    outgoing.on('close', () => signal?.removeEventListener('abort', abort));
    outgoing.on('error', reject);
    outgoing.on('socket', (socket) => {
      if (!socket.connecting) return;
      const timer = setTimeout(() => {
        fail(
          Object.assign(new Error(`no connection within ${connectTimeoutMs / 1000} s`), {
            code: 'ETIMEDOUT',
          }),
        );
      }, connectTimeoutMs);
      for (const event of ['connect', 'close'])
        socket.once(event, () => {
          clearTimeout(timer);
        });
    });
    // The agent would pass the proxy's refusal off as the answer of the server.
    outgoing.on('proxyConnect', ({ statusCode = 200 }: { statusCode?: number }) => {
      if (statusCode !== 200) reject(new Error(`the proxy refused the connection with HTTP ${statusCode}`));
    });
    outgoing.on('response', (response) => {
      incoming = response;
      // Whoever reads the body still gets its error; one that nobody reads must not crash the process.
      response.on('error', ignore);
      resolve({ status: response.statusCode ?? 0, headers: response.headers, body: response });
    });
    outgoing.end(body);
  });
}

/** The whole body, or `undefined` as soon as it passes `maxBytes`. */
export async function readBody(
  { body }: { body: AsyncIterable<Buffer> },
  maxBytes: number,
): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let total = 0;
  for await (const chunk of body) {
    total += chunk.length;
    if (total > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, total);
}
