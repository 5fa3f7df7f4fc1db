import type { Position } from '../../core/errors.ts';
import type { ValueMap } from '../../documents/value.ts';
import { valueAt } from '../../documents/value.ts';
import type { Recipe } from '../../recipe/recipe.ts';
import type { ComponentData } from '../../recipe/registry.ts';
import { componentValues, valuesFilesOf } from '../../recipe/values.ts';

/** The final values of the components to install, by name. `undefined`: they could not be read. */
export type FinalValues = ReadonlyMap<string, ValueMap | undefined>;

export const charts = { operator: 'gpu-operator', dra: 'nvidia-dra-driver-gpu' };

export interface Component {
  name: string;
  values: ValueMap;
  at: Position;
}

/** The values that a bundle with no flags would give the charts that there is advice on. */
export function recipeValues({ componentRefs }: Recipe, data: ComponentData): FinalValues {
  const advised = Object.values(charts);
  return new Map(
    componentRefs
      .filter((ref) => advised.some((chart) => isChart(ref, chart)))
      .filter(({ overrides = {} }) => !/^(?:0|f|false)$/i.test(textAt(overrides, 'enabled') ?? ''))
      .map((ref) => {
        const isReadable = valuesFilesOf(ref, data).every((path) => data.values(path));
        return [ref.name, isReadable ? componentValues(ref, data) : undefined];
      }),
  );
}

export function isChart({ name, chart }: { name: string; chart?: string }, wanted: string): boolean {
  return name === wanted || chart?.split('/').at(-1) === wanted;
}

export function textAt(values: ValueMap, path: string): string | undefined {
  const value = valueAt(values, path.split('.'));
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

/** The operator installs its driver and its toolkit unless it is told not to. */
export function installs({ values }: Component, part: 'driver' | 'toolkit'): boolean {
  return textAt(values, `${part}.enabled`) !== 'false';
}

/** Names both ways to change a value, as only a bundle takes `--set`. */
export function howToSet({ name }: Component, path: string, value: string): string {
  return `${path} to ${value} in the overrides of ${name}, or bundle with --set ${name}:${path}=${value}`;
}
