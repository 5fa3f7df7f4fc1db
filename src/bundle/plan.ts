import type { Locate } from '../documents/parse.ts';
import { withSortedKeys, isMap, type ValueMap } from '../documents/value.ts';
import { registryEntryOf } from '../recipe/aliases.ts';
import type { Recipe } from '../recipe/recipe.ts';
import type { ComponentData } from '../recipe/registry.ts';
import { componentValues } from '../recipe/values.ts';
import { applySettings } from './apply-settings.ts';
import { parseDynamic, splitDynamic } from './dynamic.ts';
import { parseGitLocation, type GitLocation } from './git.ts';
import { renderManifests, type Manifests } from './manifests.ts';
import type { BundleOptions, Warn } from './options.ts';
import { componentFinder, isSwitch } from './references.ts';
import { applyScheduling, parseScheduling, reportUnusedFlags, schedulingPaths } from './scheduling.ts';
import { selectComponents, type Selected } from './selection.ts';
import { parseSettings, type Setting } from './settings.ts';
import { targetOf, type Target } from './target.ts';
import { runValidations } from './validations.ts';

/** What to deploy, whatever deploys it. Names, namespaces and sources have been checked. */
export interface Plan {
  /** Without the components that were dropped. */
  recipe: Recipe;
  /** In deployment order. */
  components: PlannedComponent[];
  /** Absent unless `--repo`, `--repo-revision` or `--repo-path` was given. */
  git?: GitLocation;
  warnings: string[];
}

export interface PlannedComponent extends Target, Manifests {
  dependencies: string[];
  /** Its first `--set` alias, or else its name. */
  overrideKey: string;
  /** Final, with sorted keys, less the dynamic ones. */
  values: ValueMap;
  /** What `--dynamic` took out of `values`. */
  dynamicValues: ValueMap;
  /** Both together. */
  allValues: ValueMap;
}

export function hasDynamicValues({ dynamicValues }: PlannedComponent): boolean {
  return Object.keys(dynamicValues).length > 0;
}

export function planBundle(
  given: Recipe,
  data: ComponentData,
  options: BundleOptions,
  locate?: Locate,
): Plan {
  const warnings = new Set<string>();
  const warn: Warn = (message) => warnings.add(message);
  const find = componentFinder(given.componentRefs, data.registry);
  const settings = parseSettings(options, find);
  const only = (options.bundler ?? []).map((name) => find(name, '--bundler'));
  const dynamic = parseDynamic(options.dynamic ?? [], find);
  const git = parseGitLocation(options);
  const scheduling = parseScheduling(options);
  const { recipe, selected } = selectComponents(given, { settings, dynamic, only }, warn, locate);

  const components = selected.map(({ ref, locateField }): PlannedComponent => {
    const entry = registryEntryOf(ref.name, data.registry);
    const target = targetOf(ref, entry, warn, locateField);
    const own = settings.filter(({ component }) => component === ref.name);
    if (target.source?.type === 'Kustomize' && !own.every(isSwitch)) {
      warn(`${ref.name} is a Kustomize component: --set reaches its manifests, not its kustomization.`);
    }
    let values = valuesWithSettings({ ref, locateField }, data, own, warn);
    if (entry) {
      values = applyScheduling(values, entry, scheduling, own, warn);
      runValidations(entry, recipe.criteria, scheduling, warn);
    }
    const sorted = withSortedKeys(values);
    values = isMap(sorted) ? sorted : values;
    const render = (from: ValueMap): Manifests => renderManifests(ref, target, from, data, locateField);
    return {
      ...target,
      ...render(values),
      dependencies: ref.dependencyRefs ?? [],
      overrideKey: entry?.valueOverrideKeys?.[0] ?? ref.name,
      ...splitDynamic(
        values,
        dynamic.filter(({ component }) => component === ref.name),
        target,
        render,
        warn,
      ),
      allValues: values,
    };
  });

  const entries = components.flatMap(({ name }) => registryEntryOf(name, data.registry) ?? []);
  reportUnusedFlags(entries, scheduling, warn);
  return { recipe, components, git, warnings: [...warnings] };
}

function valuesWithSettings(
  { ref, locateField }: Selected,
  data: ComponentData,
  settings: Setting[],
  warn: Warn,
): ValueMap {
  // `enabled` in the overrides is our switch, not a value of the chart.
  const overrides = { ...ref.overrides };
  const isSwitchedOn = 'enabled' in overrides || settings.some(isSwitch);
  delete overrides.enabled;
  const values = componentValues({ ...ref, overrides }, data, () => locateField('valuesFile'));
  if (isSwitchedOn && values.enabled === false) values.enabled = true;

  const known = schedulingPaths(registryEntryOf(ref.name, data.registry));
  return applySettings(
    values,
    settings.filter((setting) => !isSwitch(setting)),
    known,
    warn,
  );
}
