import { createHash } from 'node:crypto';
import { invalid } from '../../core/errors.ts';
import { toJson } from '../../documents/serialize.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { hydrateRecipe } from '../../recipe/query/hydrate.ts';
import { selectValue } from '../../recipe/query/select.ts';
import { parseSelector } from '../../recipe/query/selector.ts';
import { resolveRecipe } from '../../recipe/resolve.ts';
import { encodeWarnings } from '../warnings.ts';
import type { Question } from './question.ts';

/** Ready to send, so that a cached one costs nothing more. */
export interface Answer {
  headers: Readonly<Record<string, string>> & { etag: string };
  body: Buffer;
}

export const maxSelectorLength = 1024;

/** The warnings share this many characters, so that none is dropped from the header. */
const warningsLength = 2000;

export function recipeAnswer({ criteria, warnings }: Question, catalog: Catalog): Answer {
  const { recipe, uncovered } = resolveRecipe(criteria, catalog);
  return answerOf(recipe, uncovered, warnings);
}

export function queryAnswer({ criteria, selector = '', warnings }: Question, catalog: Catalog): Answer {
  const { recipe, uncovered } = resolveRecipe(criteria, catalog);
  return answerOf(
    selectValue(hydrateRecipe(recipe, catalog), selector, catalog.registry).value,
    uncovered,
    warnings,
  );
}

export function checkSelector(selector: string): void {
  if (selector.length > maxSelectorLength) {
    throw invalid(`the selector is longer than ${maxSelectorLength} characters`, { remedy: 'Shorten it.' });
  }
  parseSelector(selector);
}

/** `If-None-Match` is a list or `*`, and compares weakly: a proxy that compresses adds `W/`. */
export function isUnchanged(ifNoneMatch: string | undefined, { headers: { etag } }: Answer): boolean {
  return ifNoneMatch?.split(',').some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim())) ?? false;
}

function answerOf(
  value: unknown,
  uncovered: readonly { message: string }[],
  others: readonly string[] = [],
): Answer {
  const warnings = [...uncovered.map(({ message }) => message), ...others];
  const body = Buffer.from(compactJson(value));
  const headers = {
    'cache-control': 'public, max-age=600',
    etag: `"${createHash('sha256').update(body).digest('base64url').slice(0, 27)}"`,
    ...(warnings.length > 0 && {
      'x-recipe-warnings': encodeWarnings(warnings, warningsLength / warnings.length),
    }),
  };
  return { headers, body };
}

function compactJson(value: unknown): string {
  try {
    return `${JSON.stringify(value)}\n`;
  } catch {
    // It holds a bigint.
    return toJson(value);
  }
}
