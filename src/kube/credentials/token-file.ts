import { AicrError, invalid, type Position } from '../../core/errors.ts';
import { readTextFile } from '../../documents/read.ts';
import type { Credential } from './credentials.ts';

// The kubelet replaces a pod's token well before it expires.
const rereadAfterMs = 60_000;

/** As with kubectl, the last token, at first `fallback`, stays in use while the file is missing or empty. */
export function tokenFileSource(file: string, fallback?: string): () => Credential {
  let token = fallback;
  return () => {
    try {
      token = checkToken(readTextFile(file), { file });
    } catch (error) {
      if (!token || !(error instanceof AicrError)) throw error;
    }
    return { token, expiresAt: Date.now() + rereadAfterMs };
  };
}

export function checkToken(text: string, at: Position): string {
  const token = text.trim();
  if (/^[ -~]+$/.test(token)) return token;
  throw invalid(token ? 'the token has a line break or a character outside ASCII' : 'the token is empty', {
    at,
    remedy: 'Give the whole token, on one line.',
  });
}
