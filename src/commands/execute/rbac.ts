import { invalid } from '../../core/errors.ts';
import { readText } from '../../documents/read.ts';
import { toYaml } from '../../documents/serialize.ts';
import { healthRights } from '../../rbac/health-rights.ts';
import { rbacManifests } from '../../rbac/manifests.ts';
import { agentRights, configMapRights, snapshotRights, type Right } from '../../rbac/rights.ts';
import { parseRecipe } from '../../recipe/read.ts';
import { excludedParts, selectTypes } from '../../snapshot/select-types.ts';
import { chosenPhases, planChecks, refuseUnknownSkips } from '../../validate/checks.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import { givenFlags } from '../parse-options.ts';
import type { options } from '../rbac.ts';
import { dataOptions, recipeOption, validationOptions } from '../shared-options.ts';
import { catalogFor } from './catalog.ts';
import { withCluster } from './cluster.ts';
import { loadPolicies } from './policies.ts';

type Values = OptionValues<typeof options>;

export async function executeRbac(values: Values, context: Context): Promise<Outcome> {
  const { name, namespace, filter, exclude } = values;
  const snapshot = snapshotRights(selectTypes(filter, exclude), excludedParts(exclude));
  const byFeature = {
    snapshot,
    agent: [...snapshot, ...agentRights(namespace)],
    validate: [...snapshot, ...(await rightsForChecks(values, context))],
    health: healthRights(),
    monitor: [],
    none: [],
  };
  const forPolicies = await rightsForPolicies(values, context);
  const features = values.feature.length || forPolicies.length ? values.feature : ['snapshot' as const];
  const rights = [
    ...features.flatMap((feature) => byFeature[feature]),
    ...forPolicies,
    ...values.read.flatMap((location) => configMapRights(location, 'read')),
    ...values.write.flatMap((location) => configMapRights(location, 'write')),
  ];
  if (!rights.length)
    throw invalid('there is nothing to grant', { remedy: 'Name a feature, or give --read or --write.' });
  const manifests = rbacManifests(rights, { name, namespace, users: values.user, groups: values.group });
  return { stdout: manifests.map((manifest) => toYaml(manifest)).join('---\n'), outputs: {} };
}

async function rightsForChecks(values: Values, given: Context): Promise<Right[]> {
  if (!values.feature.includes('validate')) {
    const [stray] = givenFlags({ recipe: recipeOption, ...validationOptions, ...dataOptions }, values);
    if (stray) throw invalid(`${stray} is for the rights of checks`, { remedy: 'Add --feature validate.' });
    return [];
  }
  if (values.recipe === undefined)
    throw invalid("the checks' rights depend on the recipe", { remedy: 'Give --recipe.' });
  const context = await withCluster({ ...values, auditLog: undefined }, given);
  const catalog = await catalogFor(values, context);
  refuseUnknownSkips(values.skipCheck, catalog.checks);
  const { text, file } = await readText(values.recipe, context);
  const { recipe, document } = parseRecipe(text, file, catalog.registry);
  const checks = planChecks(recipe, document.locate, catalog.checks).filter(
    ({ name, phase }) => chosenPhases(values.phase).includes(phase) && !values.skipCheck.includes(name),
  );
  const { checkRights } = await import('../../validate/live/rights.ts');
  return checkRights(checks, { recipe, catalog, namespace: values.namespace }, values.readOnly);
}

/** Only the cluster knows a kind's plural, and whether it has namespaces. */
async function rightsForPolicies(values: Values, given: Context): Promise<Right[]> {
  const context = await withCluster({ ...values, auditLog: undefined }, given);
  const set = await loadPolicies(values, context);
  const watch = values.feature.includes('monitor');
  if (!set && watch)
    throw invalid("the monitor's rights depend on its policies", {
      remedy: 'Give --policy or --builtin-policies.',
    });
  if (!set) return [];
  const { kindResolver } = await import('../../health/policies/kinds.ts');
  const { policyRights } = await import('../../health/policies/rights.ts');
  const resolveKind = kindResolver(await context.cluster.connect(), context.signal);
  return policyRights(set.policies, resolveKind, { watch, log: context.log });
}
