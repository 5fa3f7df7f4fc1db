import { createHash, timingSafeEqual } from 'node:crypto';
import { invalid } from '../core/errors.ts';
import { MiB } from '../documents/limits.ts';
import { readTextFile } from '../documents/read.ts';

/** A source that is named but empty is an error: a Secret that came out blank must not open the API. */
export function readTokens(file: string | undefined, variable: string | undefined): string[] {
  return [
    ...(file === undefined ? [] : checked(file, readTextFile(file, MiB).split('\n'))),
    ...(variable === undefined ? [] : checked('AICR_API_TOKENS', variable.split(/[,\n]/))),
  ];
}

function checked(source: string, items: string[]): string[] {
  const tokens = items.map((item) => item.trim()).filter((item) => item && !item.startsWith('#'));
  if (tokens.length === 0)
    throw invalid(`${source} holds no token`, {
      remedy: 'Add one, or leave the setting out to serve everyone.',
    });
  if (tokens.some((token) => /[^!-~]/.test(token)))
    throw invalid(`${source} holds a token that a header cannot carry`, {
      remedy: 'Use ASCII with no spaces.',
    });
  return tokens;
}

/** Judges an Authorization header. Digests are compared, all of them, so that time tells nothing. */
export function tokenCheck(tokens: readonly string[]): (header: string | undefined) => boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const known = tokens.map(digest);
  return (header = '') => {
    const given = digest(/^bearer +(\S+)$/i.exec(header)?.[1] ?? '');
    return known.filter((token) => timingSafeEqual(token, given)).length > 0;
  };
}
