import { untilAborted } from '../../core/abort.ts';
import type { Logger } from '../../core/logger.ts';

export interface Credential {
  token?: string;
  /** `user:password` in base64. */
  basic?: string;
  /** PEM. */
  cert?: string;
  key?: string;
  /** In milliseconds since 1970. Without it, the credential is kept until the server refuses it. */
  expiresAt?: number;
}

/** Gives the credential to send. Given one that the server refused, it obtains another. */
export type Credentials = (signal: AbortSignal, refused?: Credential) => Promise<Credential>;

export type Obtain = (signal: AbortSignal, wasRefused: boolean) => Credential | Promise<Credential>;

// A credential must outlive the request's way to the server.
const expiryMarginMs = 10_000;

export function isFresh({ expiresAt = Infinity }: Credential): boolean {
  return Date.now() < expiresAt - expiryMarginMs;
}

/** Obtains a credential when one is needed: once, however many requests wait for it. */
export function cachedCredentials(obtain: Obtain, log: Logger): Credentials {
  let cached: Credential | undefined;
  let pending: { result: Promise<Credential>; signal: AbortSignal } | undefined;

  const renew = async (signal: AbortSignal, wasRefused: boolean): Promise<Credential> => {
    const credential = await obtain(signal, wasRefused);
    for (const field of ['token', 'basic', 'key'] as const) {
      if (credential[field] !== cached?.[field]) maskSecret(credential[field], log);
    }
    return (cached = credential);
  };

  return async (signal, refused) => {
    for (;;) {
      signal.throwIfAborted();
      if (!pending && cached && cached !== refused && isFresh(cached)) return cached;
      const shared = (pending ??= {
        result: renew(signal, refused !== undefined).finally(() => (pending = undefined)),
        signal,
      });
      try {
        return await untilAborted(shared.result, signal);
      } catch (error) {
        // The request that started the renewal has given up, which is no reason for this one to.
        if (signal.aborted || !shared.signal.aborted) throw error;
      }
    }
  };
}

/** Masking a short word would blank it all over the log, and make the runner drop outputs that hold it. */
export function maskSecret(secret: unknown, log: Logger): void {
  if (typeof secret !== 'string') return;
  for (const line of secret.split('\n').map((text) => text.trim())) {
    if (line.length >= 8 && !/^(-----|[a-z]{1,11}$)/.test(line)) log.mask(line);
  }
}
