import type { UnknownField } from '../documents/shape.ts';
import { formatPath } from '../documents/value.ts';
import type { Finding } from '../report/report.ts';

/** Warns of fields that were ignored, as one may have been meant as a gate. */
export function ignoredFields(fields: readonly UnknownField[]): Finding[] {
  return fields.map(({ path, at }) => ({
    rule: { id: 'recipe/unknown-field', description: 'Every field is one that this release reads.' },
    suite: 'recipe',
    name: formatPath(path),
    status: 'warning',
    message: `The field "${formatPath(path)}" is ignored.`,
    at,
    remedy: 'Check its name and indentation, or remove it.',
  }));
}
