import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Server } from 'node:net';
import { invalid, messageOf } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { answer, sendReply, type Routes } from './routes.ts';

/** Listens on `[HOST]:PORT`, or nowhere for `0`. Gives the function that stops it. */
export async function serve(flag: string, address: string, routes: Routes, log: Logger): Promise<() => void> {
  if (address === '0') return () => undefined;
  const [, host, port] = /^\[?(.*?)\]?:(\d{1,5})$/.exec(address) ?? [];
  const remedy = `Give ${flag} a free address such as :8080 or 127.0.0.1:8080, or 0 for none.`;
  if (port === undefined) throw invalid(`"${address}" is not an address`, { remedy });
  const server = createServer((request, response) => {
    void answer(routes, request).then((reply) => {
      sendReply(response, reply);
    });
  });
  const bound = await listen(server, { host: host || undefined, port: Number(port) }, remedy);
  log.info(`serving ${[...routes.keys()].join(' and ')} on port ${bound}`);
  return () => {
    server.close().closeAllConnections();
  };
}

export interface Address {
  /** Every interface if absent. */
  host?: string;
  /** Any free one for 0. */
  port: number;
}

/** Gives the port that the server got. */
export async function listen(server: Server, { host, port }: Address, remedy: string): Promise<number> {
  try {
    await once(server.listen({ host, port }), 'listening');
  } catch (error) {
    const shown = host?.includes(':') ? `[${host}]` : (host ?? '');
    throw invalid(`cannot listen on ${shown}:${port} (${messageOf(error)})`, { remedy });
  }
  const address = server.address();
  return typeof address === 'object' && address ? address.port : 0;
}
