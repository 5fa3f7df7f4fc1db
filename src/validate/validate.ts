import type { Locate } from '../documents/parse.ts';
import { builtinCatalog } from '../recipe/builtin.ts';
import type { Catalog } from '../recipe/catalog/catalog.ts';
import type { PhaseName, Recipe } from '../recipe/recipe.ts';
import type { Finding } from '../report/report.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { installFindings } from './advice/advise.ts';
import { recipeValues, type FinalValues } from './advice/components.ts';
import { checkFinding, chosenPhases, planChecks, refuseUnknownSkips, type PlannedCheck } from './checks.ts';
import { fitFindings } from './fit.ts';
import { collectionFailures } from './gaps.ts';
import type { LiveOptions } from './live/run-checks.ts';
import { mixedPoolFindings } from './pools.ts';
import { judgeReadiness } from './readiness.ts';
import { recordedFallbacks } from './resolution.ts';
import { unreadConstraints } from './unread.ts';

export interface ValidateOptions {
  /** Readiness always runs. None means all. */
  phases?: readonly (PhaseName | 'all')[];
  /** Report the checks that need a cluster as skipped. */
  noCluster?: boolean;
  /** Report these checks as skipped. */
  skipChecks?: readonly string[];
  /** A recipe that was made without an overlay only warns, unless this is false. */
  allowFallback?: boolean;
  /** Only warn of a snapshot with no GPU, or with another service, GPU or OS than the recipe's. */
  allowMismatch?: boolean;
  /** The cluster on which to run the checks. Without it, and without `noCluster`, they fail. */
  live?: LiveOptions;
  /** What resolving the recipe found. A failure among them counts as one of readiness. */
  earlier?: readonly Finding[];
  /** Finds lines in the recipe's file. */
  locate?: Locate;
  /** The overlay that set each constraint, to name in a failure. */
  constraintOverlays?: ReadonlyMap<string, string>;
  /** What would be installed, such as a bundle's `values`. By default, the recipe's with the catalog. */
  values?: FinalValues;
  /** By default the built-in one. A data folder's adds checks and criteria values. */
  catalog?: Catalog;
}

export async function validateRecipe(
  recipe: Recipe,
  snapshot: Snapshot,
  options: ValidateOptions = {},
): Promise<Finding[]> {
  const { noCluster = false, skipChecks = [], live, locate = () => ({ file: 'recipe.yaml' }) } = options;
  const catalog = options.catalog ?? builtinCatalog();
  const values = options.values ?? recipeValues(recipe, catalog);
  refuseUnknownSkips(skipChecks, catalog.checks);
  const phases = chosenPhases(options.phases ?? []);
  const checks = planChecks(recipe, locate, catalog.checks).filter(({ phase }) => phases.includes(phase));
  const readiness = judgeReadiness(recipe, snapshot, locate, options.constraintOverlays);
  const fit = [
    ...recordedFallbacks(recipe, options, locate),
    ...fitFindings(recipe, snapshot, { locate, catalog, allowMismatch: options.allowMismatch }),
  ];
  const advice = [
    ...unreadConstraints(recipe, { phases, checks, added: catalog.checks, noCluster }, locate),
    ...collectionFailures(snapshot),
    ...mixedPoolFindings(snapshot),
    ...installFindings(recipe, values, snapshot, locate),
  ];

  const wanted = noCluster ? [] : checks.filter(({ name }) => !skipChecks.includes(name));
  let ran: Finding[] = [];
  if (live && wanted.length) {
    const { runChecks } = await import('./live/run-checks.ts');
    const isReady = [...(options.earlier ?? []), ...readiness, ...fit].every(
      ({ status }) => status !== 'failed',
    );
    ran = await runChecks(wanted, { recipe, snapshot, catalog, values, isReady }, live);
  }
  const findings = [
    ...readiness,
    ...checks.map((check) => ran.find(({ name }) => name === check.name) ?? notRun(check, options)),
  ];
  if (findings.every(({ status }) => status === 'skipped')) findings.unshift(nothingJudged(locate));
  return [...findings, ...fit, ...advice];
}

function notRun(check: PlannedCheck, { noCluster, skipChecks }: ValidateOptions): Finding {
  if (noCluster)
    return checkFinding(check, {
      status: 'skipped',
      message: 'Needs a cluster, and --no-cluster was given.',
    });
  if (skipChecks?.includes(check.name))
    return checkFinding(check, { status: 'skipped', message: 'Left out with --skip-check.' });
  return checkFinding(check, {
    status: 'failed',
    message: 'Not run: no cluster was given, and a check that did not run is not a pass.',
    remedy: 'Give --phase readiness, or --no-cluster to list these checks as skipped.',
  });
}

function nothingJudged(locate: Locate): Finding {
  return {
    rule: { id: 'recipe/nothing-judged', description: 'Validation judges at least one thing.' },
    suite: 'recipe',
    name: 'constraints',
    status: 'failed',
    message: 'Nothing was judged: the recipe has no constraints, and no check ran.',
    at: locate(['constraints']),
    remedy: 'Add a constraint to the recipe, such as K8s.server.version.',
  };
}
