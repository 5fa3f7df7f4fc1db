import { AicrError, type ErrorKind } from '../core/errors.ts';

export const errorCodes = [
  'INVALID_REQUEST',
  'UNAUTHORIZED',
  'NOT_FOUND',
  'METHOD_NOT_ALLOWED',
  'RATE_LIMIT_EXCEEDED',
  'INTERNAL',
  'SERVICE_UNAVAILABLE',
  'TIMEOUT',
] as const;

export type ErrorCode = (typeof errorCodes)[number];

export type Details = Record<string, unknown>;

const retryable: readonly ErrorCode[] = ['RATE_LIMIT_EXCEEDED', 'INTERNAL', 'SERVICE_UNAVAILABLE', 'TIMEOUT'];

/** Thrown by a route, it becomes the answer. The cause goes in `details.error`. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;
  readonly code: ErrorCode;
  readonly details?: Details;
  readonly headers: Record<string, string>;

  constructor(
    status: number,
    code: ErrorCode,
    message: string,
    details?: Details,
    headers: Record<string, string> = {},
  ) {
    super(message);
    this.status = status;
    this.code = code;
    this.details = details;
    this.headers = headers;
  }
}

export function badRequest(message: string, details?: Details): ApiError {
  return new ApiError(400, 'INVALID_REQUEST', message, details);
}

/** A 503 that asks the client to come back. */
export function unavailable(message: string, details?: Details): ApiError {
  return new ApiError(503, 'SERVICE_UNAVAILABLE', message, details, { 'retry-after': '1' });
}

const answers: Partial<Record<ErrorKind, [number, ErrorCode, string]>> = {
  invalid: [400, 'INVALID_REQUEST', 'Invalid request'],
  'not-found': [404, 'NOT_FOUND', 'Not found'],
  timeout: [504, 'TIMEOUT', 'Request timed out'],
  unavailable: [503, 'SERVICE_UNAVAILABLE', 'Service unavailable'],
};

/** The answer to a failure that we foresaw. Any other is a bug, whose text is not for the client. */
export function foreseen(error: unknown): ApiError | undefined {
  if (error instanceof ApiError) return error;
  if (!(error instanceof AicrError)) return undefined;
  const answer = answers[error.kind];
  return answer && new ApiError(...answer, { error: error.message });
}

export function errorBody({ code, message, details }: ApiError, requestId: string): string {
  const timestamp = new Date().toISOString();
  return `${JSON.stringify({ code, message, details, requestId, timestamp, retryable: retryable.includes(code) })}\n`;
}
