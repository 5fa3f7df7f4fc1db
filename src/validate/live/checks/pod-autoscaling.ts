import * as v from 'valibot';
import { mergeObject } from '../../../kube/objects.ts';
import { collectionPath } from '../../../kube/paths.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import { listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext, CheckPlan, CheckResult } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { notInRecipe, placeOf } from './component-place.ts';
import { exporterNamespace } from './exporters.ts';
import { adapterRemedy, customMetrics, externalMetrics, readMetric } from './metrics-api.ts';
import { deployments, idleDeployment, replicaCounts } from './scaling-probe.ts';
import { failure, settle } from './settle.ts';
import { conditionList, describeCondition, getAs } from './reads.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

const scalers = { apiVersion: 'autoscaling/v2', resource: 'horizontalpodautoscalers' };
const podMetrics = ['gpu_utilization', 'gpu_memory_used', 'gpu_power_usage'];
/** Even an idle GPU draws tens of watts, so the target alone decides which way the probe scales. */
const power = 'dcgm_gpu_power_usage';
const targets = { up: '1', down: '999999' };

function metricNamespaces(plan: CheckPlan): string[] {
  return ['gpu-operator', 'dynamo-platform'].flatMap((name) => placeOf(plan, name) ?? []);
}

export const podAutoscaling: Check = {
  timeoutMs: 600_000,
  creates: 'a Deployment of up to two idle pods, and its autoscaler',
  rights(plan) {
    if (!plan.component('prometheus-adapter') || !plan.component('gpu-operator')) return [];
    const { namespace } = plan;
    return [
      ...metricNamespaces(plan).flatMap((namespace) =>
        podMetrics.map((metric) =>
          rightTo(['get'], { apiVersion: customMetrics, resource: `pods/${metric}`, namespace }),
        ),
      ),
      rightTo(['list'], { apiVersion: externalMetrics, resource: power, namespace }),
      rightTo(['create', 'delete', 'get', 'list'], { ...deployments, namespace }),
      rightTo(['create', 'delete', 'get', 'list', 'patch'], { ...scalers, namespace }),
      ...workloadRights(namespace, ['Deployment']),
    ];
  },
  async run(context) {
    if (!context.component('prometheus-adapter')) return notInRecipe('prometheus-adapter');
    if (!exporterNamespace(context)) return notInRecipe('DCGM exporter');
    const fault =
      (await settle(context, 0.2, () => podMetricFault(context))) ??
      (await settle(context, 0.1, () => powerFault(context))) ??
      (await context.withRun([scalers, deployments], (run) => probe(context, run)));
    return (
      fault ?? {
        status: 'passed',
        message: `An autoscaler on ${power} scaled a Deployment up and down again.`,
      }
    );
  },
};

async function podMetricFault(context: CheckContext): Promise<CheckResult | undefined> {
  const namespaces = metricNamespaces(context);
  const faults = new Set<string>();
  for (const namespace of namespaces) {
    const pods = collectionPath({ apiVersion: customMetrics, resource: 'pods', namespace });
    for (const metric of podMetrics) {
      const { answer, fault } = await readMetric(context, `${pods}/*/${metric}`);
      if (fault === undefined) {
        context.evidence(`${metric} of the pods in ${namespace}: ${listSome(answer, 8)}`);
        return undefined;
      }
      faults.add(fault);
    }
  }
  const message = `The custom metrics API has no GPU metric for a pod in ${namespaces.join(' or ')}: ${listSome([...faults], 2)}.`;
  return failure(message, adapterRemedy);
}

async function powerFault(context: CheckContext): Promise<CheckResult | undefined> {
  const path = collectionPath({ apiVersion: externalMetrics, resource: power, namespace: context.namespace });
  const { answer, fault } = await readMetric(context, path);
  if (fault !== undefined)
    return failure(`The external metrics API has no ${power}: ${fault}.`, adapterRemedy);
  context.evidence(`${power}: ${listSome(answer, 8)}`);
  return undefined;
}

function metricsWith(averageValue: string): object[] {
  return [
    {
      type: 'External',
      external: { metric: { name: power }, target: { type: 'AverageValue', averageValue } },
    },
  ];
}

async function probe(context: CheckContext, run: Run): Promise<CheckResult | undefined> {
  const { cluster, namespace, signal } = context;
  const name = `aicr-hpa-${run.id}`;
  await run.create(deployments, idleDeployment(context, run, { name }));
  await run.create(scalers, {
    apiVersion: scalers.apiVersion,
    kind: 'HorizontalPodAutoscaler',
    metadata: { name },
    spec: {
      scaleTargetRef: { apiVersion: deployments.apiVersion, kind: 'Deployment', name },
      minReplicas: 1,
      maxReplicas: 2,
      metrics: metricsWith(targets.up),
      behavior: { scaleDown: { stabilizationWindowSeconds: 0 } },
    },
  });
  const fault = await untilScaled(context, name, 'up');
  if (fault) return fault;
  await mergeObject(
    cluster,
    { ...scalers, namespace, name },
    { spec: { metrics: metricsWith(targets.down) } },
    { signal },
  );
  return untilScaled(context, name, 'down');
}

async function untilScaled(
  context: CheckContext,
  name: string,
  way: 'up' | 'down',
): Promise<CheckResult | undefined> {
  const { namespace } = context;
  const wanted = way === 'up' ? 2 : 1;
  const unready = failure(
    `The autoscaler scaled ${way}, but the pods did not follow.`,
    'Check that the cluster has room for them.',
  );
  const fault = await settle(context, way === 'up' ? 0.4 : 0.2, async () => {
    const counts = await getAs(context, { ...deployments, namespace, name }, replicaCounts);
    if (counts?.spec.replicas === wanted) return counts.status.readyReplicas === wanted ? undefined : unready;
    const schema = v.object({ status: v.nullish(v.object({ conditions: conditionList }), {}) });
    const scaler = await getAs(context, { ...scalers, namespace, name }, schema);
    const said = scaler?.status.conditions.map(describeCondition).join('; ') || 'it reports nothing';
    return failure(
      `The autoscaler did not scale ${way} with a target of ${targets[way]} for ${power}: ${said}.`,
      'Check the value of the metric, and that the controller manager may read the external metrics API.',
    );
  });
  if (!fault) context.evidence(`With a target of ${targets[way]}, ${name} went ${way} to ${wanted} ready`);
  if (fault !== unready) return fault;
  const health = await judgeWorkloads(context, [{ kind: 'Deployment', namespace, name }]);
  return health.status === 'failed' ? { ...health, message: `${fault.message} ${health.message}` } : fault;
}
