import { AicrError, messageOf } from '../core/errors.ts';
import { MiB } from '../documents/limits.ts';
import { readBody, type Transport } from '../http/transport.ts';

interface Request {
  method: string;
  headers: Record<string, string>;
  body?: string;
}

export type Fetch = (url: string, request: Request) => Promise<Response>;

const maxReplyBytes = 64 * MiB;
const maxRedirects = 3;

/** No whole answer came, so a write may or may not have happened. */
export class NoAnswer extends AicrError {}

/** Octokit's `fetch` over our transport, so that proxies and the audit log apply. */
export function fetchOver(
  transport: Transport,
  { origin, timeoutMs, signal }: { origin: string; timeoutMs: number; signal?: AbortSignal },
): Fetch {
  async function exchange(url: URL, { method, headers, body }: Request): Promise<Response> {
    const deadline = AbortSignal.timeout(timeoutMs);
    try {
      const either = signal ? AbortSignal.any([signal, deadline]) : deadline;
      const reply = await transport.request({ url, method, headers, body, signal: either });
      const bytes = await readBody(reply, maxReplyBytes);
      if (!bytes) throw new AicrError('unavailable', `a reply from ${origin} is over 64 MiB`);
      const named = Object.entries(reply.headers).map(([name, value]) => [name, String(value)]);
      const response = new Response(bytes.length ? bytes : null, { status: reply.status, headers: named });
      return Object.defineProperty(response, 'url', { value: url.href });
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof AicrError) throw error;
      if (deadline.aborted)
        throw new NoAnswer('timeout', `${origin} did not answer within ${timeoutMs / 1000} s`);
      throw new NoAnswer('unavailable', `cannot reach ${origin}: ${messageOf(error)}`, {
        remedy: 'Check GITHUB_API_URL and the proxy variables.',
        cause: error,
      });
    }
  }

  return async (first, request) => {
    let url = new URL(first);
    for (let redirects = 0; redirects <= maxRedirects; redirects++) {
      // Redirects and the links between pages are the server's to choose, and each would carry the token.
      if (url.origin !== origin)
        throw new AicrError(
          'unavailable',
          `${origin} points to ${url.origin}, which is not given the token`,
          {
            remedy: 'Check GITHUB_API_URL.',
          },
        );
      const response = await exchange(url, request);
      const location = response.headers.get('location');
      // A renamed repository answers so.
      if (!location || ![301, 302, 307, 308].includes(response.status)) return response;
      url = new URL(location, url);
    }
    throw new AicrError('unavailable', `${origin} redirects more than ${maxRedirects} times`);
  };
}
