import type { FastifyReply } from 'fastify';
import { tokenBucket } from './bucket.ts';
import { ApiError } from './errors.ts';
import type { HttpMetrics } from './http-metrics.ts';
import type { Settings } from './settings.ts';
import { tokenCheck } from './tokens.ts';

/** Gives the refusal, if any. The token comes first, so that strangers cannot empty the bucket. */
export function createGate(
  { tokens, rateLimit: limit, rateBurst: burst }: Settings,
  metrics: HttpMetrics,
): (reply: FastifyReply) => ApiError | undefined {
  const accepts = tokens.length > 0 ? tokenCheck(tokens) : undefined;
  const bucket = limit > 0 ? tokenBucket(limit, burst) : undefined;
  // Made once: a flood should not pay for stack traces.
  const stranger = new ApiError(401, 'UNAUTHORIZED', 'A valid bearer token is required', undefined, {
    'www-authenticate': 'Bearer realm="aicrd"',
  });
  // The rate is at least one a second, so a second always brings a token.
  const tooMany = new ApiError(
    429,
    'RATE_LIMIT_EXCEEDED',
    'Rate limit exceeded',
    { limit, burst },
    { 'retry-after': '1' },
  );

  return (reply) => {
    if (accepts && !accepts(reply.request.headers.authorization)) return stranger;
    if (!bucket) return undefined;
    const remaining = bucket.take();
    reply.header('x-ratelimit-limit', limit);
    reply.header('x-ratelimit-remaining', remaining ?? 0);
    reply.header('x-ratelimit-reset', Math.floor(Date.now() / 1000) + 1);
    if (remaining !== undefined) return undefined;
    metrics.rejects.inc();
    return tooMany;
  };
}
