import { invalid } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { parseCriteria } from '../../recipe/criteria.ts';
import { criterionNames, type Criteria, type Recipe } from '../../recipe/recipe.ts';
import { resolveRecipe, type Resolution } from '../../recipe/resolve.ts';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import type { Outcome } from '../command.ts';
import type { ClusterContext } from './cluster.ts';
import type { OptionValues } from '../options.ts';
import type { criteriaOptions } from '../shared-options.ts';

export type CriteriaValues = OptionValues<typeof criteriaOptions>;

/** The criteria that the user asked for: the file's, overridden by the flags. */
export async function statedCriteria(
  values: CriteriaValues,
  catalog: Catalog,
  context: ClusterContext,
): Promise<Partial<Criteria>> {
  const { service, accelerator, intent, os, platform, nodes } = values;
  const flags = parseCriteria({ service, accelerator, intent, os, platform, nodes }, catalog);
  if (values.criteria === undefined) return flags;
  const { readText } = await import('../../documents/read.ts');
  const { parseCriteriaFile } = await import('../../recipe/read-criteria.ts');
  const { text, file } = await readText(values.criteria, context);
  return { ...parseCriteriaFile(text, file, catalog), ...flags };
}

/** Resolves the stated criteria over those that the snapshot shows. */
export async function resolveCriteria(
  stated: Partial<Criteria>,
  snapshot: Snapshot | undefined,
  { strict }: CriteriaValues,
  catalog: Catalog,
): Promise<Resolution & { detectionWarnings: string[] }> {
  const detected =
    snapshot && (await import('../../recipe/detect.ts')).detectCriteria(snapshot, stated, catalog);
  const resolution = resolveRecipe({ ...detected?.criteria, ...stated }, catalog, snapshot);
  const refused = strict && resolution.uncovered.find(({ criterion }) => criterion in stated);
  if (refused)
    throw invalid(refused.message.replace(/\.$/, ''), {
      remedy: 'Change the criteria, or leave out --strict.',
    });
  return { ...resolution, detectionWarnings: detected?.warnings ?? [] };
}

/** Resolves the recipe that the flags and a stored snapshot ask for, and warns of criteria that changed nothing. */
export async function makeRecipe(
  values: CriteriaValues & { snapshot?: string },
  catalog: Catalog,
  context: ClusterContext,
): Promise<{ recipe: Recipe; snapshot?: Snapshot }> {
  const stated = await statedCriteria(values, catalog, context);
  const input =
    values.snapshot === undefined
      ? undefined
      : await (await import('./snapshot-input.ts')).readSnapshot(values.snapshot, context);
  const snapshot = input?.snapshot;
  const { recipe, uncovered, detectionWarnings } = await resolveCriteria(stated, snapshot, values, catalog);
  for (const warning of [...detectionWarnings, ...uncovered.map(({ message }) => message)])
    context.log.warn(warning);
  return { recipe, snapshot };
}

export function warnOfFallbacks({ metadata }: Recipe, log: Logger): void {
  for (const { overlay, constraint, reason } of metadata.constraintWarnings ?? []) {
    log.warn(`Left out overlay ${overlay}, so the recipe is more generic. ${constraint}: ${reason}`);
  }
}

/** Refuses the criteria, and the options in `others`, that a stored recipe would make idle. */
export function refuseBesideRecipe(
  values: Readonly<Record<string, unknown>>,
  others: readonly string[] = [],
): void {
  const ignored = [...criterionNames, 'criteria', ...others].find((name) => values[name] !== undefined);
  if (ignored) {
    throw invalid(`--${ignored} cannot change the recipe that --recipe names`, {
      remedy: 'Leave out one of the two.',
    });
  }
}

export function criteriaOutputsOf({ criteria }: Recipe): Outcome['outputs'] {
  return {
    service: criteria?.service ?? 'any',
    accelerator: criteria?.accelerator ?? 'any',
    os: criteria?.os ?? 'any',
  };
}
