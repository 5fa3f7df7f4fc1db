import { silentLogger } from '../../src/core/logger.ts';
import { connect } from '../../src/kube/connect.ts';
import { rbacManifests } from '../../src/rbac/manifests.ts';
import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { recipeValues } from '../../src/validate/advice/components.ts';
import { checksByPhase, livePhases } from '../../src/validate/checks.ts';
import { builtinChecks } from '../../src/validate/live/builtin.ts';
import { planFor } from '../../src/validate/live/plan.ts';
import { runCheck as runOne } from '../../src/validate/live/run-check.ts';
import { onTestFinished } from 'vitest';
import { signIn } from './accounts.ts';
import { api, remove } from './api.ts';
import { createNamespace, uniqueName } from './namespaces.ts';

/** A whole recipe from the fields that a test cares about. A component needs only its name. */
function recipeWith({ componentRefs = [], ...rest } = {}) {
  return {
    kind: 'RecipeResult',
    apiVersion: 'aicr.nvidia.com/v1alpha1',
    metadata: { appliedOverlays: [] },
    constraints: [],
    deploymentOrder: componentRefs.map(({ name }) => name),
    ...rest,
    componentRefs: componentRefs.map((ref) => ({ type: 'Helm', source: 'https://charts.example', ...ref })),
  };
}

/** A fresh account with exactly these rights. Those in a namespace that does not exist are granted everywhere. */
export async function accountWithRights(rights, namespace = 'default') {
  const { items } = await api('GET', '/api/v1/namespaces');
  const active = items.filter(({ status }) => status.phase === 'Active').map(({ metadata }) => metadata.name);
  const placed = rights.map((right) => (active.includes(right.namespace) ? right : { rule: right.rule }));
  const name = uniqueName('check');
  for (const manifest of rbacManifests(placed, { name, namespace })) {
    const { apiVersion, kind, metadata } = manifest;
    const scope = metadata.namespace ? `/namespaces/${metadata.namespace}` : '';
    const path = `${apiVersion === 'v1' ? '/api' : '/apis'}/${apiVersion}${scope}/${kind.toLowerCase()}s`;
    await api('POST', path, manifest);
    onTestFinished(() => remove(`${path}/${metadata.name}`));
  }
  return signIn(namespace, name);
}

/**
 * Runs a built-in check by name, or a `Check`, in this process. Gives its result with `evidence` (lines),
 * and the `account` and `namespace` that it used.
 *
 * Options: `recipe` (partial, as for `recipeWith`), `snapshot`, `catalog`, `values`, `phase`, `timeoutMs`,
 * `signal`, `keep`, `podSettings`, `log`, and `namespace` (new by default, if the check creates objects).
 * It runs under exactly its `rights`, unless given an `account`, a `kubeconfig`, or `without`: resources
 * whose rights are withheld, for a denied case.
 */
export async function runCheck(nameOrCheck, options = {}) {
  const check = typeof nameOrCheck === 'string' ? await builtinChecks[nameOrCheck]() : nameOrCheck;
  const {
    phase = livePhases.find((name) => nameOrCheck in checksByPhase[name]) ?? 'deployment',
    catalog = builtinCatalog(),
    snapshot = { kind: 'Snapshot', apiVersion: 'aicr.nvidia.com/v1alpha1', metadata: {}, measurements: [] },
    namespace = check.creates ? await createNamespace() : 'default',
    podSettings = { tolerations: [{ operator: 'Exists' }], imagePullSecrets: [] },
    timeoutMs = 60_000,
    log = silentLogger,
    without = [],
    signal,
    keep,
  } = options;
  const recipe = recipeWith(options.recipe);
  const rights = check
    .rights(planFor(phase, { recipe, catalog, namespace }))
    .map(({ rule, ...right }) => ({
      ...right,
      rule: { ...rule, resources: rule.resources.filter((resource) => !without.includes(resource)) },
    }))
    .filter(({ rule }) => rule.resources.length);
  const account = options.account ?? (options.kubeconfig ? undefined : await accountWithRights(rights));
  const cluster = connect({ kubeconfig: options.kubeconfig ?? account.kubeconfig, log });
  const values = options.values ?? recipeValues(recipe, catalog);
  const session = { cluster, recipe, snapshot, catalog, values, namespace, podSettings, log, signal, keep };
  return { ...(await runOne(check, { phase, timeoutMs }, session)), account, namespace };
}
