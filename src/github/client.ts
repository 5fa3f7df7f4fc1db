import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit } from '@octokit/core';
import { composePaginateRest } from '@octokit/plugin-paginate-rest';
import * as v from 'valibot';
import { AicrError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { productName, productVersion } from '../core/product.ts';
import type { AuditLog } from '../http/audit-log.ts';
import { createTransport } from '../http/transport.ts';
import { fetchOver, NoAnswer, type Fetch } from './fetch.ts';
import { GitHubError, type Call, type GitHub } from './github.ts';
import { rateLimitWaitMs, reasonOf, refusal } from './refusal.ts';
import { addressOf, type GitHubSettings } from './settings.ts';

interface Patience {
  /** For one request. GitHub itself gives up after 10 s of work. */
  timeoutMs: number;
  /** Before each retry after a 5xx or a lost connection. */
  retryDelaysMs: number[];
  /** For all rate limits together. */
  maxWaitMs: number;
}

export interface GitHubOptions extends GitHubSettings {
  log: Logger;
  signal?: AbortSignal;
  audit?: AuditLog;
  env?: NodeJS.ProcessEnv;
  patience?: Partial<Patience>;
}

const usualPatience: Patience = { timeoutMs: 30_000, retryDelaysMs: [500, 2000, 5000], maxWaitMs: 180_000 };
const maxRateLimits = 5;

/** Checks the settings and sends nothing. Import this module on demand: it loads Octokit. */
export function connectGitHub(options: GitHubOptions): GitHub {
  const { log, signal, audit, env = process.env } = options;
  const { timeoutMs, retryDelaysMs, maxWaitMs } = { ...usualPatience, ...options.patience };
  const { token, owner, repo, apiUrl, serverUrl } = addressOf(options, env, log);
  const { origin } = new URL(apiUrl);
  const send = fetchOver(createTransport({ env, audit }), { origin, timeoutMs, signal });
  let waitedMs = 0;
  let queue: Promise<unknown> = Promise.resolve();

  const fetchFor =
    ({ permission }: Call): Fetch =>
    async (url, init) => {
      const request = `${init.method} ${new URL(url).pathname}`;
      for (let waits = 0; ; waits++) {
        const response = await send(url, init);
        log.debug(`GitHub: ${request}`, { status: response.status });
        if (response.ok) return response;
        const reason = await reasonOf(response);
        const waitMs = rateLimitWaitMs(response, reason, waits);
        if (waitMs === undefined)
          throw refusal(response, { request, repository: `${owner}/${repo}`, permission, reason });
        const seconds = Math.ceil(waitMs / 1000);
        if (waitedMs + waitMs > maxWaitMs || waits === maxRateLimits)
          throw new AicrError('unavailable', `GitHub's rate limit stopped ${request}`, {
            remedy: `Run it again in ${seconds} s or more. The jobs of a repository share one limit.`,
          });
        waitedMs += waitMs;
        log.info(`Waiting ${seconds} s for GitHub's rate limit`);
        await sleep(waitMs, undefined, { signal });
      }
    };

  /** GitHub asks for one request at a time. */
  function inTurn(call: Call, use: (octokit: Octokit) => Promise<unknown>): Promise<unknown> {
    const userAgent = `${productName}/${productVersion}`;
    const request = { fetch: fetchFor(call), log };
    const turn = queue.then(() => use(new Octokit({ auth: token, baseUrl: apiUrl, userAgent, request })));
    queue = turn.catch(() => undefined);
    return turn.catch((error: unknown) => {
      signal?.throwIfAborted();
      // Octokit wraps whatever its fetch throws.
      throw error instanceof Error && error.cause instanceof AicrError ? error.cause : error;
    });
  }

  async function retried<T>(attempt: (isRetry: boolean) => Promise<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      try {
        return await attempt(retries > 0);
      } catch (error) {
        const delayMs = retryDelaysMs[retries];
        const passing = error instanceof NoAnswer || (error instanceof GitHubError && error.status >= 500);
        if (!passing || delayMs === undefined) throw error;
        await sleep(delayMs, undefined, { signal });
      }
    }
  }

  const paramsOf = ({ route, params }: Call): Record<string, unknown> =>
    route.includes('{owner}') ? { owner, repo, ...params } : { ...params };

  async function once<T>(call: Call, reply: v.GenericSchema<unknown, T>): Promise<T> {
    const data = await inTurn(call, async (octokit): Promise<unknown> => {
      return (await octokit.request(call.route, paramsOf(call))).data;
    });
    return checked(call, reply, data);
  }

  return {
    owner,
    repo,
    url: `${serverUrl}/${owner}/${repo}`,
    request: (call, reply) => retried(() => once(call, reply)),
    create: (call, reply, look) =>
      retried(async (isRetry) => (isRetry ? await look() : undefined) ?? once(call, reply)),
    async paginate(call, item) {
      const params = { per_page: 100, ...paramsOf(call) };
      const items = await retried(() =>
        inTurn(call, (octokit) => composePaginateRest(octokit, call.route, params)),
      ).catch((error: unknown) => {
        // The plugin trips over a page that is no JSON, such as a proxy's sign-in form.
        throw error instanceof TypeError ? strangeReply(call) : error;
      });
      return checked(call, v.array(item), items);
    },
  };
}

function checked<T>(call: Call, schema: v.GenericSchema<unknown, T>, data: unknown): T {
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  throw strangeReply(call, v.getDotPath(result.issues[0]));
}

function strangeReply({ route }: Call, field?: string | null): AicrError {
  const problem = `the reply to ${route} is not GitHub's${field ? `, at "${field}"` : ''}`;
  return new AicrError('unavailable', problem, {
    remedy: 'Check GITHUB_API_URL. On GitHub Enterprise Server it ends in /api/v3.',
  });
}
