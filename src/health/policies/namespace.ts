import * as v from 'valibot';
import { AicrError } from '../../core/errors.ts';
import { checkAnswer, sendForJson } from '../../kube/answers.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { unlessMissing } from '../../kube/errors.ts';
import { objectPath } from '../../kube/paths.ts';

/** A list in a namespace that does not exist is empty, not an error, so an empty one needs this as well. */
export type Presence = { state: 'exists' } | { state: 'missing' | 'unknown'; problem: string };

/** No namespace can have this name, so only the cluster's own bindings apply in it. */
const nowhere = '-';

export async function findNamespace(cluster: Cluster, name: string, signal?: AbortSignal): Promise<Presence> {
  const path = objectPath({ apiVersion: 'v1', resource: 'namespaces', name });
  try {
    return (await unlessMissing(cluster.send({ path, signal })))
      ? { state: 'exists' }
      : { state: 'missing', problem: `the namespace "${name}" does not exist` };
  } catch (error) {
    if (signal?.aborted || !(error instanceof AicrError)) throw error;
    if (await hasBindingIn(cluster, name, signal)) return { state: 'exists' };
    return { state: 'unknown', problem: `the namespace "${name}" may not exist (${error.problem})` };
  }
}

/** Every account may ask for its own rules. Those of a RoleBinding prove the namespace that holds it. */
async function hasBindingIn(cluster: Cluster, name: string, signal?: AbortSignal): Promise<boolean> {
  const path = '/apis/authorization.k8s.io/v1/selfsubjectrulesreviews';
  const schema = v.object({ status: v.object({ resourceRules: v.nullish(v.array(v.unknown()), []) }) });
  const countRules = async (namespace: string): Promise<number> => {
    const body = JSON.stringify({ spec: { namespace } });
    const answer = await sendForJson(cluster, { method: 'POST', path, body, repeatable: true, signal });
    return checkAnswer(schema, answer, path).status.resourceRules.length;
  };
  try {
    return (await countRules(name)) > (await countRules(nowhere));
  } catch (error) {
    if (signal?.aborted || !(error instanceof AicrError)) throw error;
    return false;
  }
}
