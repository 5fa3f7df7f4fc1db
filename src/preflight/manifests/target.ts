/** Where the webhook is deployed, and what its objects share. */
export interface Target {
  name: string;
  namespace: string;
  image: string;
}

export function labelsOf({ name }: Target): Record<string, string> {
  return { 'app.kubernetes.io/name': 'aicr-preflight', 'app.kubernetes.io/instance': name };
}

export function metadataOf(target: Target, name = target.name): object {
  return { name, namespace: target.namespace, labels: labelsOf(target) };
}

export function secretNameOf({ name }: Target): string {
  return `${name}-tls`;
}
