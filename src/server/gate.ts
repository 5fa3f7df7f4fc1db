import { tokenBucket } from './bucket.ts';
import { ApiError } from './errors.ts';
import type { Exchange } from './exchange.ts';
import type { HttpMetrics } from './http-metrics.ts';
import type { Settings } from './settings.ts';
import { tokenCheck } from './tokens.ts';

/** Gives the refusal, if any. The token comes first, so that strangers cannot empty the bucket. */
export function createGate(
  { tokens, rateLimit: limit, rateBurst: burst }: Settings,
  metrics: HttpMetrics,
): (exchange: Exchange) => ApiError | undefined {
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

  return ({ request, headers }) => {
    if (accepts && !accepts(request.headers.authorization)) return stranger;
    if (!bucket) return undefined;
    const remaining = bucket.take();
    headers.push('x-ratelimit-limit', String(limit));
    headers.push('x-ratelimit-remaining', String(remaining ?? 0));
    headers.push('x-ratelimit-reset', String(Math.floor(Date.now() / 1000) + 1));
    if (remaining !== undefined) return undefined;
    metrics.rejects.inc();
    return tooMany;
  };
}
