import * as v from 'valibot';
import { AicrError, invalid } from '../../core/errors.ts';
import { isMap } from '../../documents/value.ts';
import { checkAnswer, sendForJson } from '../../kube/answers.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { hasStatus } from '../../kube/errors.ts';
import { listAll } from '../../kube/list.ts';
import { objectPath } from '../../kube/paths.ts';
import { collectionOf, kindResolver } from './kinds.ts';
import type { Listing, Target } from './lookups.ts';
import { findNamespace, type Presence } from './namespace.ts';
import { indexObjects, asResource, objectKey, type Objects } from './objects.ts';
import type { Scope } from './policy.ts';

/** Where policies get their objects. */
export interface PolicySource {
  list: (scope: Scope) => Promise<Objects>;
  /** `null` for an object that is known not to exist. Throws where that cannot be told. */
  get: (target: Target) => Promise<unknown>;
  /** Absent for files, which say nothing of a namespace that they lack. */
  findNamespace?: (name: string) => Promise<Presence>;
}

export function clusterSource(
  cluster: Cluster,
  signal?: AbortSignal,
  resolveKind = kindResolver(cluster, signal),
): PolicySource {
  return {
    async list(scope) {
      const collection = collectionOf(await resolveKind(scope), scope);
      return indexObjects(await listAll(cluster, collection, { signal }), scope);
    },
    async get(target) {
      const api = await resolveKind(target);
      if (api.namespaced && !target.namespace) throw invalid(`a ${api.kind} needs a namespace`);
      const path = objectPath({
        ...api,
        name: target.name,
        namespace: api.namespaced ? target.namespace : undefined,
      });
      try {
        return asResource(await sendForJson(cluster, { path, signal }), target);
      } catch (error) {
        // A 404 that names no object is about the kind, as from a server that is still starting.
        if (hasStatus(error, 404) && error.status.message.endsWith('" not found')) return null;
        throw error;
      }
    },
    findNamespace: (name) => findNamespace(cluster, name, signal),
  };
}

/** Whether the namespace of a listing exists, where no object in it shows that. */
export async function presenceOf(
  { scope, objects }: Listing,
  source: PolicySource,
): Promise<Presence | undefined> {
  return scope.namespace && !objects.size ? source.findNamespace?.(scope.namespace) : undefined;
}

/** Objects from files, which say nothing of a kind that they lack. */
export function offlineSource(items: readonly unknown[]): PolicySource {
  const byKind = new Map<string, Objects>();
  const ofKind = (scope: Scope): Objects => {
    const { apiVersion, kind } = scope;
    const isOfKind = (item: unknown): boolean =>
      isMap(item) && item.apiVersion === apiVersion && item.kind === kind;
    const objects = byKind.get(`${apiVersion} ${kind}`) ?? indexObjects(items.filter(isOfKind), scope);
    byKind.set(`${apiVersion} ${kind}`, objects);
    return objects;
  };
  return {
    list(scope) {
      const prefix = scope.namespace ? `${scope.namespace}/` : '';
      return Promise.resolve(new Map([...ofKind(scope)].filter(([key]) => key.startsWith(prefix))));
    },
    get(target) {
      const objects = ofKind(target);
      if (objects.size)
        return Promise.resolve(objects.get(objectKey(target)) ?? objects.get(target.name) ?? null);
      return Promise.reject(
        new AicrError('not-found', `the files hold no ${target.apiVersion} ${target.kind}`),
      );
    },
  };
}

/** Kubernetes has no cluster id. Addresses change, and from a pod every cluster has much the same one. */
export const identityNamespace = 'kube-system';

export async function identifyCluster(cluster: Cluster, signal?: AbortSignal): Promise<string> {
  const path = objectPath({ apiVersion: 'v1', resource: 'namespaces', name: identityNamespace });
  const schema = v.object({ metadata: v.object({ uid: v.string() }) });
  return checkAnswer(schema, await sendForJson(cluster, { path, signal }), path).metadata.uid;
}
