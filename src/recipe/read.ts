import * as v from 'valibot';
import { fields, optional, text } from '../documents/fields.ts';
import { apiVersion, checkHeader } from '../documents/header.ts';
import { parseDocument, type Document } from '../documents/parse.ts';
import type { UnknownField } from '../documents/shape.ts';
import { getEntry, isMap, type Value, type ValueMap } from '../documents/value.ts';
import { listedNames, registryNameOf } from './aliases.ts';
import type { Catalog } from './catalog/catalog.ts';
import {
  checkExpressions,
  checkFields,
  constraintListsOf,
  refuseDuplicates,
  refuseUnsupported,
} from './checks.ts';
import { completeComponent, withoutBlanks } from './components.ts';
import { completeCriteria } from './criteria.ts';
import { deploymentOrderOf } from './order.ts';
import { phaseNames, type Recipe } from './recipe.ts';
import { componentFields, constraint, criteriaFields, texts, trimmed, validation } from './schemas.ts';

const excludedOverlay = v.pipe(
  v.unknown(),
  v.transform((entry) => (typeof entry === 'string' ? { name: entry } : entry)),
  fields({ name: text, reason: v.nullish(text, 'constraint-failed') }),
);

const constraintWarning = fields({
  overlay: text,
  constraint: text,
  expected: v.nullish(text, ''),
  actual: optional(text),
  reason: v.nullish(text, ''),
});

export const recipeSchema = fields({
  kind: optional(text),
  apiVersion: optional(text),
  metadata: optional(
    fields({
      version: optional(text),
      appliedOverlays: optional(texts),
      excludedOverlays: optional(v.array(excludedOverlay)),
      constraintWarnings: optional(v.array(constraintWarning)),
    }),
  ),
  criteria: optional(fields(criteriaFields)),
  constraints: optional(v.array(constraint)),
  // `repository` and `order` are how AICR's manual spells a recipe.
  componentRefs: optional(
    v.array(fields({ ...componentFields, repository: optional(trimmed), order: optional(v.number()) })),
  ),
  deploymentOrder: optional(texts),
  validation: optional(validation),
});

export interface ParsedRecipe {
  recipe: Recipe;
  /** Lists keep the order of the file, so `document.locate` takes the recipe's indexes. */
  document: Document;
  /** Fields that resemble none of ours, and were ignored. */
  unknownFields: UnknownField[];
}

/** Checks the header, and gives the document in the shape of `recipeSchema`. */
export function openRecipe(source: string, file: string): Document {
  const document = parseDocument(source, file, { helmValuesKey: 'overrides' });
  const keys = isMap(document.value) ? Object.keys(document.value) : [];
  const root = checkHeader(document, {
    noun: 'a recipe',
    kinds: ['RecipeResult', 'Recipe'],
    // A recipe that only gates needs no components.
    marker: ['constraints', 'validation'].find((key) => keys.includes(key)) ?? 'componentRefs',
    remedy: 'Make one with "aicr recipe".',
  });
  refuseUnsupported(document, ['metadata.selectedProfile', 'profile', 'configuration', 'mixins', 'spec']);
  const value = isMap(root.constraints) ? { ...root, constraints: listConstraints(root.constraints) } : root;
  return { ...document, value };
}

/**
 * A component keeps the name it is listed under, which is its release's.
 * With `registry`, references to it may use any of its names.
 */
export function parseRecipe(
  source: string,
  file: string,
  registry: Catalog['registry'] = new Map(),
): ParsedRecipe {
  const document = openRecipe(source, file);
  const { value: read, unknownFields } = checkFields(document, recipeSchema, { validation: phaseNames });

  const { metadata, constraints = [], componentRefs: listed = [] } = read;
  for (const list of constraintListsOf({ ...read, constraints }, [])) checkExpressions(list, document);
  const identities = listed.map(({ name }) => ({ name: registryNameOf(name, registry) }));
  refuseDuplicates(identities, 'component', (index) => document.locate(['componentRefs', index]));
  const asListed = listedNames(listed, registry);
  const components = listed.map((entry) => ({
    ...entry,
    dependencyRefs: entry.dependencyRefs?.map(asListed),
  }));
  const numbered = components
    .filter(({ order }) => order !== undefined)
    .sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
  const recipe: Recipe = {
    kind: 'RecipeResult',
    apiVersion,
    metadata: {
      ...withoutBlanks({ version: metadata?.version }),
      appliedOverlays: metadata?.appliedOverlays ?? [],
      ...withoutBlanks({
        excludedOverlays: metadata?.excludedOverlays,
        constraintWarnings: metadata?.constraintWarnings,
      }),
    },
    ...(read.criteria && { criteria: completeCriteria(read.criteria) }),
    constraints,
    componentRefs: components.map((entry) =>
      completeComponent({ ...entry, source: entry.source ?? entry.repository }),
    ),
    deploymentOrder: deploymentOrderOf(
      components,
      (name) =>
        document.locate([
          'componentRefs',
          components.findIndex((entry) => entry.name === name),
          'dependencyRefs',
        ]),
      read.deploymentOrder?.map(asListed) ?? numbered.map(({ name }) => name),
    ),
    ...withoutBlanks({ validation: read.validation }),
  };
  return { recipe, document, unknownFields };
}

const manualReadings: Record<string, string> = {
  'driver.version': 'GPU.smi.driver',
  'driver.cudaVersion': 'GPU.smi.cuda-version',
};

/** AICR's manual shows constraints as a nested map. Each leaf becomes one, named by its path. */
function listConstraints(map: ValueMap, prefix = ''): Value[] {
  return Object.entries(map).flatMap(([key, value]) => {
    const path = prefix + key;
    return isMap(value)
      ? listConstraints(value, `${path}.`)
      : { name: getEntry(manualReadings, path) ?? path, value };
  });
}
