import * as v from 'valibot';
import { AicrError } from '../core/errors.ts';
import { parseJson } from '../core/json.ts';
import type { Logger } from '../core/logger.ts';
import type { Transport } from '../http/transport.ts';
import { PassingFault, post, type Reply } from './post.ts';

const timeoutMs = 10_000;
const refreshMarginMs = 60_000;

export interface OAuthClient {
  tokenUrl: URL;
  clientId: string;
  /** Called for each token, so that a rotated secret is picked up. */
  secret: () => string;
  scope?: string;
}

export interface Tokens {
  get(signal: AbortSignal): Promise<string>;
  /** The sink refused this token. Does nothing if it has been replaced since. */
  reject(token: string): void;
}

interface Token {
  value: string;
  refreshAt: number;
  expiresAt: number;
}

/** The client credentials grant of RFC 6749, section 4.4. All callers share one request. */
export function clientCredentials(client: OAuthClient, transport: Transport, log: Logger): Tokens {
  let current: Token | undefined;
  let refreshing: Promise<Token> | undefined;

  async function refresh(signal: AbortSignal): Promise<Token> {
    try {
      current = await requestToken(client, transport, log, signal);
    } catch (error) {
      if (!(error instanceof PassingFault) || !current || Date.now() >= current.expiresAt) throw error;
      // The token still holds, so use it and ask again shortly.
      current.refreshAt = Math.min(current.expiresAt, Date.now() + Math.max(1000, error.retryAfterMs));
    }
    return current;
  }

  return {
    async get(signal) {
      if (current && Date.now() < current.refreshAt) return current.value;
      refreshing ??= refresh(signal).finally(() => (refreshing = undefined));
      return (await refreshing).value;
    },
    reject(token) {
      if (current?.value === token) current = undefined;
    },
  };
}

async function requestToken(
  { tokenUrl: url, clientId, secret, scope }: OAuthClient,
  transport: Transport,
  log: Logger,
  signal: AbortSignal,
): Promise<Token> {
  // Section 2.3.1: both parts are form-encoded before they are joined.
  const encode = (text: string): string => new URLSearchParams({ '': text }).toString().slice(1);
  const basic = Buffer.from(`${encode(clientId)}:${encode(secret())}`).toString('base64');
  log.mask(basic);
  const headers = {
    authorization: `Basic ${basic}`,
    'content-type': 'application/x-www-form-urlencoded',
    accept: 'application/json',
  };
  const body = new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }).toString();
  const asked = Date.now();
  const reply = await post(transport, { url, headers, body, timeoutMs }, signal);
  const { value, lifetimeMs } = readGrant(reply, url);
  log.mask(value);
  const expiresAt = asked + lifetimeMs;
  return { value, expiresAt, refreshAt: expiresAt - Math.min(refreshMarginMs, lifetimeMs / 2) };
}

/** No error quotes the reply, which may hold a token or repeat the secret. */
function readGrant({ status, text }: Reply, url: URL): { value: string; lifetimeMs: number } {
  const reply = parseJson(text);
  const refusal = v.object({
    error: v.pipe(v.string(), v.regex(/^(invalid|un[a-z]+|access)_[a-z_]{1,30}$/)),
  });
  const code = v.is(refusal, reply) ? ` (${reply.error})` : '';
  // Some issuers refuse with status 200.
  if (status < 200 || status > 299 || code) {
    throw new AicrError('unauthorized', `${url.origin} refused a token with HTTP ${status}${code}`, {
      remedy: "Check the token URL, and the client's id, secret and scope.",
    });
  }
  const grant = v.object({
    access_token: v.pipe(v.string(), v.regex(/^[!-~]+$/)),
    token_type: v.nullish(v.pipe(v.string(), v.regex(/^(bearer)?$/i))),
    expires_in: v.nullish(v.union([v.number(), v.string()])),
  });
  if (!v.is(grant, reply)) {
    throw new AicrError('unauthorized', `the reply of ${url.origin} holds no bearer token`, {
      remedy: 'Check that --oidc-token-url is the token endpoint.',
    });
  }
  const seconds = Number(reply.expires_in);
  // With no stated lifetime, a token is used until the sink refuses it.
  return { value: reply.access_token, lifetimeMs: seconds > 0 ? seconds * 1000 : Infinity };
}
