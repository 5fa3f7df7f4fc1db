import { indexBy } from '../../core/index-by.ts';
import type { ObjectHealth } from '../analyzer.ts';
import { contributes, rootCauses } from '../causes.ts';
import { severityOf, wordFor } from '../verdict.ts';

export type Alike = [ObjectHealth, ...ObjectHealth[]];

/** Groups siblings of one kind and namespace that have the same result for the same causes, the worst first. */
export function foldAlike(trees: readonly ObjectHealth[]): Alike[] {
  const groups = indexBy(trees, (tree) => {
    const { kind, namespace, name } = tree.object;
    // These are few, and their names are what a reader looks for.
    const identity = kind === 'Component' ? name : '';
    const causes = rootCauses([tree]).map(({ key }) => key);
    // The first one's conditions are shown for all.
    const faults = tree.conditions
      .filter(({ health }) => contributes(health, tree.health))
      .map(({ type, status, reason }) => [type, status, reason]);
    return JSON.stringify([kind, namespace, identity, wordFor(tree.health), causes, faults]);
  });
  return [...groups.values()].sort(([a], [b]) => severityOf(b.health) - severityOf(a.health));
}
