import * as v from 'valibot';
import { productName } from '../../core/product.ts';
import { buildType, predicateType, statementType } from '../provenance.ts';
import type { Source } from '../provenance-sources.ts';

export interface Provenance {
  subjects: { name: string; digest: { sha256: string }; annotations?: { executable?: boolean } }[];
  recipe: string;
  /** Checked only for a rebuild, so that a bundle of a later release can still be verified. */
  options: Record<string, unknown>;
  sources: Source[];
  version: string;
  revision: number;
}

/** The statement's content, or a clause that says what is wrong with it. */
export function readProvenance(text: string): Provenance | string {
  const resource = { name: v.string(), digest: v.object({ sha256: v.string() }) };
  const schema = v.object({
    _type: v.literal(statementType),
    subject: v.array(
      v.object({ ...resource, annotations: v.optional(v.object({ executable: v.optional(v.boolean()) })) }),
    ),
    predicateType: v.literal(predicateType),
    predicate: v.object({
      buildDefinition: v.object({
        buildType: v.literal(buildType),
        externalParameters: v.object({ recipe: v.string(), options: v.record(v.string(), v.unknown()) }),
        internalParameters: v.optional(
          v.object({ revision: v.pipe(v.number(), v.integer(), v.minValue(1)) }),
        ),
        resolvedDependencies: v.array(
          v.object({ ...resource, annotations: v.object({ origin: v.picklist(['built-in', 'data']) }) }),
        ),
      }),
      runDetails: v.object({ builder: v.object({ version: v.object({ [productName]: v.string() }) }) }),
    }),
  });
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
  if (!result.success) {
    const field = v.getDotPath(result.issues[0]);
    return field ? `its "${field}" is not as ${productName} writes it` : 'it is not a JSON object';
  }
  const {
    subject,
    predicate: { buildDefinition, runDetails },
  } = result.output;
  return {
    subjects: subject,
    ...buildDefinition.externalParameters,
    sources: buildDefinition.resolvedDependencies,
    version: runDetails.builder.version[productName],
    revision: buildDefinition.internalParameters?.revision ?? 1,
  };
}
