import { AicrError } from '../../core/errors.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { discover, findKind, type ApiResource, type Discovery } from '../../kube/discovery.ts';
import { hasStatus } from '../../kube/errors.ts';
import { jsonPages, listPages } from '../../kube/list.ts';
import { isMap } from '../../documents/value.ts';
import type { GroupKind, KubeObject } from '../analyzer.ts';
import { kindName, toKubeObject } from '../object.ts';
import { judgeTrees, type Coverage, type Forest, type JudgeOptions } from './judge.ts';
import { createStore } from './store.ts';

export interface Scope {
  /** Every namespace if absent. */
  namespace?: string;
  labelSelector?: string;
  name?: string;
}

/** What a list gave before it ended or failed. */
interface Listed {
  objects: KubeObject[];
  err?: string;
}

/** One look at a cluster. Each list is made once, however many objects need it. */
export interface Reader {
  discovery: Discovery;
  /** A kind that the cluster lacks has no objects. */
  list(kind: GroupKind, scope: Scope): Promise<Listed>;
  /** Lists the kinds that the trees turn out to need, level by level, and judges them. */
  judge(roots: readonly KubeObject[], options: JudgeOptions): Promise<Forest>;
}

/** Beyond this, one list of the whole cluster replaces those of each namespace. */
const maxNamespaces = 20;

export async function openReader(cluster: Cluster, signal?: AbortSignal): Promise<Reader> {
  const discovery = await discover(cluster, { signal });
  const store = createStore();
  const lists = new Map<string, Promise<Listed>>();
  const whole = new Map<string, Listed>();
  const keyOf = (kind: GroupKind, namespace = ''): string => `${kindName(kind)}/${namespace}`;

  async function fetchInto(objects: KubeObject[], api: ApiResource, scope: Scope): Promise<void> {
    const { namespace, labelSelector, name } = scope;
    const fieldSelector = name && `metadata.name=${name.replace(/[\\,=]/g, '\\$&')}`;
    const pages = listPages(cluster, { ...api, namespace }, jsonPages, {
      labelSelector,
      fieldSelector,
      signal,
    });
    for await (const { items } of pages) {
      for (const item of items) {
        const object = toKubeObject(item, { type: api });
        if (!object) throw new AicrError('unavailable', `the cluster listed a ${api.kind} with no name`);
        // Often half of an object, and of no use to an analyzer.
        if (isMap(object.raw.metadata)) object.raw.metadata.managedFields = undefined;
        objects.push(store.add(object));
      }
    }
  }

  async function fetchList(kind: GroupKind, scope: Scope): Promise<Listed> {
    const objects: KubeObject[] = [];
    try {
      const api = findKind(discovery, { group: kind.group, kind: kind.kind });
      if (api) await fetchInto(objects, api, scope);
      return { objects };
    } catch (error) {
      signal?.throwIfAborted();
      const isBadSelector = scope.labelSelector !== undefined && hasStatus(error, 400);
      if (!(error instanceof AicrError) || isBadSelector) throw error;
      return { objects, err: error.problem };
    }
  }

  async function list(kind: GroupKind, given: Scope): Promise<Listed> {
    const isNamespaced = discovery.resources.some(
      (api) => api.namespaced && api.kind === kind.kind && api.group === kind.group,
    );
    const scope = isNamespaced ? given : { ...given, namespace: undefined };
    const key = JSON.stringify([keyOf(kind, scope.namespace), scope.labelSelector, scope.name]);
    const pending = lists.get(key) ?? fetchList(kind, scope);
    lists.set(key, pending);
    const listed = await pending;
    if (!scope.labelSelector && !scope.name) whole.set(keyOf(kind, scope.namespace), listed);
    return listed;
  }

  async function judge(roots: readonly KubeObject[], options: JudgeOptions): Promise<Forest> {
    for (;;) {
      const wanted = new Map<string, { kind: GroupKind; namespaces: Set<string | undefined> }>();
      const coverage: Coverage = (kind, namespace) => {
        const listed = whole.get(keyOf(kind, namespace)) ?? whole.get(keyOf(kind));
        if (listed) return { complete: !listed.err, err: listed.err };
        const want = wanted.get(kindName(kind)) ?? { kind, namespaces: new Set() };
        wanted.set(kindName(kind), want);
        want.namespaces.add(namespace);
        return { complete: false };
      };
      const forest = judgeTrees(roots, store, coverage, options);
      if (!wanted.size) return forest;
      await Promise.all(
        [...wanted.values()].flatMap(({ kind, namespaces }) => {
          const everywhere = namespaces.size > maxNamespaces || namespaces.has(undefined);
          return [...(everywhere ? [undefined] : namespaces)].map((namespace) => list(kind, { namespace }));
        }),
      );
    }
  }

  return { discovery, list, judge };
}
