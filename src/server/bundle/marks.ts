import type { ValueMap } from '../../documents/value.ts';
import { pathSpellings, registryEntryOf, registryNameOf } from '../../recipe/aliases.ts';
import { rootName, type Catalog, type ComponentLayer } from '../../recipe/catalog/catalog.ts';
import { catalogPath } from '../../recipe/catalog/layout.ts';
import { completeComponent } from '../../recipe/components.ts';
import { withAncestors } from '../../recipe/match.ts';
import { withMixins } from '../../recipe/mixins.ts';
import { criterionNames, type Recipe } from '../../recipe/recipe.ts';
import type { ComponentData } from '../../recipe/registry.ts';
import { valuesFilesOf } from '../../recipe/values.ts';
import { refusalOf, type Allowlists, type Refusal } from '../allowlists.ts';

// A recipe's `criteria` are only the client's word. So the allowlists also go by the marks that
// overlays leave in a recipe, each a phrase such as "component aws-efa".

export type ForbiddenMarks = ReadonlyMap<string, Refusal>;

/** The marks of forbidden overlays that no allowed overlay leaves, so the server's own recipes have none. */
export function forbiddenMarksOf(catalog: Catalog, allowlists: Allowlists): ForbiddenMarks {
  const forbidden = new Map<string, Refusal>();
  const allowed = new Set<string>();
  // The least specific first, whose criteria best say why a mark is forbidden.
  const overlays = [...catalog.overlays.values()]
    .filter(({ name, criteria }) => criteria !== undefined || name === rootName)
    .sort((a, b) => Object.keys(a.criteria ?? {}).length - Object.keys(b.criteria ?? {}).length);
  for (const overlay of overlays) {
    const refusal = overlay.name === rootName ? undefined : refusalOf(overlay.criteria ?? {}, allowlists);
    const marks = withMixins(withAncestors([overlay], catalog), catalog).flatMap((applied) => [
      `overlay ${applied.overlay.name}`,
      ...applied.layer.componentRefs.flatMap((ref) => [
        ...componentMarks(ref, catalog),
        ...valuesFilesOf(completeComponent(ref), catalog).flatMap((path) => valueMarks(catalog.values(path))),
      ]),
    ]);
    for (const mark of marks) {
      if (!refusal) allowed.add(mark);
      else if (!forbidden.has(mark)) forbidden.set(mark, refusal);
    }
  }
  for (const mark of allowed) forbidden.delete(mark);
  return forbidden;
}

export function recipeMarks({ metadata, componentRefs }: Recipe, data: ComponentData): string[] {
  return [
    ...metadata.appliedOverlays.map((name) => `overlay ${name}`),
    ...componentRefs.flatMap((ref) => componentMarks(ref, data)),
  ];
}

/** Node tuning is chosen by values that are named after criteria, such as `accelerator: gb200`. */
export function valueMarks(values: ValueMap = {}): string[] {
  return criterionNames.flatMap((name) => {
    const value = values[name];
    return typeof value === 'string' ? `value ${name}=${value.trim().toLowerCase()}` : [];
  });
}

function componentMarks(ref: ComponentLayer, data: ComponentData): string[] {
  const { registry } = data;
  const whole = completeComponent(ref, registryEntryOf(ref.name, registry));
  const files = [valuesFilesOf(whole, data), ref.preManifestFiles ?? [], ref.manifestFiles ?? []].flat();
  return [
    `component ${registryNameOf(ref.name, registry)}`,
    // A component under another name still installs its chart.
    `chart ${(whole.chart ?? ref.name).replace(/^.*\//s, '')}`,
    ...files.map((path) => `file ${catalogPath(pathSpellings(path, registry).at(-1) ?? path)}`),
    ...valueMarks(ref.overrides),
  ];
}
