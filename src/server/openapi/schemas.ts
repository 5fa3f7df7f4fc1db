import type { JsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { jsonSchemaOf } from '../../documents/json-schema.ts';
import { criteriaSchema } from '../../recipe/read-criteria.ts';
import { recipeSchema } from '../../recipe/read.ts';
import { errorCodes } from '../errors.ts';
import { bareCriteriaSchema, selectorSchema } from '../recipes/body.ts';

const timestamp = v.pipe(v.string(), v.isoTimestamp());

const errorSchema = v.object({
  code: v.picklist(errorCodes),
  message: v.string(),
  details: v.optional(v.pipe(v.record(v.string(), v.unknown()), v.description('The cause is in "error".'))),
  requestId: v.pipe(v.string(), v.uuid()),
  timestamp,
  retryable: v.boolean(),
});

const statusSchema = v.object({
  status: v.picklist(['healthy', 'ready', 'not_ready']),
  timestamp,
  reason: v.optional(v.string()),
});

const serviceSchema = v.object({ service: v.string(), version: v.string(), routes: v.array(v.string()) });

export type SchemaName = keyof ReturnType<typeof componentSchemas>;

export function componentSchemas(): Record<
  'Recipe' | 'RecipeRequest' | 'QueryRequest' | 'Error' | 'Status' | 'Service',
  JsonSchema
> {
  const forms = [criteriaSchema, bareCriteriaSchema].map(convert);
  const { properties: selector } = convert(selectorSchema);
  return {
    Recipe: convert(recipeSchema),
    RecipeRequest: { oneOf: forms },
    QueryRequest: {
      oneOf: forms.map((form) => ({ ...form, properties: { ...form.properties, ...selector } })),
    },
    Error: convert(errorSchema),
    Status: convert(statusSchema),
    Service: convert(serviceSchema),
  };
}

/** Without its own `$schema`, a schema has the document's dialect. */
function convert(schema: v.GenericSchema): JsonSchema {
  return { ...jsonSchemaOf(schema), $schema: undefined };
}
