import type { Locate } from '../../documents/parse.ts';
import { isMap, withoutUnset, withSortedKeys, type Value, type ValueMap } from '../../documents/value.ts';
import { withoutBlanks } from '../components.ts';
import { completeCriteria } from '../criteria.ts';
import type { ComponentRef, Recipe } from '../recipe.ts';
import type { ComponentData } from '../registry.ts';
import { componentValues } from '../values.ts';

export interface HydrateOptions {
  /** AICR writes an empty list of `metadata` as `null` in JSON, the default, and as `[]` in YAML. */
  format?: 'json' | 'yaml';
  /** Gives errors the line of the recipe. */
  locate?: Locate;
}

/** The tree that selectors walk: the recipe with each component's values merged in. Keys are sorted; nothing is shared. */
export function hydrateRecipe(
  recipe: Recipe,
  data: ComponentData,
  { format, locate }: HydrateOptions = {},
): ValueMap {
  const { version = '', appliedOverlays, excludedOverlays = [], constraintWarnings = [] } = recipe.metadata;
  const listOf = (items: Value[]): Value => (items.length > 0 || format === 'yaml' ? items : null);
  const components = recipe.componentRefs.map((component, index): [string, Value] => {
    const values = componentValues(component, data, () => locate?.(['componentRefs', index, 'valuesFile']));
    return [component.name, hydrateComponent(component, values)];
  });
  const tree = withSortedKeys({
    kind: recipe.kind,
    apiVersion: recipe.apiVersion,
    metadata: {
      version,
      appliedOverlays: listOf(appliedOverlays),
      excludedOverlays: listOf(excludedOverlays.map((entry) => ({ ...entry }))),
      constraintWarnings: listOf(constraintWarnings.map((entry) => withoutUnset({ ...entry }))),
    },
    criteria: { nodes: 0, ...completeCriteria(recipe.criteria ?? {}) },
    ...withoutBlanks({ constraints: recipe.constraints.map((entry) => withoutUnset({ ...entry })) }),
    components: Object.fromEntries(components),
    deploymentOrder: recipe.deploymentOrder,
  });
  return isMap(tree) ? tree : {};
}

function hydrateComponent(component: ComponentRef, values: ValueMap): ValueMap {
  const { name, type, source, namespace, chart, version, tag, path, dependencyRefs } = component;
  return {
    name,
    type,
    source,
    ...withoutBlanks({ namespace, chart, version, tag, path, dependencyRefs, values }),
  };
}
