import type { GroupKind } from '../../../health/analyzer.ts';
import type { Collection } from '../../../kube/paths.ts';
import type { Right } from '../../../rbac/rights.ts';

export function groupOf(apiVersion: string): string {
  return apiVersion.slice(0, Math.max(0, apiVersion.indexOf('/')));
}

/** Rights are asked for before there is a cluster to ask, so this follows the usual rule. */
export function pluralOf({ kind }: Pick<GroupKind, 'kind'>): string {
  const word = kind.toLowerCase();
  if (word === 'endpoints') return word;
  return /(?:s|x|ch|sh)$/.test(word) ? `${word}es` : `${word.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

export function rightTo(
  verbs: string[],
  { apiVersion, resource, namespace }: Collection,
  resourceNames?: string[],
): Right {
  const apiGroups = [groupOf(apiVersion)];
  return {
    namespace,
    rule: { apiGroups, resources: [resource], ...(resourceNames && { resourceNames }), verbs },
  };
}

export function listRight(group: string, resources: string[], namespace?: string): Right {
  return { namespace, rule: { apiGroups: [group], resources, verbs: ['list'] } };
}
