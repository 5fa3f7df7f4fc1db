import { toJsonSchema, type ConversionConfig, type JsonSchema } from '@valibot/to-json-schema';
import type { GenericSchema } from 'valibot';

/** Trimming and checks in code have no JSON Schema; they are left to the readers. */
export function jsonSchemaOf(schema: GenericSchema): JsonSchema {
  return toJsonSchema(schema, { errorMode: 'ignore', overrideSchema });
}

/** Lists of types in place of `anyOf`, under which an editor cannot tell which field is wrong. */
const overrideSchema: ConversionConfig['overrideSchema'] = ({ valibotSchema, jsonSchema }) => {
  const { anyOf = [], ...rest } = jsonSchema;
  const options = anyOf.filter((option) => typeof option === 'object');
  switch (valibotSchema.type) {
    case 'custom':
      return { ...rest, type: 'object' };
    case 'object':
      return {
        ...rest,
        required: rest.required?.length ? rest.required : undefined,
        additionalProperties: false,
      };
    case 'union':
      return options.some(({ properties, items }) => properties ?? items)
        ? undefined
        : { ...rest, type: options.flatMap(({ type = [] }) => type) };
    case 'nullable':
    case 'nullish': {
      const [inner] = options;
      if (!inner?.type) return undefined;
      return {
        ...rest,
        ...inner,
        type: [inner.type, 'null' as const].flat(),
        enum: inner.enum && [...inner.enum, null],
      };
    }
    default:
      return undefined;
  }
};
