import * as v from 'valibot';
import { AicrError, messageOf, systemCodeOf } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { printable } from '../core/printable.ts';
import { tokenRequest, type Refusal, type Send, type Silence } from './exchange.ts';
import { readJson } from './json.ts';
import type { Reference } from './reference.ts';

const errorsSchema = v.object({
  errors: v.array(v.object({ code: v.optional(v.string()), message: v.optional(v.string()) })),
});

/** A server's words, short and without `secrets`. */
function shown(words: string, secrets: readonly string[]): string {
  return printable(secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), words).slice(0, 300));
}

/** Logs each Warning header once, as the distribution specification asks. */
export function withWarnings(send: Send, secrets: readonly string[], log: Logger): Send {
  const seen = new Set<string>();
  return async (call, authorization) => {
    const answer = await send(call, authorization);
    for (const [, text = ''] of (answer.headers.warning ?? '').matchAll(/299 - "((?:[^"\\]|\\.)+)"/g)) {
      if (!seen.has(text))
        log.warn(`${answer.url.host} says: ${shown(text.replace(/\\(.)/g, '$1'), secrets)}`);
      seen.add(text);
    }
    return answer;
  };
}

export function explainRefusal(
  { message: what, answer: { url, status, text } }: Refusal,
  { registry, repository }: Reference,
  secrets: readonly string[],
): AicrError {
  const [first] = readJson(text, errorsSchema)?.errors ?? [];
  const words = [first?.code, first?.message].filter(Boolean).join(': ');
  const problem = `${url.host} did not ${what}: HTTP ${status}${words && ` (${shown(words, secrets)})`}`;
  // OAuth refuses a bad grant with 400.
  if (status === 401 || status === 403 || (status === 400 && what === tokenRequest)) {
    return new AicrError('unauthorized', problem, {
      remedy: `Run "docker login ${registry}" as someone who may push to ${repository}.`,
    });
  }
  if (status === 404) {
    return new AicrError('not-found', problem, {
      remedy: `Check the address. Some registries need the repository ${repository} to be created first.`,
    });
  }
  if (status >= 400 && status < 500 && status !== 408 && status !== 429) {
    return new AicrError('invalid', problem, {
      remedy: /HTTPS/.test(text)
        ? 'Leave out --plain-http.'
        : 'Check that the registry takes OCI artifacts, and that the tag may be written.',
    });
  }
  return new AicrError('unavailable', problem, {
    remedy: 'Check that this is a registry, or try again later.',
  });
}

export function explainSilence({ url, cause }: Silence): AicrError {
  const code = systemCodeOf(cause) ?? '';
  if (code === 'EPROTO' || code.startsWith('ERR_SSL_')) {
    return new AicrError('unavailable', `no TLS connection to ${url.host} could be made`, {
      remedy: 'If it speaks plain HTTP, add --plain-http.',
      cause,
    });
  }
  return new AicrError(
    code === 'ETIMEDOUT' ? 'timeout' : 'unavailable',
    `cannot reach ${url.host}: ${messageOf(cause) || code}`,
    {
      remedy: /CERT|SIGNATURE/.test(code)
        ? 'Name its certificate authority in NODE_EXTRA_CA_CERTS, or add --insecure-tls.'
        : 'Check the address, the network and HTTPS_PROXY.',
      cause,
    },
  );
}
