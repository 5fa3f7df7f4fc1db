import type { GitLocation } from '../git.ts';
import { keepPatch } from '../gitops/folders.ts';
import { cloneUrl, inRepository } from '../gitops/repository.ts';
import type { Step } from '../gitops/steps.ts';
import { awaitAnnotation } from './health.ts';

export const keep = (): object =>
  keepPatch({ 'argocd.argoproj.io/sync-options': 'Prune=false,Delete=false' });

/** Where a chart's values come from. */
export interface ChartValues {
  /** Relative to the bundle's root. */
  file: string;
  /** YAML that beats the file. It is text because applying an object drops its nulls. */
  inline?: string;
}

const server = 'https://kubernetes.default.svc';

/** Argo CD adds these to a child whose chart has a delete hook, and the parent would remove them for ever. */
const hookFinalizers = {
  group: 'argoproj.io',
  kind: 'Application',
  jqPathExpressions: ['.metadata.finalizers[]? | select(test("^(pre|post)-delete-finalizer[.]argocd[.]"))'],
};

/** It has no finalizer, so deleting it by mistake leaves the cluster's software in place. */
export function parentApplication(name: string, git: GitLocation, reading: object, revision: number): object {
  return application(
    { name, namespace: 'argocd' },
    {
      source: { ...bundleSource(git), path: git.path, ...reading },
      ignoreDifferences: revision >= 2 ? [hookFinalizers] : undefined,
    },
    'argocd',
    // A cluster may well have its own Application called cert-manager.
    ['FailOnSharedResource=true'],
  );
}

export function childApplication(step: Step, wave: number, git: GitLocation, values: ChartValues): object {
  const metadata = {
    name: step.name,
    namespace: 'argocd',
    annotations: {
      'argocd.argoproj.io/sync-wave': String(wave),
      [awaitAnnotation]: step.awaited ? 'healthy' : 'applied',
    },
    finalizers: ['resources-finalizer.argocd.argoproj.io'],
  };
  return application(metadata, sourcesOf(step, git, values), step.component.namespace, [
    'CreateNamespace=true',
    // Large CRDs do not fit in the annotation that a client-side apply writes.
    'ServerSideApply=true',
    // Some CRDs are created by a hook or an operator, after the dry run. Before 3.1 Argo CD ignores this.
    'SkipDryRunOnMissingResource=true',
  ]);
}

function application(metadata: object, spec: object, namespace: string, syncOptions: string[]): object {
  return {
    apiVersion: 'argoproj.io/v1alpha1',
    kind: 'Application',
    metadata,
    spec: {
      project: 'default',
      ...spec,
      destination: { server, namespace },
      syncPolicy: {
        automated: { prune: true, selfHeal: true },
        syncOptions,
        retry: { limit: 10, backoff: { duration: '15s', factor: 2, maxDuration: '5m' } },
      },
    },
  };
}

function sourcesOf({ component, source }: Step, git: GitLocation, values: ChartValues): object {
  if (source.type === 'Folder') {
    return { source: { ...bundleSource(git), path: inRepository(git, source.path) } };
  }
  if (source.type === 'Kustomize') {
    const { repository, tag = 'HEAD', path = '.' } = source;
    return {
      source: { repoURL: cloneUrl(repository), targetRevision: tag, path, kustomize: { patches: [keep()] } },
    };
  }
  const chart = {
    // Argo CD knows a registry of charts by its lack of a scheme. With oci:// it expects one artifact.
    repoURL: source.repository.replace(/^oci:\/\//, ''),
    chart: source.chart,
    // As written: in a registry it is a tag, whose `v` counts.
    targetRevision: source.version ?? '*',
    helm: {
      releaseName: component.name,
      valueFiles: [`$values/${inRepository(git, values.file)}`],
      values: values.inline,
    },
  };
  return { sources: [chart, { ...bundleSource(git), ref: 'values' }] };
}

/** With no URL the API server refuses the Application, where a made-up one would be accepted and do nothing. */
function bundleSource({ url, revision }: GitLocation): object {
  return { repoURL: url, targetRevision: revision };
}
