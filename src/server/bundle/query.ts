import * as v from 'valibot';
import type { BundleOptions } from '../../bundle/options.ts';
import { optionsSchema } from '../../bundle/provenance-options.ts';
import { parseOptions } from '../../commands/parse-options.ts';
import { AicrError } from '../../core/errors.ts';
import { suggest } from '../../core/nearest.ts';
import type { Refused } from './job.ts';
import { bundleParameters } from './parameters.ts';

/** Each `set` or `dynamic` copies values, so their cost grows faster than their number. */
const maxItems = 500;

/** Reads the query as the CLI reads its flags. What the values mean is checked with the recipe. */
export function readBundleQuery(query: URLSearchParams): BundleOptions | Refused {
  const parameters = Object.entries(bundleParameters);
  const known = parameters.flatMap(([name, { aliases = [] }]) => [name, ...aliases]);
  const unknown = [...query.keys()].find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const error = `unknown parameter "${unknown.slice(0, 100)}". ${suggest(unknown, Object.keys(bundleParameters))}`;
    return { status: 400, message: 'Unknown query parameter', details: { error } };
  }
  if ([...query.values()].join().split(',').length > maxItems) {
    const error = `the query has over ${maxItems} values, counting those between commas. Put them in the recipe's overrides.`;
    return { status: 400, message: 'Too many query parameters', details: { error } };
  }
  const values: Record<string, unknown> = {};
  for (const [name, option] of parameters) {
    const texts = [name, ...(option.aliases ?? [])].flatMap((spelling) => query.getAll(spelling));
    const key = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    try {
      values[key] = parseOptions({ option }, () => ({ label: name, texts })).option;
    } catch (error) {
      if (!(error instanceof AicrError)) throw error;
      return { status: 400, message: `Invalid ${name} parameter`, details: { error: error.message } };
    }
  }
  return v.parse(optionsSchema(), values);
}
