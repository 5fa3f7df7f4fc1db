import { STATUS_CODES } from 'node:http';
import { systemCodeOf } from '../core/errors.ts';
import { ApiError, badRequest, errorBody } from './errors.ts';

export const maxHeaderBytes = 64 * 1024;

/** The answer to what Node's parser refused; none if the connection itself failed. */
export function protocolError(error: unknown): ApiError | undefined {
  const code = systemCodeOf(error);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    return new ApiError(408, 'TIMEOUT', 'The request was sent too slowly');
  if (code === 'HPE_HEADER_OVERFLOW')
    return new ApiError(431, 'INVALID_REQUEST', 'Request headers too large', { limit: maxHeaderBytes });
  return code?.startsWith('HPE_') ? badRequest('Malformed HTTP request', { error: code }) : undefined;
}

/** A whole response, for a connection on which Node has no request to answer. */
export function rawResponse(error: ApiError, requestId: string): string {
  const body = errorBody(error, requestId);
  const headers = {
    ...error.headers,
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
    'cache-control': 'no-store',
    'x-request-id': requestId,
    'x-api-version': 'v1',
    connection: 'close',
  };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return [`HTTP/1.1 ${error.status} ${STATUS_CODES[error.status] ?? ''}`, ...lines, '', body].join('\r\n');
}
