import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { ApiError, unavailable } from './errors.ts';
import { clientLeft, closed, Exchange } from './exchange.ts';
import { maxHeaderBytes, protocolError, rawResponse } from './protocol-errors.ts';
import type { Settings } from './settings.ts';

/** How late a time limit may be enforced. Node's own default is 30 s. */
const checkEveryMs = 250;

/** Closing on unread input resets the connection, and the client may lose the answer. */
const lingerMs = 500;

interface Connection {
  socket: Socket;
  /** More than one only if the client pipelines. */
  open: Exchange[];
  latest?: IncomingMessage;
  /** `bytesRead` when the last answer ended. More than that is the start of another request. */
  readWhenIdle?: number;
  isRefused?: true;
}

export interface Connections {
  server: Server;
  exchangeOf(request: IncomingMessage): Exchange | undefined;
  inFlight(): number;
  /** Node's own method of this name also cuts off answers that are still being sent. */
  closeIdle(): void;
}

export interface Observer {
  request(request: IncomingMessage, response: ServerResponse): void;
  ended(exchange: Exchange, status: number): void;
  /** What never became a request. */
  refused(id: string, error: ApiError): void;
}

/** Node's server, with the limits that apply beneath the routes. */
export function createConnections(settings: Settings, observer: Observer): Connections {
  const all = new Map<Duplex, Connection>();
  const over = closed();
  const server = createServer({
    maxHeaderSize: maxHeaderBytes,
    headersTimeout: Math.ceil(Math.min(settings.headerTimeout, settings.readTimeout)),
    requestTimeout: Math.ceil(settings.readTimeout),
    keepAliveTimeout: Math.ceil(settings.idleTimeout),
    connectionsCheckingInterval: checkEveryMs,
    // Node would refuse with no body, so the app does it.
    requireHostHeader: false,
  });

  const finish = (connection: Connection, exchange: Exchange, status: number): void => {
    const index = connection.open.indexOf(exchange);
    if (index < 0) return;
    connection.open.splice(index, 1);
    connection.readWhenIdle = connection.socket.bytesRead;
    exchange.end(over);
    observer.ended(exchange, status);
  };

  server.on('connection', (socket) => {
    const connection: Connection = { socket, open: [] };
    all.set(socket, connection);
    socket.on('close', () => {
      all.delete(socket);
      for (const exchange of [...connection.open]) finish(connection, exchange, clientLeft);
    });
    if (all.size > settings.maxConnections) makeRoom();
  });

  // Refusing the newcomer would let unused connections shut out every client, and the probes too.
  const crowded = unavailable('Too many connections', { limit: settings.maxConnections });
  const makeRoom = (): void => {
    const held = [...all.values()].filter(({ socket, isRefused }) => !isRefused && !socket.destroyed);
    if (held.length <= settings.maxConnections) return;
    const oldest = held.find(({ open }) => open.length === 0);
    if (oldest) refuse(oldest.socket, isIdle(oldest) ? undefined : crowded);
  };
  // Refused connections linger. Past as many again, Node drops new ones unanswered.
  server.maxConnections = 2 * settings.maxConnections;

  const begin = (request: IncomingMessage, response: ServerResponse): void => {
    const connection = all.get(request.socket);
    if (!connection || connection.isRefused) return;
    const exchange = new Exchange(request, response);
    connection.open.push(exchange);
    connection.latest = request;
    response.on('finish', () => {
      finish(connection, exchange, request.socket.destroyed ? clientLeft : response.statusCode);
    });
    observer.request(request, response);
  };
  server.on('request', begin).on('checkContinue', begin).on('checkExpectation', begin);

  const refuse = (socket: Duplex, error: ApiError | undefined): void => {
    const connection = all.get(socket);
    if (!connection || !error || !socket.writable) {
      if (!error || !connection?.isRefused) socket.destroy();
      return;
    }
    connection.isRefused = true;
    setTimeout(() => socket.destroy(), lingerMs).unref();
    const { open, latest } = connection;
    const [exchange] = open;
    // Ours must be neither a second answer to one request, nor taken for the answer to an earlier one.
    const isInBody = latest?.complete === false;
    if (!exchange && !isInBody) {
      const id = randomUUID();
      socket.end(rawResponse(error, id));
      observer.refused(id, error);
    } else if (isInBody && exchange?.request === latest && exchange.answeredAt === undefined) {
      socket.end(rawResponse(error, exchange.id));
      finish(connection, exchange, error.status);
    } else socket.end();
  };
  server.on('clientError', (error, socket) => {
    refuse(socket, protocolError(error));
  });
  server.on('connect', (_, socket) => {
    socket.on('error', () => socket.destroy());
    refuse(
      socket,
      new ApiError(
        405,
        'METHOD_NOT_ALLOWED',
        'Method not allowed',
        { method: 'CONNECT' },
        { allow: 'GET, POST' },
      ),
    );
  });

  const slowReaders = setInterval(() => {
    const limit = performance.now() - settings.writeTimeout;
    for (const { socket, open } of all.values())
      if ((open[0]?.answeredAt ?? Infinity) < limit) socket.destroy();
  }, checkEveryMs).unref();
  server.on('close', () => {
    clearInterval(slowReaders);
  });

  return {
    server,
    exchangeOf: (request) =>
      all.get(request.socket)?.open.findLast((exchange) => exchange.request === request),
    inFlight: () => [...all.values()].flatMap(({ open }) => open).filter(({ isProbe }) => !isProbe).length,
    closeIdle() {
      for (const connection of all.values()) if (isIdle(connection)) connection.socket.destroy();
    },
  };
}

function isIdle({ socket, open, readWhenIdle }: Connection): boolean {
  return open.length === 0 && socket.bytesRead === readWhenIdle;
}
