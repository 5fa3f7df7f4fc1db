import { parseDocument, type Locate } from '../../documents/parse.ts';
import { readText } from '../../documents/read.ts';
import { toYaml } from '../../documents/serialize.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { parseRecipe } from '../../recipe/read.ts';
import type { Recipe } from '../../recipe/recipe.ts';
import type { Finding } from '../../report/report.ts';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import { ignoredFields } from '../../validate/ignored-fields.ts';
import { coverageFindings, exclusionFindings } from '../../validate/resolution.ts';
import type { ClusterContext } from './cluster.ts';
import { refuseBesideRecipe, resolveCriteria, statedCriteria, type CriteriaValues } from './resolve.ts';

export interface RunRecipe {
  recipe: Recipe;
  file: string;
  text: string;
  locate: Locate;
  /** What making or reading the recipe already showed. */
  findings: Finding[];
  /** The overlay that set each constraint, where that is known. */
  constraintOverlays?: ReadonlyMap<string, string>;
}

type Values = CriteriaValues & { recipe?: string; allowFallback: boolean };

/**
 * Checks the recipe options at once and returns the step that needs the snapshot,
 * so that a typo is refused before a capture starts.
 */
export async function prepareRecipe(
  values: Values,
  outputFile: string,
  catalog: Catalog,
  context: ClusterContext,
): Promise<(snapshot: Snapshot) => Promise<RunRecipe>> {
  if (values.recipe !== undefined) {
    refuseBesideRecipe(values);
    const stored = await readStoredRecipe(values.recipe, catalog, context);
    return () => Promise.resolve(stored);
  }
  const stated = await statedCriteria(values, catalog, context);
  return async (snapshot) => {
    const resolution = await resolveCriteria(stated, snapshot, values, catalog);
    const { recipe, constraintOverlays, detectionWarnings } = resolution;
    const text = toYaml(recipe);
    const { locate } = parseDocument(text, outputFile);
    const findings = [
      ...exclusionFindings(resolution, values.allowFallback, locate),
      ...coverageFindings(resolution, detectionWarnings, locate),
    ];
    return { recipe, file: outputFile, text, locate, findings, constraintOverlays };
  };
}

async function readStoredRecipe(
  location: string,
  catalog: Catalog,
  context: ClusterContext,
): Promise<RunRecipe> {
  const { text, file } = await readText(location, context);
  const { recipe, document, unknownFields } = parseRecipe(text, file, catalog.registry);
  return {
    recipe,
    file,
    text,
    locate: document.locate,
    findings: ignoredFields(unknownFields),
  };
}
