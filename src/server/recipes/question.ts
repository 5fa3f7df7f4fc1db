import { invalid } from '../../core/errors.ts';
import { suggest } from '../../core/nearest.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { normalizeCriterion, parseCriteria } from '../../recipe/criteria.ts';
import { criterionNames, type Criteria } from '../../recipe/recipe.ts';

/** What a request asks, whichever way it was written. */
export interface Question {
  criteria: Partial<Criteria>;
  selector?: string;
  /** About the request itself. */
  warnings?: string[];
}

export const criteriaParameters = [...criterionNames, 'gpu', 'nodes'] as const;

/** Later releases of AICR take these, and their clients may send them blank. */
export const unsupportedNames = ['profile', 'slurmAccountingMode'];

export function questionOfSearch(search: string, names: readonly string[], catalog: Catalog): Question {
  const { nodes = '0', selector, ...stated } = Object.fromEntries(parametersOf(search, names));
  if (!/^\+?\d{1,9}$/.test(nodes)) {
    throw invalid(`nodes cannot be "${nodes}"`, { remedy: 'Give a whole number, 0 or more.' });
  }
  return { criteria: parseCriteria({ ...stated, nodes: Number(nodes) }, catalog), selector };
}

/** The parameters that are not blank. One that is misspelt, or has two values, would give a recipe that nobody meant. */
export function parametersOf(search: string, names: readonly string[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const [key, text] of new URLSearchParams(search)) {
    const isUnsupported = unsupportedNames.includes(key);
    if (!isUnsupported && !names.includes(key)) throw unknownParameter(key, names);
    if (!text.trim()) continue;
    if (isUnsupported) {
      throw invalid(`"${key}" is not supported, and ignoring it would change the result`, {
        remedy: 'Leave it out.',
      });
    }
    const name = key === 'gpu' ? 'accelerator' : key;
    const criterion = criterionNames.find((known) => known === name);
    const value = criterion ? normalizeCriterion(criterion, text) : text.trim();
    const earlier = values.get(name) ?? value;
    if (earlier !== value) {
      throw invalid(`${name} is given as both "${earlier}" and "${value}"`, {
        remedy: 'Keep one of the two.',
      });
    }
    values.set(name, value);
  }
  return values;
}

function unknownParameter(key: string, names: readonly string[]): Error {
  const takesCriteria = names.includes('service');
  return invalid(`unknown parameter "${key}"`, {
    remedy: takesCriteria ? suggest(key, names) : 'A POST states its criteria in the body.',
  });
}
