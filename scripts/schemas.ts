import type { GenericSchema } from 'valibot';
import { jsonSchemaOf } from '../src/documents/json-schema.ts';
import { conditionRulesSchema } from '../src/health/analyzers/rules.ts';
import { monitorValuesSchema } from '../src/health/policies/schema.ts';
import { mixinSchema } from '../src/recipe/catalog/read-mixin.ts';
import { overlaySchema } from '../src/recipe/catalog/read-overlay.ts';
import { registrySchema } from '../src/recipe/catalog/read-registry.ts';
import { validatorsSchema } from '../src/recipe/catalog/validator-schema.ts';
import { criteriaSchema } from '../src/recipe/read-criteria.ts';
import { recipeSchema } from '../src/recipe/read.ts';
import { snapshotSchema } from '../src/snapshot/read.ts';
import { withHints } from './schema-hints.ts';

interface Definition {
  schema: GenericSchema;
  /** Absent for a file with no header. */
  kinds?: string[];
  description: string;
  /** What the reader asks for beyond the definition. */
  required?: string[];
}

const documents: Record<string, Definition> = {
  snapshot: {
    schema: snapshotSchema,
    kinds: ['Snapshot'],
    description: 'The readings of a cluster or a machine.',
    required: ['measurements'],
  },
  recipe: {
    schema: recipeSchema,
    kinds: ['RecipeResult', 'Recipe'],
    description: 'The components to install, and what the cluster must meet.',
  },
  criteria: { schema: criteriaSchema, kinds: ['RecipeCriteria'], description: 'What to make a recipe for.' },
  overlay: {
    schema: overlaySchema,
    kinds: ['RecipeMetadata'],
    description: 'A layer of the catalog, applied where its criteria match.',
  },
  mixin: {
    schema: mixinSchema,
    kinds: ['RecipeMixin'],
    description: 'Constraints and components that overlays share.',
  },
  registry: {
    schema: registrySchema,
    kinds: ['ComponentRegistry'],
    description: 'The components that a catalog knows.',
    required: ['components'],
  },
  validators: {
    schema: validatorsSchema,
    kinds: ['ValidatorCatalog'],
    description: 'The checks that a data folder adds.',
  },
  policies: {
    schema: monitorValuesSchema,
    description: 'CEL policies that tell which objects are unhealthy.',
  },
  conditions: {
    schema: conditionRulesSchema,
    kinds: ['ConditionRules'],
    description: 'How to judge the health of custom kinds by their conditions.',
  },
};

/** The JSON Schema of each document, by its path in the repository. */
export function schemaFiles(): Map<string, string> {
  return new Map(
    Object.entries(documents).map(([name, { schema, kinds, description, required }]) => {
      const { $schema, ...converted } = jsonSchemaOf(schema);
      const body = withHints(converted, [name]);
      const kind = kinds && {
        description: `${kinds.join(' or ')}.`,
        type: ['string', 'null'],
        pattern: anyCase(kinds),
        examples: kinds,
      };
      const whole = {
        $schema,
        title: `aicr-actions ${name}`,
        description,
        ...body,
        properties: { ...body.properties, kind },
        required: required ?? body.required,
      };
      return [`schemas/${name}.schema.json`, `${JSON.stringify(whole, null, 2)}\n`];
    }),
  );
}

/** JSON Schema's patterns have no flags. */
function anyCase(words: string[]): string {
  const letters = words
    .join('|')
    .replace(/\w/g, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
  return `^(${letters})?$`;
}
