import type { ChartValues } from '../values/schema.ts';
import { labelsOf, type Target } from './target.ts';

export type Selector = NonNullable<ChartValues['objectSelector']>;

const optInLabel = { 'nvsentinel.nvidia.com/preflight': 'enabled' };

export function servicePortOf(values: ChartValues): number {
  return values.service?.port ?? 443;
}

export function servedNamespaces({ namespace }: Target, values: ChartValues): Selector {
  const { matchLabels, matchExpressions = [] } = values.namespaceSelector ?? {};
  // Otherwise a webhook that is down would keep its own pods from being created.
  const notOwn = { key: 'kubernetes.io/metadata.name', operator: 'NotIn' as const, values: [namespace] };
  return {
    // Helm adds the given labels to the default one, and removes what is null.
    matchLabels: matchLabels === null ? null : { ...optInLabel, ...matchLabels },
    matchExpressions: [...matchExpressions, notOwn],
  };
}

export function registration(
  target: Target,
  values: ChartValues,
  annotations: Record<string, string>,
): object {
  const { name, namespace } = target;
  return {
    apiVersion: 'admissionregistration.k8s.io/v1',
    kind: 'MutatingWebhookConfiguration',
    metadata: { name: `${name}.${namespace}`, labels: labelsOf(target), annotations },
    webhooks: [
      {
        name: `${name}.${namespace}.svc`,
        admissionReviewVersions: ['v1'],
        clientConfig: { service: { name, namespace, path: '/mutate', port: servicePortOf(values) } },
        rules: [
          {
            apiGroups: [''],
            apiVersions: ['v1'],
            operations: ['CREATE'],
            resources: ['pods'],
            scope: 'Namespaced',
          },
        ],
        namespaceSelector: selectorOf(servedNamespaces(target, values)),
        objectSelector: selectorOf(values.objectSelector ?? {}),
        failurePolicy: values.webhook?.failurePolicy ?? 'Fail',
        timeoutSeconds: values.webhook?.timeoutSeconds ?? 10,
        sideEffects: 'NoneOnDryRun',
        // A later webhook may add the GPUs, or name the gang.
        reinvocationPolicy: 'IfNeeded',
      },
    ],
  };
}

function selectorOf({ matchLabels, matchExpressions = [] }: Selector): object | undefined {
  const labels = Object.entries(matchLabels ?? {}).filter(([, value]) => value !== null);
  if (!labels.length && !matchExpressions.length) return undefined;
  return {
    matchLabels: labels.length ? Object.fromEntries(labels) : undefined,
    matchExpressions: matchExpressions.length ? matchExpressions : undefined,
  };
}
