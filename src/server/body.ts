import type { IncomingMessage, ServerResponse } from 'node:http';
import { MiB } from '../documents/limits.ts';
import { ApiError, unavailable } from './errors.ts';
import type { Exchange } from './exchange.ts';

export const maxBodyBytes = 4 * MiB;

/** For all the bodies that are being read or worked on. */
const maxHeldBytes = 32 * MiB;

/** Each body has this much outside that sum, so that large uploads cannot shut out ordinary requests. */
const freeBytes = 64 * 1024;

export const noBody = Buffer.alloc(0);

/** Memory is counted as bytes arrive, since a length costs nothing to declare, and until the answer is sent. */
export function bodyReader(): (exchange: Exchange, limit?: number) => Promise<Buffer> {
  let held = 0;
  return (exchange, limit = maxBodyBytes) =>
    new Promise((resolve, reject) => {
      const { request, response } = exchange;
      const most = Number(request.headers['content-length'] ?? limit);
      if (most > limit) throw tooLarge(limit);
      invite(request, response);

      // One growing buffer: a list of one-byte chunks would take a hundred times the body's size.
      let buffer = noBody;
      let length = 0;
      let counted = 0;
      // The rest of a refused body is read and dropped, or the client might never see the answer.
      const stop = (error: Error): void => {
        request.off('data', add).resume();
        held -= counted;
        counted = 0;
        buffer = noBody;
        reject(error);
      };
      const add = (chunk: Buffer): void => {
        const needed = length + chunk.length;
        if (needed > most) {
          stop(tooLarge(limit));
          return;
        }
        if (needed > buffer.length) {
          const size = Math.min(most, Math.max(needed, buffer.length * 2));
          const more = Math.max(0, size - freeBytes) - counted;
          if (held + more > maxHeldBytes) {
            stop(unavailable('Too many large requests at once'));
            return;
          }
          held += more;
          counted += more;
          buffer = Buffer.concat([buffer], size);
        }
        length += chunk.copy(buffer, length);
      };
      exchange.onEnd(stop);
      request.on('data', add).on('end', () => {
        resolve(buffer.subarray(0, length));
      });
    });
}

/** Only now, so that a client that waits to be asked does not upload what would be refused. */
function invite({ headers, httpVersion }: IncomingMessage, response: ServerResponse): void {
  if (headers.expect !== undefined && httpVersion === '1.1') response.writeContinue();
}

function tooLarge(limit: number): ApiError {
  const size = limit < MiB ? `${limit / 1024} KiB` : `${limit / MiB} MiB`;
  return new ApiError(413, 'INVALID_REQUEST', 'Request body too large', {
    error: `the body is larger than ${size}`,
    limit,
  });
}
