import { invalid } from '../core/errors.ts';
import { suggest } from '../core/nearest.ts';
import type { Catalog } from '../recipe/catalog/catalog.ts';
import { legalValues, normalizeCriterion } from '../recipe/criteria.ts';
import type { Criteria, CriterionName } from '../recipe/recipe.ts';

/** The values that a request may state, in their one spelling. A criterion with no list takes any. */
export type Allowlists = Partial<Record<CriterionName, readonly string[]>>;

/** The `message` and `details` of the 400 answer. */
export interface Refusal {
  message: string;
  details: { allowed: string[]; requested: string };
}

/** In the order of checking, which decides the message when a request breaks several. */
const lists = [
  { name: 'accelerator', variable: 'AICR_ALLOWED_ACCELERATORS', noun: 'accelerator' },
  { name: 'service', variable: 'AICR_ALLOWED_SERVICES', noun: 'service' },
  { name: 'intent', variable: 'AICR_ALLOWED_INTENTS', noun: 'intent' },
  { name: 'os', variable: 'AICR_ALLOWED_OS', noun: 'OS' },
] as const;

/** Reads `AICR_ALLOWED_*`. A slip must not leave the server open, so it is an error. */
export function parseAllowlists(env: NodeJS.ProcessEnv, catalog: Catalog): Allowlists {
  const variables: string[] = lists.map(({ variable }) => variable);
  const stray = Object.keys(env).find(
    (key) => key.startsWith('AICR_ALLOWED_') && env[key]?.trim() && !variables.includes(key),
  );
  if (stray) throw invalid(`${stray} is not an allowlist`, { remedy: suggest(stray, variables) });

  const allowlists: Allowlists = {};
  for (const { name, variable } of lists) {
    const text = env[variable]?.trim();
    if (!text) continue;
    const legal = legalValues(name, catalog);
    const values = text.split(',').flatMap((entry) => normalizeCriterion(name, entry) || []);
    const unknown = values.length > 0 ? values.find((value) => !legal.includes(value)) : text;
    if (unknown !== undefined) {
      throw invalid(`${variable} has the unknown ${name} "${unknown}"`, { remedy: suggest(unknown, legal) });
    }
    allowlists[name] = [...new Set(values)];
  }
  return allowlists;
}

/** Why these criteria may not be served, if so. `any`, or no value, is always allowed. */
export function refusalOf(criteria: Partial<Criteria>, allowlists: Allowlists): Refusal | undefined {
  for (const { name, noun } of lists) {
    const allowed = allowlists[name];
    const requested = normalizeCriterion(name, criteria[name] ?? '') || 'any';
    if (allowed && requested !== 'any' && !allowed.includes(requested)) {
      return { message: `${noun} type not allowed`, details: { allowed: [...allowed], requested } };
    }
  }
  return undefined;
}
