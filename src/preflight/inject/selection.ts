import { isDeepStrictEqual } from 'node:util';
import { invalid } from '../../core/errors.ts';
import { suggest } from '../../core/nearest.ts';
import type { CheckTemplate, Template } from '../values/config.ts';
import type { PodSpec } from './pod.ts';

export const checksAnnotation = 'nvsentinel.nvidia.com/preflight-checks';

/** The checks that the annotation names, in its order, or without one those that are on by default. */
export function selectChecks(
  annotation: string | undefined,
  checks: readonly CheckTemplate[],
): CheckTemplate[] {
  if (annotation === undefined) return checks.filter(({ defaultEnabled }) => defaultEnabled);
  const known = checks.map(({ container }) => container.name);
  const names = annotation
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  return names.map((name, index) => {
    const check = checks[known.indexOf(name)];
    const naming = `the annotation ${checksAnnotation} names`;
    if (!check)
      throw invalid(`${naming} the unknown check ${JSON.stringify(name.slice(0, 80))}`, {
        remedy: suggest(name, known),
      });
    if (names.indexOf(name) < index) throw invalid(`${naming} "${name}" twice`, { remedy: 'Name it once.' });
    return check;
  });
}

/** Whether an earlier admission put the check in the pod. Throws if the pod uses its name for something else. */
export function isInjected(check: Template, spec: PodSpec, warnings: string[]): boolean {
  const namesake = spec.initContainers.find(({ name }) => name === check.name);
  if (!namesake && !spec.containers.some(({ name }) => name === check.name)) return false;
  const has = (variable: string): boolean => namesake?.env.some(({ name }) => name === variable) ?? false;
  if (!namesake || namesake.restartPolicy === 'Always' || !has('NODE_NAME') || !has('PROCESSING_STRATEGY')) {
    throw invalid(`the pod's own container "${check.name}" has the name of a preflight check`, {
      remedy: `Rename it, or choose other checks with the annotation ${checksAnnotation}.`,
    });
  }
  // Not refused: another webhook may have moved the image to a mirror, or the pod is a copy of an older one.
  const { image, command = [], args = [] } = check;
  if (!isDeepStrictEqual([namesake.image, namesake.command, namesake.args], [image, command, args]))
    warnings.push(`"${check.name}" is already in the pod with another image or command, and stays as it is`);
  return true;
}
