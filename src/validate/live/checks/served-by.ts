import * as v from 'valibot';
import type { CheckContext } from '../check.ts';
import { conditionList, getAs, listAs } from './reads.ts';

export const definitions = { apiVersion: 'apiextensions.k8s.io/v1', resource: 'customresourcedefinitions' };
export const endpointSlices = { apiVersion: 'discovery.k8s.io/v1', resource: 'endpointslices' };

export async function isEstablished(context: CheckContext, name: string): Promise<boolean> {
  const schema = v.object({ status: v.nullish(v.object({ conditions: conditionList }), {}) });
  const { conditions = [] } = (await getAs(context, { ...definitions, name }, schema))?.status ?? {};
  return conditions.some(({ type, status }) => type === 'Established' && status === 'True');
}

/** How many endpoints take the Service's traffic. */
export async function readyEndpoints(
  context: CheckContext,
  namespace: string,
  service: string,
): Promise<number> {
  // The API takes an unknown readiness for ready.
  const endpoint = v.object({ conditions: v.nullish(v.object({ ready: v.nullish(v.boolean(), true) }), {}) });
  const schema = v.object({ endpoints: v.nullish(v.array(endpoint), []) });
  const labelSelector = `kubernetes.io/service-name=${service}`;
  const slices = await listAs(context, { ...endpointSlices, namespace }, schema, { labelSelector });
  return slices.flatMap(({ endpoints }) => endpoints).filter(({ conditions }) => conditions.ready).length;
}
