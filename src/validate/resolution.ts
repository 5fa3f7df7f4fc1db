import type { Locate } from '../documents/parse.ts';
import type { Recipe } from '../recipe/recipe.ts';
import type { Resolution } from '../recipe/resolve.ts';
import type { Finding } from '../report/report.ts';
import { constraintFinding, requiredBy } from './readiness.ts';

const exclusionRule = {
  id: 'readiness/overlay-excluded',
  description: 'The cluster meets the constraints of every overlay that matches it.',
};

/**
 * Reports each constraint that kept an overlay out. Without this, a cluster that is too old
 * would be judged against the weaker recipe that remains, and pass.
 */
export function exclusionFindings(
  { recipe, exclusions }: Resolution,
  allowFallback: boolean,
  locate: Locate,
): Finding[] {
  const byConstraint = new Map<string, { overlays: string[]; finding: Finding }>();
  for (const { overlay, constraint, judgement } of exclusions) {
    const key = `${constraint.name} ${constraint.value}`;
    const index = (recipe.metadata.constraintWarnings ?? []).findIndex(
      (warning) => warning.overlay === overlay && warning.constraint === constraint.name,
    );
    const group = byConstraint.get(key) ?? {
      overlays: [],
      finding: constraintFinding(constraint, judgement, locate(['metadata', 'constraintWarnings', index])),
    };
    group.overlays.push(overlay);
    byConstraint.set(key, group);
  }
  return [...byConstraint.values()].map(({ overlays, finding }) => ({
    ...finding,
    rule: exclusionRule,
    message: `${finding.message} ${requiredBy(overlays)}`,
    ...fallbackVerdict(allowFallback, finding.remedy),
  }));
}

/** The same for a stored recipe. One that was just resolved has its exclusions among the `earlier` findings. */
export function recordedFallbacks(
  { metadata }: Recipe,
  { allowFallback = true, earlier = [] }: { allowFallback?: boolean; earlier?: readonly Finding[] },
  locate: Locate,
): Finding[] {
  if (earlier.some(({ rule }) => rule.id === exclusionRule.id)) return [];
  return (metadata.excludedOverlays ?? []).map(({ name }, index) => ({
    rule: { id: 'recipe/fallback', description: 'The recipe holds every overlay that matches its criteria.' },
    suite: 'recipe',
    name,
    message: `The recipe was made without overlay ${name}, so that overlay's constraints are not judged.`,
    at: locate(['metadata', 'excludedOverlays', index]),
    ...fallbackVerdict(
      allowFallback,
      'Make the recipe again once the cluster meets the constraints under metadata.constraintWarnings.',
    ),
  }));
}

function fallbackVerdict(isAllowed: boolean, remedy?: string): Pick<Finding, 'status' | 'remedy'> {
  return isAllowed
    ? { status: 'warning', remedy }
    : { status: 'failed', remedy: `${remedy ?? ''} Or accept a more generic recipe with --allow-fallback.` };
}

/** Warns of what could not be detected, and of criteria that changed nothing. */
export function coverageFindings(
  { uncovered }: Resolution,
  detectionWarnings: readonly string[],
  locate: Locate,
): Finding[] {
  const undetected = detectionWarnings.map((message): Finding => ({
    rule: {
      id: 'recipe/detection',
      description: 'The snapshot shows one known service, GPU and operating system.',
    },
    suite: 'recipe',
    name: 'criteria',
    status: 'warning',
    message,
    at: locate(['criteria']),
  }));
  const unused = uncovered.map(({ criterion, message }): Finding => ({
    rule: { id: 'recipe/uncovered-criterion', description: 'An overlay covers each criterion.' },
    suite: 'recipe',
    name: `criteria.${criterion}`,
    status: 'warning',
    message,
    at: locate(['criteria', criterion]),
  }));
  return [...undetected, ...unused];
}
