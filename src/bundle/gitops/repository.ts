import { invalid } from '../../core/errors.ts';
import type { GitLocation } from '../git.ts';
import type { Plan, PlannedComponent } from '../plan.ts';

export function locationOf({ git }: Plan): GitLocation {
  return git ?? { revision: 'main', path: '.' };
}

/** A path of the bundle, from the repository's root. */
export function inRepository({ path }: GitLocation, relative: string): string {
  return path === '.' ? relative : `${path}/${relative}`;
}

/** Kustomize takes `github.com/org/repo` for an https URL. Argo CD and Flux do not. */
export function cloneUrl(repository: string): string {
  return /:\/\/|@/.test(repository) ? repository : `https://${repository}`;
}

/** Kustomize also finds where the repository ends and a folder begins. Argo CD and Flux would clone all of it. */
export function refuseFolderInSource(components: PlannedComponent[]): void {
  const withFolder = /[^:]\/\/|\.git\/|(?:^|[/@])github\.com(?::\d+\/|[:/](?!\d+\/))[^/]+\/[^/]+\//;
  for (const { name, source } of components) {
    if (source?.type === 'Kustomize' && withFolder.test(source.repository)) {
      throw invalid(`the source of component ${name} names a folder, which Argo CD and Flux cannot clone`, {
        remedy: 'Give the repository alone as its source, and the folder as its path.',
      });
    }
  }
}
