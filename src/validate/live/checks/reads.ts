import * as v from 'valibot';
import { AicrError } from '../../../core/errors.ts';
import type { KubeObject } from '../../../health/analyzer.ts';
import { toKubeObject } from '../../../health/object.ts';
import { checkAnswer } from '../../../kube/answers.ts';
import type { Cluster } from '../../../kube/cluster.ts';
import { listAll, type ListOptions } from '../../../kube/list.ts';
import { getObject } from '../../../kube/objects.ts';
import type { Collection, ObjectRef } from '../../../kube/paths.ts';
import type { CheckContext } from '../check.ts';
import { pluralOf } from './api-rights.ts';

type Reading = Pick<CheckContext, 'cluster' | 'signal'>;

export const named = v.object({ name: v.string(), labels: v.nullish(v.record(v.string(), v.string()), {}) });

export const conditionList = v.nullish(
  v.array(
    v.object({
      type: v.string(),
      status: v.string(),
      reason: v.optional(v.string()),
      message: v.optional(v.string()),
      observedGeneration: v.optional(v.number()),
    }),
  ),
  [],
);

type StatusCondition = v.InferOutput<typeof conditionList>[number];

export function describeCondition({ type, status, reason, message }: StatusCondition): string {
  return [`${type} is ${status}`, reason, message].filter(Boolean).join(': ');
}

/** Throws a 404 for a kind that the cluster lacks. */
export async function listAs<S extends v.GenericSchema>(
  { cluster, signal }: Reading,
  collection: Collection,
  schema: S,
  options: ListOptions = {},
): Promise<v.InferOutput<S>[]> {
  const items = await listAll(cluster, collection, { ...options, signal });
  return checkAnswer(v.array(schema), items, collection.resource);
}

export async function getAs<S extends v.GenericSchema>(
  { cluster, signal }: Reading,
  ref: ObjectRef,
  schema: S,
): Promise<v.InferOutput<S> | undefined> {
  const object = await getObject(cluster, ref, { signal });
  return object === undefined ? undefined : checkAnswer(schema, object, ref.resource);
}

export async function listObjects(
  cluster: Cluster,
  type: { apiVersion: string; kind: string; namespace?: string; resource?: string },
  options: ListOptions,
): Promise<KubeObject[]> {
  const items = await listAll(cluster, { ...type, resource: type.resource ?? pluralOf(type) }, options);
  return items.map((item) => {
    const object = toKubeObject(item, { type });
    if (!object) throw new AicrError('unavailable', `the cluster listed a ${type.kind} with no name`);
    return object;
  });
}

export function byName(name: string): string {
  return `metadata.name=${name.replace(/[\\,=]/g, '\\$&')}`;
}
