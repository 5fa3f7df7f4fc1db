import { sortedBy } from '../core/order.ts';
import { productName } from '../core/product.ts';
import { toYaml } from '../documents/serialize.ts';
import type { Recipe } from '../recipe/recipe.ts';
import { sha256, textFile, type BundleFile } from './files.ts';
import type { BundleOptions } from './options.ts';
import { givenOptions } from './provenance-options.ts';
import type { Source } from './provenance-sources.ts';

export const provenancePath = 'provenance.json';

export const statementType = 'https://in-toto.io/Statement/v1';
export const predicateType = 'https://slsa.dev/provenance/v1';
export const buildType = `urn:${productName}:bundle:v1`;

export interface BundleInputs {
  /** As given, with the components that options dropped. */
  recipe: Recipe;
  options: BundleOptions;
  sources: Source[];
  version: string;
  /** Of the deployer's output. */
  revision: number;
}

/** An in-toto statement of how `files` were made. It holds nothing that differs between two runs. */
export function provenanceFile(
  files: readonly BundleFile[],
  { recipe, options, sources, version, revision }: BundleInputs,
): BundleFile {
  const statement = {
    _type: statementType,
    subject: sortedBy(files, ({ path }) => path).map(({ path, content, executable }) => ({
      name: path,
      digest: { sha256: sha256(content) },
      ...(executable && { annotations: { executable } }),
    })),
    predicateType,
    predicate: {
      buildDefinition: {
        buildType,
        // As text, since a JSON reader may round the recipe's large numbers.
        externalParameters: { recipe: toYaml(recipe), options: givenOptions(options) },
        ...(revision > 1 && { internalParameters: { revision } }),
        resolvedDependencies: sources,
      },
      runDetails: {
        builder: { id: `urn:${productName}:unsigned`, version: { [productName]: version } },
      },
    },
  };
  return textFile(provenancePath, `${JSON.stringify(statement, null, 2)}\n`);
}
