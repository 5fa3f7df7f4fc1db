import * as v from 'valibot';
import { KubeError } from '../../../kube/errors.ts';
import { createObject } from '../../../kube/objects.ts';
import type { Check, CheckContext, CheckPlan, CheckResult } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { notInRecipe, placeOf } from './component-place.ts';
import { definitions, endpointSlices, isEstablished, readyEndpoints } from './served-by.ts';
import { failure } from './settle.ts';
import { listAs } from './reads.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

const configurations = {
  apiVersion: 'admissionregistration.k8s.io/v1',
  resource: 'validatingwebhookconfigurations',
};

/** Each `spec` meets the CRD's schema, so that only the operator's webhook can refuse it. */
const knownOperators = [
  {
    component: 'dynamo-platform',
    deployment: 'dynamo-platform-dynamo-operator-controller-manager',
    group: 'nvidia.com',
    kind: 'DynamoGraphDeployment',
    resource: 'dynamographdeployments',
    spec: { services: {} },
  },
  {
    component: 'kubeflow-trainer',
    deployment: 'kubeflow-trainer-controller-manager',
    group: 'trainer.kubeflow.org',
    kind: 'TrainJob',
    resource: 'trainjobs',
    spec: { runtimeRef: { name: 'aicr-no-such-runtime' } },
  },
];

type Operator = (typeof knownOperators)[number] & { namespace: string; apiVersion: string; crd: string };

function operatorsOf(plan: CheckPlan): Operator[] {
  return knownOperators.flatMap((known) => {
    const { component, group, resource } = known;
    const namespace = placeOf(plan, component);
    return namespace
      ? { ...known, namespace, apiVersion: `${group}/v1alpha1`, crd: `${resource}.${group}` }
      : [];
  });
}

export const robustController: Check = {
  timeoutMs: 300_000,
  // Nothing is stored, but RBAC knows no dry run: it takes the right to create.
  creates: 'an invalid custom resource, as a dry run',
  rights: (plan) =>
    operatorsOf(plan).flatMap(({ namespace, apiVersion, resource, crd }) => [
      ...workloadRights(namespace, ['Deployment']),
      rightTo(['get'], definitions, [crd]),
      rightTo(['list'], configurations),
      rightTo(['list'], { ...endpointSlices, namespace }),
      rightTo(['create'], { apiVersion, resource, namespace: plan.namespace }),
    ]),
  async run(context) {
    const results: CheckResult[] = [];
    for (const operator of operatorsOf(context)) results.push(await judgeOperator(context, operator));
    const worst =
      results.find(({ status }) => status === 'failed') ??
      results.find(({ status }) => status === 'warning') ??
      results[0];
    if (!worst) return notInRecipe('dynamo-platform or kubeflow-trainer');
    return { ...worst, message: results.map(({ message }) => message).join(' ') };
  },
};

async function judgeOperator(context: CheckContext, operator: Operator): Promise<CheckResult> {
  const { component, namespace, deployment, crd } = operator;
  const health = await judgeWorkloads(context, [{ kind: 'Deployment', namespace, name: deployment }]);
  if (health.status === 'failed') return health;
  if (!(await isEstablished(context, crd)))
    return failure(`The CRD ${crd} is not installed.`, `Install the CRDs of ${component}.`);
  const webhooks = await webhooksOf(context, operator);
  if (!webhooks.length)
    return failure(
      `No validating webhook in ${namespace} judges ${crd}.`,
      `Install ${component} with its webhooks enabled.`,
    );
  for (const { name, service } of webhooks) {
    if (await readyEndpoints(context, namespace, service)) continue;
    const remedy = `Check that its selector matches the pods of ${deployment}.`;
    return failure(`Service ${namespace}/${service} of webhook ${name} has no ready endpoint.`, remedy);
  }
  const result = await tryInvalid(
    context,
    operator,
    webhooks.map(({ name }) => name),
  );
  if (result.status === 'failed' || health.status === 'passed') return result;
  return { ...health, message: `${result.message} ${health.message}` };
}

/** Those that the operator serves: a policy engine's webhook may match the same resource. */
async function webhooksOf(
  context: CheckContext,
  operator: Operator,
): Promise<{ name: string; service: string }[]> {
  const words = v.nullish(v.array(v.string()), []);
  const webhook = v.object({
    name: v.string(),
    clientConfig: v.object({ service: v.nullish(v.object({ namespace: v.string(), name: v.string() })) }),
    rules: v.nullish(v.array(v.object({ apiGroups: words, resources: words })), []),
  });
  const found = await listAs(
    context,
    configurations,
    v.object({ webhooks: v.nullish(v.array(webhook), []) }),
  );
  return found
    .flatMap(({ webhooks }) => webhooks)
    .filter(({ rules }) =>
      rules.some(
        (rule) => rule.apiGroups.includes(operator.group) && rule.resources.includes(operator.resource),
      ),
    )
    .flatMap(({ name, clientConfig: { service } }) =>
      service?.namespace === operator.namespace ? { name, service: service.name } : [],
    );
}

async function tryInvalid(
  { cluster, namespace, signal, evidence }: CheckContext,
  { component, apiVersion, kind, resource, spec }: Operator,
  webhooks: string[],
): Promise<CheckResult> {
  const object = { apiVersion, kind, metadata: { name: 'aicr-invalid-probe' }, spec };
  try {
    await createObject(cluster, { apiVersion, resource, namespace }, object, { dryRun: true, signal });
  } catch (error) {
    if (!(error instanceof KubeError) || error.refusal === 'rbac' || error.status.code === 401) throw error;
    const { message } = error.status;
    evidence(`Dry run of an invalid ${kind}: ${message}`);
    const refuser = /admission webhook "([^"]+)" denied the request/.exec(message)?.[1];
    if (refuser !== undefined && webhooks.includes(refuser))
      return { status: 'passed', message: `Webhook ${refuser} of ${component} refused an invalid ${kind}.` };
    return failure(
      `An invalid ${kind} was stopped, but not by the webhook of ${component}: ${message.replace(/\.$/, '')}.`,
      `Check the webhook's certificate, that the API server may reach it, and that no other policy stops a ${kind} in ${namespace}.`,
    );
  }
  return failure(
    `An invalid ${kind} was accepted in a dry run.`,
    `Check the failurePolicy and the selectors of ${webhooks.join(', ')}, and the log of ${component}.`,
  );
}
