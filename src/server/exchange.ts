import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ApiError } from './errors.ts';

/** The path label of whatever no route serves. */
export const unmatched = 'unmatched';

/** As in nginx: the status that is logged when the client leaves before its answer. */
export const clientLeft = 499;

const uuid = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** One request, from its headers to the last byte of its answer. */
export class Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly id: string;
  readonly startedAt = performance.now();
  /** Of the answer: names and values in turn, which is the form that Node writes fastest. */
  readonly headers: string[] = [];
  path = unmatched;
  isProbe = false;
  /** When the answer was handed to the connection. */
  answeredAt?: number;
  private listeners?: ((reason: ApiError) => void)[];
  private reason?: ApiError;

  constructor(request: IncomingMessage, response: ServerResponse) {
    this.request = request;
    this.response = response;
    const given = request.headers['x-request-id'];
    this.id = typeof given === 'string' && uuid.test(given) ? given : randomUUID();
  }

  /** Hears, once, that there is no more use in reading or working for this request. */
  onEnd(listener: (reason: ApiError) => void): void {
    if (this.reason) listener(this.reason);
    else (this.listeners ??= []).push(listener);
  }

  end(reason: ApiError): void {
    if (this.reason) return;
    this.reason = reason;
    for (const listener of this.listeners ?? []) listener(reason);
  }
}

export const closed = (): ApiError => new ApiError(clientLeft, 'INVALID_REQUEST', 'The request has ended');
