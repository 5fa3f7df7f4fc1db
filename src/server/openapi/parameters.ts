import type { Option } from '../../commands/options.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { legalValues } from '../../recipe/criteria.ts';
import { criterionNames, type CriterionName } from '../../recipe/recipe.ts';
import type { Allowlists } from '../allowlists.ts';
import { bundleParameters } from '../bundle/parameters.ts';
import { maxSelectorLength } from '../recipes/answer.ts';

export interface Parameter {
  name: string;
  in: 'query' | 'header';
  description: string;
  schema: object;
}

export const selectorParameter: Parameter = {
  name: 'selector',
  in: 'query',
  description: 'A path such as components.gpu-operator.values.driver.version. Without it, the whole tree.',
  schema: { type: 'string', maxLength: maxSelectorLength },
};

export const ifNoneMatchParameter: Parameter = {
  name: 'If-None-Match',
  in: 'header',
  description: 'The ETag of an earlier answer.',
  schema: { type: 'string' },
};

/** The values are those that this server takes: its catalog's, or its allowlist's. */
export function criteriaParametersOf(catalog: Catalog, allowlists: Allowlists): Parameter[] {
  const criterion = (name: CriterionName): Parameter => ({
    name,
    in: 'query',
    description: `The ${name} to make the recipe for, in any letter case.`,
    schema: {
      type: 'string',
      enum: [...new Set([...(allowlists[name] ?? legalValues(name, catalog)), 'any'])],
    },
  });
  return [
    ...criterionNames.map(criterion),
    { ...criterion('accelerator'), name: 'gpu', description: 'Another name for accelerator.' },
    {
      name: 'nodes',
      in: 'query',
      description: 'The number of GPU nodes.',
      schema: { type: 'integer', minimum: 0 },
    },
  ];
}

export function bundleQueryParameters(): Parameter[] {
  return Object.entries(bundleParameters).map(([name, option]) => ({
    name,
    in: 'query',
    description: option.description,
    schema: schemaOfOption(option),
  }));
}

function schemaOfOption({ type, choices }: Option): object {
  const text = { type: 'string', enum: choices };
  if (type === 'list') return { type: 'array', items: text };
  if (type === 'integer') return { type, minimum: 0 };
  return type === 'boolean' ? { type } : text;
}
