import { invalid } from '../../core/errors.ts';
import type { Manifest } from '../manifests.ts';
import type { ManifestObject, RemoteManifest } from '../objects.ts';
import type { Warn } from '../options.ts';
import type { PlannedComponent } from '../plan.ts';
import type { Chart, Kustomization } from '../target.ts';

export interface Folder {
  type: 'Folder';
  /** Relative to the bundle's root. */
  path: string;
  manifests: Manifest[];
  remoteManifests: RemoteManifest[];
}

/**
 * What one Argo CD Application or Flux Kustomization applies. Neither tool can put manifests ahead of a
 * chart's hooks within one such object, so a component has up to four.
 */
export interface Step {
  /** Stays the same when other steps come and go: a renamed step would delete its objects. */
  name: string;
  component: PlannedComponent;
  source: Chart | Kustomization | Folder;
  /** Whether the next step waits until this one is healthy, or only until it is applied. */
  awaited: boolean;
}

/** In deployment order. `reserved` holds the names that the deployer uses itself. */
export function stepsOf(components: PlannedComponent[], reserved: string[], warn: Warn): Step[] {
  const applied: Applied = { files: new Set(), owners: new Map() };
  const steps = components.flatMap((component) =>
    componentSteps(component, withoutRepeats(component, applied, warn)),
  );
  const taken = new Set(reserved);
  for (const { name, component } of steps) {
    if (taken.has(name) || reserved.includes(component.name)) {
      throw invalid(`the name of component ${component.name} clashes with another part of the bundle`, {
        remedy: `Rename it. A name cannot be another's plus -pre, -post or -remote, nor one of ${reserved.join(', ')}.`,
      });
    }
    taken.add(name);
  }
  for (const { name, remoteManifests } of components) {
    if (remoteManifests.some(({ sha256 }) => sha256)) {
      warn(
        `${name} pins a remote manifest by SHA-256, which neither Argo CD nor Flux can check. They apply whatever its URL serves.`,
      );
    }
  }
  return steps;
}

function componentSteps(component: PlannedComponent, manifests: Manifest[]): Step[] {
  const { name, source, remoteManifests } = component;
  // Manifests are never awaited: a claim, say, is not bound until the chart's pod starts.
  const folder = (stepName: string, part: string, contents: Partial<Folder>): Step[] => {
    const path = `${name}/manifests/${part}`;
    const source: Folder = { type: 'Folder', path, manifests: [], remoteManifests: [], ...contents };
    const isEmpty = !source.manifests.length && !source.remoteManifests.length;
    return isEmpty ? [] : [{ name: stepName, component, source, awaited: false }];
  };
  return [
    ...folder(`${name}-remote`, 'remote', { remoteManifests }),
    ...folder(`${name}-pre`, 'pre', { manifests: manifests.filter(({ stage }) => stage === 'before') }),
    // KAI's custom resources settle later, and waiting for them times out.
    ...(source ? [{ name, component, source, awaited: name !== 'kai-scheduler' }] : []),
    ...folder(source ? `${name}-post` : name, 'post', {
      manifests: manifests.filter(({ stage }) => stage === 'after'),
    }),
  ];
}

interface Applied {
  files: Set<string>;
  /** The component that applies each object. */
  owners: Map<string, string>;
}

/** Two owners would take an object from each other for ever, so a repeated file stays with the first. */
function withoutRepeats({ name, manifests }: PlannedComponent, applied: Applied, warn: Warn): Manifest[] {
  return manifests.filter(({ content, namespace, objects }) => {
    const file = `${namespace}\n${content}`;
    if (applied.files.has(file)) return false;
    applied.files.add(file);
    for (const object of objects) {
      const key = identity(object, namespace);
      const owner = applied.owners.get(key);
      const label = `${object.kind} ${object.name}`;
      if (owner === name) {
        throw invalid(`component ${name} defines ${label} twice`, { remedy: 'Merge the two definitions.' });
      }
      if (owner) warn(`${owner} and ${name} both define ${label}, and will keep overwriting each other.`);
      applied.owners.set(key, name);
    }
    return true;
  });
}

function identity({ group, kind, name }: ManifestObject, namespace: string): string {
  return [group, kind, name, kind === 'Namespace' ? '' : namespace].join('/');
}
