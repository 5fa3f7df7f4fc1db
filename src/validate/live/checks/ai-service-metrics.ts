import * as v from 'valibot';
import { objectPath } from '../../../kube/paths.ts';
import { counted, listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext, CheckResult } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { notInRecipe, placeOf } from './component-place.ts';
import { exporterNamespace, exporterRights, listExporters, nodesWithGpus, noGpuNodes } from './exporters.ts';
import { migUtilization, utilization } from './gpu-samples.ts';
import { adapterRemedy, askBehind, customMetrics } from './metrics-api.ts';
import { failure, settle } from './settle.ts';
import { listAs, named } from './reads.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

const stack = 'kube-prometheus-stack';
const services = { apiVersion: 'v1', resource: 'services' };
const port = 9090;
const query = `count by (Hostname, hostname, instance) (${utilization} or ${migUtilization})`;

export const aiServiceMetrics: Check = {
  timeoutMs: 300_000,
  rights(plan) {
    const [namespace, operator] = [placeOf(plan, stack), placeOf(plan, 'gpu-operator')];
    if (!namespace || !operator) return [];
    return [
      ...exporterRights(operator),
      ...workloadRights(namespace, ['StatefulSet']),
      rightTo(['list'], { ...services, namespace }),
      rightTo(['get'], { apiVersion: 'v1', resource: 'services/proxy', namespace }),
    ];
  },
  async run(context) {
    const [namespace, operator] = [placeOf(context, stack), exporterNamespace(context)];
    if (!namespace) return notInRecipe(stack);
    if (!operator) return notInRecipe('DCGM exporter');
    const name = await findPrometheus(context, namespace);
    if (!name) {
      return failure(
        `Namespace ${namespace} has no Service of Prometheus on port ${port}.`,
        `Install ${stack} there, or correct its namespace in the recipe.`,
      );
    }
    const fault = await judgeSeries(context, { namespace, name }, operator);
    if (fault) return fault;
    const collected = `Prometheus (${namespace}/${name}) has the GPU utilization of every GPU node`;
    if (!context.component('prometheus-adapter'))
      return { status: 'passed', message: `${collected}. The recipe has no prometheus-adapter to ask.` };
    return (
      (await settle(context, 0.2, () => customMetricsFault(context))) ?? {
        status: 'passed',
        message: `${collected}, and the custom metrics API offers metrics.`,
      }
    );
  },
};

async function findPrometheus(context: CheckContext, namespace: string): Promise<string | undefined> {
  const ports = v.nullish(v.array(v.object({ port: v.number() })), []);
  const schema = v.object({ metadata: named, spec: v.object({ ports }) });
  const candidates = (await listAs(context, { ...services, namespace }, schema))
    .filter(({ spec }) => spec.ports.some((each) => each.port === port))
    .map(({ metadata }) => metadata);
  const found =
    candidates.find(({ labels }) => labels['app.kubernetes.io/name'] === 'prometheus') ??
    candidates.find(
      ({ labels }) => labels['self-monitor'] === 'true' || labels.app === `${stack}-prometheus`,
    );
  return found?.name;
}

async function judgeSeries(
  context: CheckContext,
  service: { namespace: string; name: string },
  operator: string,
): Promise<CheckResult | undefined> {
  const path = `${objectPath({ ...services, ...service })}:${port}/proxy/api/v1/query`;
  const result = v.array(v.object({ metric: v.record(v.string(), v.string()) }));
  const schema = v.object({ status: v.literal('success'), data: v.object({ result }) });
  const fault = await settle(context, 0.4, async () => {
    const [nodes, exporters] = await Promise.all([nodesWithGpus(context), listExporters(context, operator)]);
    if (!nodes.length) return noGpuNodes;
    const { answer, fault } = await askBehind(context, { path, query: { query } }, schema);
    if (fault !== undefined) {
      const remedy = `Check that Prometheus runs, and that the API server may reach its port ${port}.`;
      return failure(`Prometheus (${service.namespace}/${service.name}) gave no result: ${fault}.`, remedy);
    }
    // Some exporters give their pod's name as the host's, so the scraped address counts too.
    const nodeAt = new Map(exporters.map(({ address, node }) => [address, node]));
    const seen = new Set(
      answer.data.result.flatMap(({ metric: { Hostname, hostname, instance = '' } }) => [
        Hostname,
        hostname,
        nodeAt.get(instance.replace(/^\[|\]?:\d+$/g, '')),
      ]),
    );
    const silent = nodes.map(({ metadata }) => metadata.name).filter((node) => !seen.has(node));
    if (silent.length) {
      return failure(
        `Prometheus has no ${utilization} for ${silent.length} of ${counted(nodes.length, 'GPU node')}: ${listSome(silent, 5)}.`,
        'If accelerator-metrics passes, check that Prometheus selects the ServiceMonitor of the DCGM exporter.',
        silent,
      );
    }
    context.evidence(
      `${query}: ${answer.data.result.length} series, for all ${counted(nodes.length, 'GPU node')}`,
    );
    return undefined;
  });
  if (!fault || fault.nodes || fault === noGpuNodes) return fault;
  const health = await judgeWorkloads(context, [{ kind: 'StatefulSet', namespace: service.namespace }]);
  return health.status === 'failed' ? { ...fault, message: `${fault.message} ${health.message}` } : fault;
}

async function customMetricsFault(context: CheckContext): Promise<CheckResult | undefined> {
  const schema = v.object({ resources: v.nullish(v.array(v.object({ name: v.string() })), []) });
  const { answer, fault } = await askBehind(context, { path: `/apis/${customMetrics}` }, schema);
  const names = answer?.resources.map(({ name }) => name) ?? [];
  if (!names.length)
    return failure(`${customMetrics} offers no metric: ${fault ?? 'its list is empty'}.`, adapterRemedy);
  context.evidence(`${customMetrics} offers ${listSome(names, 12)}`);
  return undefined;
}
