import * as v from 'valibot';
import type { ObjectRef } from '../../../kube/paths.ts';
import { counted } from '../../../report/phrases.ts';
import type { Check, CheckContext, CheckPlan } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { notInRecipe, placeOf } from './component-place.ts';
import { definitions, endpointSlices, isEstablished, readyEndpoints } from './served-by.ts';
import { failure } from './settle.ts';
import { conditionList, describeCondition, getAs } from './reads.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

const apiVersion = 'gateway.networking.k8s.io/v1';
const classes = { apiVersion, resource: 'gatewayclasses' };
const gateways = { apiVersion, resource: 'gateways' };
/** Of the Gateway, and of the Service that its controller makes for it. */
const name = 'inference-gateway';

/** One of each row must be installed. */
const neededDefinitions = [
  ['gateways.gateway.networking.k8s.io'],
  ['httproutes.gateway.networking.k8s.io'],
  ['inferencepools.inference.networking.k8s.io', 'inferencepools.inference.networking.x-k8s.io'],
];

/** The component gives its name to its Deployment and its GatewayClass. */
function controllerOf(plan: CheckPlan): { controller: string; namespace: string } | undefined {
  return ['kgateway', 'agentgateway'].flatMap((controller) => {
    const namespace = placeOf(plan, controller);
    return namespace ? { controller, namespace } : [];
  })[0];
}

export const inferenceGateway: Check = {
  timeoutMs: 300_000,
  rights(plan) {
    const found = controllerOf(plan);
    if (!found) return [];
    const { controller, namespace } = found;
    return [
      ...workloadRights(namespace, ['Deployment']),
      rightTo(['get'], definitions, neededDefinitions.flat()),
      rightTo(['get'], classes, [controller]),
      rightTo(['get'], { ...gateways, namespace }, [name]),
      rightTo(['list'], { ...endpointSlices, namespace }),
    ];
  },
  async run(context) {
    const found = controllerOf(context);
    if (!found) return notInRecipe('kgateway or agentgateway');
    const { controller, namespace } = found;
    // Statuses outlive the controller that wrote them.
    const health = await judgeWorkloads(context, [{ kind: 'Deployment', namespace, name: controller }]);
    if (health.status === 'failed') return health;

    for (const names of neededDefinitions) {
      const established = await Promise.all(names.map((each) => isEstablished(context, each)));
      if (!established.includes(true))
        return failure(
          `The CRD ${names.join(' or ')} is not installed.`,
          `Install ${controller}-crds with its manifests.`,
        );
    }
    const endpoints = await readyEndpoints(context, namespace, name);
    const faults = [
      ...(await faultsOf(context, 'GatewayClass', { ...classes, name: controller }, 'Accepted')),
      ...(await faultsOf(context, 'Gateway', { ...gateways, namespace, name }, 'Programmed')),
      ...(endpoints ? [] : [`Service ${name} has no ready endpoint`]),
    ];
    if (faults.length) {
      const remedy = `See "kubectl describe gateway ${name} --namespace ${namespace}", its proxy pods and the log of ${controller}.`;
      return failure(`${faults.join('; ')}.`, remedy);
    }
    const message = `Gateway ${namespace}/${name} is programmed, with ${counted(endpoints, 'ready endpoint')}.`;
    return health.status === 'passed'
      ? { ...health, message }
      : { ...health, message: `${message} ${health.message}` };
  },
};

async function faultsOf(
  context: CheckContext,
  kind: string,
  ref: ObjectRef,
  type: string,
): Promise<string[]> {
  const listeners = v.nullish(v.array(v.object({ name: v.string(), conditions: conditionList })), []);
  const schema = v.object({
    metadata: v.object({ generation: v.number() }),
    status: v.nullish(v.object({ conditions: conditionList, listeners }), {}),
  });
  const object = await getAs(context, ref, schema);
  const title = `${kind} ${ref.name}`;
  if (!object) return [`${title} does not exist`];
  const { metadata, status } = object;
  const parts = [
    { part: title, conditions: status.conditions },
    ...status.listeners.map(({ name, conditions }) => ({ part: `Listener ${name} of ${title}`, conditions })),
  ];
  return parts.flatMap(({ part, conditions }) => {
    const condition = conditions.find((each) => each.type === type);
    if (!condition) return `${part} is not reported as ${type}`;
    const said = `${part}: ${describeCondition(condition)}`;
    context.evidence(said);
    if (condition.status !== 'True') return said;
    const isStale = (condition.observedGeneration ?? metadata.generation) < metadata.generation;
    return isStale ? `${part} has changed since it was ${type}` : [];
  });
}
