import type { Position } from '../../core/errors.ts';
import { indexBy } from '../../core/index-by.ts';
import { sortedBy } from '../../core/order.ts';
import type { Catalog, Layer, Overlay } from '../catalog/catalog.ts';
import { asFlags } from '../coverage.ts';
import type { Exclusion } from '../exclude.ts';
import type { ChosenLayers } from '../layers.ts';
import { unmatchedFields } from '../match.ts';
import type { Criteria } from '../recipe.ts';

export interface LayerVerdict extends Position {
  kind: 'overlay' | 'mixin';
  name: string;
  /** `excluded`: its criteria match, but the snapshot fails a constraint. */
  status: 'applied' | 'excluded' | 'unmatched';
  reason: string;
  provenance?: string;
  /** For an unmatched overlay, the criteria that differ. */
  needs?: Partial<Criteria>;
}

/** The applied layers in the order of merging, then the excluded overlays, then the rest by name. */
export function explainLayers(query: Criteria, chosen: ChosenLayers, catalog: Catalog): LayerVerdict[] {
  const verdict = (
    layer: Layer,
    kind: LayerVerdict['kind'],
    status: LayerVerdict['status'],
    reason: string,
  ): LayerVerdict => ({
    kind,
    name: layer.name,
    status,
    reason,
    ...catalog.locate(
      layer.path,
      kind === 'overlay' && status !== 'excluded' ? ['spec', 'criteria'] : ['spec'],
    ),
    provenance: layer.provenance,
  });
  const matching = new Set(chosen.matches.map(({ name }) => name));
  const children = new Map(chosen.overlays.toReversed().map(({ name, parent }) => [parent, name]));
  const whyApplied = ({ name, parent, criteria = {} }: Overlay): string => {
    if (parent === undefined) return 'the root of every recipe';
    if (!matching.has(name)) return `the base of ${children.get(name) ?? ''}`;
    return asFlags(criteria) ? `matches ${asFlags(criteria)}` : 'matches any criteria';
  };
  const failures = indexBy(chosen.exclusions, ({ overlay }) => overlay);
  const applied = new Set(chosen.overlays.map(({ name }) => name));
  const others = [...catalog.overlays.values()].filter(
    ({ name }) => !applied.has(name) && !matching.has(name),
  );
  return [
    ...chosen.layers.map(({ kind, layer, overlay }) =>
      verdict(layer, kind, 'applied', kind === 'mixin' ? `listed by ${overlay.name}` : whyApplied(overlay)),
    ),
    ...chosen.matches.flatMap((overlay) => {
      const reasons = failures.get(overlay.name)?.map(whyExcluded);
      return reasons ? verdict(overlay, 'overlay', 'excluded', reasons.join(' ')) : [];
    }),
    ...sortedBy(others, ({ name }) => name).map((overlay) => {
      const { criteria } = overlay;
      if (!criteria)
        return verdict(
          overlay,
          'overlay',
          'unmatched',
          'has no criteria, and is the base of no applied overlay',
        );
      const needs = Object.fromEntries(
        unmatchedFields(query, criteria).map((name) => [name, criteria[name]]),
      );
      return { ...verdict(overlay, 'overlay', 'unmatched', `needs ${asFlags(needs)}`), needs };
    }),
  ];
}

function whyExcluded({ mixin, constraint, judgement }: Exclusion): string {
  return `${constraint.name}${mixin ? ` (mixin ${mixin})` : ''}: ${judgement.reason.replace(/\.?$/, '.')}`;
}
