import { assembleBundle, buildAs, buildBundle } from '../../src/bundle/build.ts';
import { helmFiles } from '../../src/bundle/helm/deployer.ts';
import { planBundle } from '../../src/bundle/plan.ts';

/** A Helm bundle, with nothing to await. */
export const helmBundle = (recipe, data, options = {}, locate = undefined) =>
  assembleBundle(planBundle(recipe, data, options, locate), helmFiles);

export const chart = (name, fields = {}) => ({
  name,
  type: 'Helm',
  source: 'https://charts.example.com',
  version: 'v1.0.0',
  namespace: name,
  ...fields,
});

export const recipeOf = (componentRefs, fields = {}) => ({
  kind: 'RecipeResult',
  apiVersion: 'aicr.nvidia.com/v1alpha1',
  metadata: { appliedOverlays: [] },
  constraints: [],
  componentRefs,
  deploymentOrder: [],
  ...fields,
});

export const object = (apiVersion, kind, name, more = '') =>
  `apiVersion: ${apiVersion}\nkind: ${kind}\nmetadata:\n  name: ${name}\n${more}`;

export const remoteManifest = (spec) =>
  `apiVersion: aicr.nvidia.com/v1alpha1\nkind: RemoteManifest\nspec: ${JSON.stringify(spec)}\n`;

/**
 * Bundles components against a catalog of `files` (values as maps, manifests as text) and `registry` entries.
 * With a `deployer`, the result is a promise, and `release` may name an earlier one to write as.
 */
export function bundleOf(components, { files = {}, registry = [], recipe = {}, release, ...options } = {}) {
  const data = {
    registry: new Map(registry.map((entry) => [entry.name, entry])),
    values: (path) => files[path],
    text: (path) => files[path],
  };
  if (release) return buildAs(release, recipeOf(components, recipe), data, options);
  return (options.deployer ? buildBundle : helmBundle)(recipeOf(components, recipe), data, options);
}

export const contentsOf = (bundle) =>
  Object.fromEntries(bundle.files.map((file) => [file.path, file.content]));
