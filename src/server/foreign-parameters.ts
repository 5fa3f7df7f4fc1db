import { options as bundleFlags } from '../commands/bundle.ts';
import { longName } from '../commands/parse-options.ts';
import { nearest } from '../core/nearest.ts';
import { criteriaParameters, unsupportedNames } from './recipes/question.ts';

const maxNamed = 5;

/** Comparing thousands of names would hold up other clients. Past this many, the route refuses an unknown one. */
const maxCompared = 100;

/**
 * AICR ignores a parameter that it does not know, and clients add such things as `_=123` to get past caches.
 * We do the same, with a warning, unless the name resembles one of ours: the route refuses that as a slip.
 */
export function withoutForeignParameters(search: string): { search: string; warnings: string[] } {
  const ours = [...criteriaParameters, ...unsupportedNames, 'selector', 'attest'];
  ours.push(...Object.keys(bundleFlags).map(longName));
  const query = [...new URLSearchParams(search)];
  const given = [...new Set(query.map(([name]) => name))];
  if (given.length > maxCompared) return { search, warnings: [] };
  const foreign = new Set(given.filter((name) => nearest(name, ours) === undefined));
  if (foreign.size === 0) return { search, warnings: [] };
  const names = [...foreign].slice(0, maxNamed).map((name) => `"${name.slice(0, 40)}"`);
  return {
    search: String(new URLSearchParams(query.filter(([name]) => !foreign.has(name)))),
    warnings: [
      `unknown parameters were ignored: ${names.join(', ')}${foreign.size > maxNamed ? ', ...' : ''}`,
    ],
  };
}
