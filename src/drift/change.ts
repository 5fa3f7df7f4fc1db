import { compareText } from '../core/order.ts';

/** From least to most severe. */
export const severities = ['info', 'warning', 'serious'] as const;
export type Severity = (typeof severities)[number];

export interface Change {
  /** `unknown`: one side could not be collected, so nothing says whether it changed. */
  readonly kind: 'added' | 'removed' | 'modified' | 'unknown';
  readonly severity: Severity;
  /** Dotted, such as `GPU.smi.driver`. Ignore patterns match this. */
  readonly path: string;
  /** Left out for a side that has no value. */
  readonly baseline?: string;
  readonly target?: string;
  /** Sorted. Left out unless the change is to particular nodes. */
  readonly nodes?: readonly string[];
  /** One plain-text sentence for people, without the nodes. */
  readonly message: string;
}

interface DiffSummary {
  readonly added: number;
  readonly removed: number;
  readonly modified: number;
  readonly unknown: number;
  readonly total: number;
}

/** Where the two sides came from, as the user named them. */
export interface DiffSources {
  readonly baselineSource: string;
  readonly targetSource: string;
}

/** AICR's output, with more fields. */
export interface Diff extends DiffSources {
  readonly compared: 'snapshot' | 'recipe' | 'bundle';
  /** Sorted by path. */
  readonly changes: readonly Change[];
  readonly summary: DiffSummary;
  /** Worth knowing but no drift, such as a mixed pool. */
  readonly warnings: readonly string[];
  /** How many changes a filter left out, if any. */
  readonly ignored?: number;
}

export function makeDiff(
  compared: Diff['compared'],
  { baselineSource, targetSource }: DiffSources,
  changes: readonly Change[],
  warnings: readonly string[] = [],
): Diff {
  const count = (kind: Change['kind']): number => changes.filter((change) => change.kind === kind).length;
  return {
    compared,
    baselineSource,
    targetSource,
    changes: [...changes].sort((a, b) => compareText(a.path, b.path)),
    summary: {
      added: count('added'),
      removed: count('removed'),
      modified: count('modified'),
      unknown: count('unknown'),
      total: changes.length,
    },
    warnings,
  };
}

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return severities.indexOf(severity) >= severities.indexOf(threshold);
}

/** A source broke, as opposed to one that does not exist or was left out on request. */
export function isFailedCollection({ kind, severity }: Change): boolean {
  return kind === 'unknown' && severity === 'serious';
}

/** `incomplete`: nothing is known to have changed, but not everything could be compared. */
export function diffVerdict({ summary }: Diff): 'drift' | 'incomplete' | 'unchanged' {
  if (summary.total > summary.unknown) return 'drift';
  return summary.unknown ? 'incomplete' : 'unchanged';
}
