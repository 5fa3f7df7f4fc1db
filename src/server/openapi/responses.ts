import type { SchemaName } from './schemas.ts';

export function content(name: SchemaName, types = ['application/json']): object {
  return Object.fromEntries(
    types.map((type) => [type, { schema: { $ref: `#/components/schemas/${name}` } }]),
  );
}

function headers(descriptions: Record<string, string>): object {
  return Object.fromEntries(
    Object.entries(descriptions).map(([name, description]) => [
      name,
      { description, schema: { type: 'string' } },
    ]),
  );
}

const failures = {
  400: 'The request is malformed, or an allowlist excludes its criteria.',
  401: 'The server has tokens, and the request has none of them.',
  404: 'The selector leads nowhere.',
  413: 'The body is too large.',
  429: 'The rate limit is used up. Retry-After says when to come back.',
  default: 'Any other failure.',
};

/** The failures that every route behind the token and the rate limit has, and those in `own`. */
export function errorResponses(...own: (keyof typeof failures)[]): object {
  return Object.fromEntries(
    [...own, 401 as const, 429 as const, 'default' as const].map((status) => [
      status,
      { description: failures[status], content: content('Error') },
    ]),
  );
}

const commonHeaders = {
  'X-Request-Id': "The request's own if that is a UUID, or else a new one.",
  'X-API-Version': 'v1.',
  'X-RateLimit-Limit': 'Requests a second, for all clients together.',
  'X-RateLimit-Remaining': 'Requests that may follow at once.',
  'X-RateLimit-Reset': 'When there will be more, in seconds since 1970.',
};

export const answerHeaders = headers({
  ...commonHeaders,
  'Cache-Control': 'Good for ten minutes; private if the server has tokens.',
  ETag: 'Changes only when the body does.',
  'X-Recipe-Warnings': 'A JSON list with a warning for each criterion that changed nothing. Absent if none.',
});

export const zipHeaders = headers({
  ...commonHeaders,
  'Content-Disposition': 'Names the file bundles.zip.',
  'X-Bundle-Files': 'The number of files.',
  'X-Bundle-Size': 'Their bytes before compression.',
  'X-Bundle-Duration': 'The time to build them, such as 12.5ms.',
  'X-Bundle-Digest': "The bundle's digest.",
  'X-Bundle-Warning-Count': 'The number of warnings.',
  'X-Bundle-Warnings': 'A JSON list of as many warnings as fit.',
});
