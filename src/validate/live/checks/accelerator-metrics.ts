import { objectPath } from '../../../kube/paths.ts';
import { counted, listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { notInRecipe, placeOf } from './component-place.ts';
import {
  exporterNamespace,
  exporterRights,
  listExporters,
  nodesWithGpus,
  noGpuNodes,
  type Exporter,
  type GpuNode,
} from './exporters.ts';
import { missingSamples, neededMetrics } from './gpu-samples.ts';
import { failure, serverFault } from './settle.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

const scrapesAtOnce = 32;
const scrapeTimeoutMs = 15_000;

export const acceleratorMetrics: Check = {
  timeoutMs: 300_000,
  rights(plan) {
    const namespace = placeOf(plan, 'gpu-operator');
    if (!namespace) return [];
    return [
      ...exporterRights(namespace),
      ...workloadRights(namespace, ['DaemonSet']),
      rightTo(['get'], { apiVersion: 'v1', resource: 'pods/proxy', namespace }),
    ];
  },
  async run(context) {
    const namespace = exporterNamespace(context);
    if (!namespace) return notInRecipe('DCGM exporter');
    const [nodes, exporters] = await Promise.all([nodesWithGpus(context), listExporters(context, namespace)]);
    if (!nodes.length) return noGpuNodes;

    const faults = new Map<string, string>();
    const queue = nodes.values();
    const work = async (): Promise<void> => {
      for (const node of queue) {
        const own = exporters.filter((exporter) => exporter.node === node.metadata.name);
        const fault = await faultOf(context, namespace, node, own.find(({ address }) => address) ?? own[0]);
        if (fault) faults.set(node.metadata.name, fault);
      }
    };
    await Promise.all(Array.from({ length: scrapesAtOnce }, work));
    if (!faults.size) {
      const message = `The exporter has samples of ${neededMetrics.join(', ')} for every GPU of ${counted(nodes.length, 'node')}.`;
      return { status: 'passed', message };
    }

    const names = [...faults.keys()].sort();
    const lines = names.map((name) => `${name}: ${faults.get(name) ?? ''}`);
    for (const line of lines) context.evidence(line);
    const summary = `GPU metrics are missing on ${faults.size} of ${counted(nodes.length, 'node')}. ${listSome(lines, 3)}.`;
    const health = await judgeWorkloads(context, [
      { kind: 'DaemonSet', namespace, name: 'nvidia-dcgm-exporter' },
    ]);
    if (health.status === 'failed')
      return { ...health, message: `${summary} ${health.message}`, nodes: names };
    const remedy = `Check the log and the field list of the exporter in ${namespace}, and that the API server may reach its port.`;
    return failure(summary, remedy, names);
  },
};

async function faultOf(
  { cluster, signal, evidence }: CheckContext,
  namespace: string,
  { metadata }: GpuNode,
  exporter: Exporter | undefined,
): Promise<string | undefined> {
  if (!exporter) return 'it has no exporter pod';
  if (!exporter.address) return `${exporter.name} is not running`;
  // A Service would answer from one node only.
  const pod = objectPath({ apiVersion: 'v1', resource: 'pods', namespace, name: exporter.name });
  let page: string;
  try {
    const path = `${pod}:${exporter.port}/proxy/metrics`;
    const response = await cluster.send({
      path,
      accept: 'text/plain, */*',
      timeoutMs: scrapeTimeoutMs,
      signal,
    });
    page = (await response.bytes()).toString();
  } catch (error) {
    return `${exporter.name} gave no metrics: ${serverFault(error, signal)}`;
  }
  const devices = missingSamples(page);
  if (!devices.size) return `${exporter.name} has no sample of any GPU`;
  const lacking = [...devices].find(([, missing]) => missing.length);
  if (lacking) return `GPU ${lacking[0]} has no sample of ${lacking[1].join(', ')}`;
  const labelled = Number(metadata.labels['nvidia.com/gpu.count']);
  if (devices.size < labelled) return `only ${devices.size} of its ${labelled} GPUs have samples`;
  evidence(`${metadata.name}: ${exporter.name} has samples for ${counted(devices.size, 'GPU')}`);
  return undefined;
}
