import { invalid } from '../core/errors.ts';
import { suggest } from '../core/nearest.ts';
import { sortedBy } from '../core/order.ts';
import { productVersion } from '../core/product.ts';
import type { Locate } from '../documents/parse.ts';
import { toYaml } from '../documents/serialize.ts';
import { getEntry, type ValueMap } from '../documents/value.ts';
import type { Recipe } from '../recipe/recipe.ts';
import type { ComponentData } from '../recipe/registry.ts';
import { checksumsPath, formatChecksums, sha256, textFile, type BundleFile } from './files.ts';
import type { BundleOptions, Warn } from './options.ts';
import { planBundle, type Plan } from './plan.ts';
import { provenanceFile, type BundleInputs } from './provenance.ts';
import { trackSources } from './provenance-sources.ts';

export type { BundleOptions };

export interface Bundle {
  /** Sorted by path. */
  files: BundleFile[];
  /** In deployment order. */
  components: string[];
  /** The final values of each component. */
  values: ReadonlyMap<string, ValueMap>;
  warnings: string[];
  /** The SHA-256 of checksums.txt, in hex. */
  digest: string;
}

export type Deployer = (plan: Plan, warn: Warn, revision: number) => BundleFile[];

/**
 * Each is loaded only when chosen, to keep start-up short. A change to what one writes or refuses needs a new
 * revision, and must leave the earlier ones as they were, or `verify --reproduce` would fail their bundles.
 */
const deployers: Record<string, { latest: number; load: () => Promise<Deployer> }> = {
  helm: { latest: 1, load: async () => (await import('./helm/deployer.ts')).helmFiles },
  argocd: { latest: 2, load: async () => (await import('./argocd/deployer.ts')).argoFiles },
  'argocd-helm': { latest: 2, load: async () => (await import('./argocd/chart.ts')).argoChartFiles },
  flux: { latest: 2, load: async () => (await import('./flux/deployer.ts')).fluxFiles },
};

/** Computes a bundle without touching the disk. `locate` gives errors the line of the recipe. */
export function buildBundle(
  recipe: Recipe,
  data: ComponentData,
  options: BundleOptions,
  locate?: Locate,
): Promise<Bundle> {
  return buildAs({ version: productVersion }, recipe, data, options, locate);
}

/** The same, as a given release would. With no revision, the deployer's latest. */
export async function buildAs(
  release: { version: string; revision?: number },
  recipe: Recipe,
  data: ComponentData,
  options: BundleOptions,
  locate?: Locate,
): Promise<Bundle> {
  const name = options.deployer?.trim().toLowerCase() || 'helm';
  const deployer = getEntry(deployers, name);
  if (!deployer) {
    throw invalid(`unknown deployer "${name}"`, { remedy: suggest(name, Object.keys(deployers)) });
  }
  const { version, revision = deployer.latest } = release;
  if (revision > deployer.latest)
    throw invalid(`this release has no revision ${revision} of ${name} bundles`);
  const tracked = trackSources(recipe, data);
  const plan = planBundle(recipe, tracked.data, options, locate);
  if (plan.git && name === 'helm') {
    plan.warnings.push('The --repo options have no effect: a Helm bundle is not read from Git.');
  }
  const sources = tracked.sources();
  const inputs = { recipe, options: { ...options, deployer: name }, sources, version, revision };
  return assembleBundle(plan, await deployer.load(), inputs);
}

export function assembleBundle(plan: Plan, deployer: Deployer, inputs?: BundleInputs): Bundle {
  const warnings = new Set(plan.warnings);
  const files = [
    ...deployer(plan, (message) => warnings.add(message), inputs?.revision ?? 1),
    textFile('recipe.yaml', toYaml(plan.recipe)),
  ];
  if (inputs) files.push(provenanceFile(files, inputs));
  const checksums = formatChecksums(files);
  return {
    files: sortedBy([...files, textFile(checksumsPath, checksums)], ({ path }) => path),
    components: plan.components.map((component) => component.name),
    values: new Map(plan.components.map((component) => [component.name, component.allValues])),
    warnings: [...warnings],
    digest: sha256(checksums),
  };
}
