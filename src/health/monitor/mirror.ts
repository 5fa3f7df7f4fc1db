import type { Logger } from '../../core/logger.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { watchCollection, type Watcher, type WatchOptions } from '../../kube/watch.ts';
import { collectionOf, type ResolveKind } from '../policies/kinds.ts';
import type { Listing } from '../policies/lookups.ts';
import { asResource, indexObjects, keyOfObject } from '../policies/objects.ts';
import { describeScope, type Policy, type Scope } from '../policies/policy.ts';
import type { Metrics } from './metrics.ts';

/** Our copy of the objects in one scope, and which of them are due to be judged. */
export interface Mirror extends Listing {
  policies: Policy[];
  due: Set<string>;
  isAllDue: boolean;
  toRetry: Set<string>;
  /** Why the copy cannot be trusted now. */
  problem?: string;
  /** Why an empty copy proves nothing. It is still judged, so that what is gone recovers. */
  namespaceProblem?: string;
}

export function createMirror({ scope, policies }: { scope: Scope; policies: Policy[] }): Mirror {
  const problem = `${describeScope(scope)}: not listed yet`;
  return {
    scope,
    policies,
    objects: new Map(),
    due: new Set(),
    isAllDue: false,
    toRetry: new Set(),
    problem,
    namespaceProblem: scope.namespace && `${describeScope(scope)}: not judged yet`,
  };
}

interface Mirroring extends WatchOptions {
  cluster: Cluster;
  resolveKind: ResolveKind;
  onChange: () => void;
  metrics: Metrics;
  log: Logger;
}

export function keepMirrored(mirror: Mirror, mirroring: Mirroring): Promise<void> {
  const { cluster, resolveKind, onChange, metrics, log } = mirroring;
  const { scope } = mirror;
  const watcher: Watcher = {
    collection: async () => collectionOf(await resolveKind(scope), scope),
    keep: (object) => object,
    listed(items) {
      if (mirror.problem) log.info(`watching ${describeScope(scope)}`, { objects: items.length });
      mirror.objects = indexObjects(items, scope);
      mirror.isAllDue = true;
      mirror.problem = undefined;
      onChange();
    },
    changed(object, isDeleted) {
      const key = keyOfObject(object);
      if (isDeleted) mirror.objects.delete(key);
      else mirror.objects.set(key, asResource(object, scope));
      mirror.due.add(key);
      onChange();
    },
    failed(error) {
      const problem = `${describeScope(scope)}: ${error.message}`;
      if (problem !== mirror.problem) log.warn(`cannot watch ${problem}`);
      mirror.problem = problem;
      metrics.watchFailed(scope.kind, error.kind);
    },
  };
  return watchCollection(cluster, watcher, mirroring);
}
