import type { Bundle } from '../../bundle/build.ts';
import type { Locate } from '../../documents/parse.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import type { Recipe } from '../../recipe/recipe.ts';
import type { Report } from '../../report/report.ts';
import { describeInputs } from '../../validate/facts.ts';
import { validateRecipe } from '../../validate/validate.ts';
import type { OptionValues } from '../options.ts';
import type { fitOptions } from '../shared-options.ts';
import type { ClusterContext } from './cluster.ts';
import { readSnapshot } from './snapshot-input.ts';

interface Bundled {
  bundle: Bundle;
  recipe: Recipe;
  file: string;
  locate: Locate;
  catalog: Catalog;
}

/** Judges readiness as `validate` does, but on the values that the bundle would install. */
export async function checkBundle(
  { bundle, recipe, file, locate, catalog }: Bundled,
  { snapshot: location, allowMismatch }: { snapshot: string } & OptionValues<typeof fitOptions>,
  context: ClusterContext,
): Promise<Report> {
  const start = Date.now();
  const { snapshot, file: snapshotFile } = await readSnapshot(location, context);
  const { values } = bundle;
  const findings = await validateRecipe(recipe, snapshot, {
    phases: ['readiness'],
    locate,
    values,
    catalog,
    allowMismatch,
  });
  const facts = describeInputs(recipe, snapshot, { recipe: file, snapshot: snapshotFile });
  return { command: 'bundle', facts, findings, at: locate([]), start, stop: Date.now() };
}
