/** A service mesh's sidecar would keep a pod from ever ending. */
export function withoutSidecars(
  labels: Record<string, string> = {},
  annotations: Record<string, string> = {},
): object {
  return {
    labels: { ...labels, 'sidecar.istio.io/inject': 'false' },
    annotations: { ...annotations, 'linkerd.io/inject': 'disabled' },
  };
}

/** The cluster's deadline is for when we are gone. Ours comes first, while the pod can still say why. */
export function deadlineSeconds(timeoutMs: number): number {
  return Math.ceil(timeoutMs / 1000) + 30;
}
