import * as v from 'valibot';
import { checkAnswer } from '../../../kube/answers.ts';
import { jsonPages, listAll, listPages } from '../../../kube/list.ts';
import type { Collection } from '../../../kube/paths.ts';
import { pods } from '../../../kube/workloads/observe.ts';
import type { PolicyRule, Right } from '../../../rbac/rights.ts';
import { listSome } from '../../../report/phrases.ts';
import { poolLabels } from '../../../snapshot/cluster/pools.ts';
import type { CheckContext, CheckPlan, CheckResult } from '../check.ts';
import { claimedGpus, draComponent, isOursAndLeaving, leavingSchema, readDra } from './gpu-claims.ts';

export const gpuResource = 'nvidia.com/gpu';
const gpuLabels = ['nvidia.com/gpu.present', 'nvidia.com/gpu.product', 'cloud.google.com/gke-accelerator'];
const groupLabels = [
  ...poolLabels,
  'karpenter.sh/nodepool',
  'node.kubernetes.io/instance-type',
  'nvidia.com/gpu.product',
  'nvidia.com/gpu.count',
  'nvidia.com/cuda.driver-version.full',
];
const texts = v.nullish(v.record(v.string(), v.string()), {});

export interface GpuNode {
  name: string;
  labels: Record<string, string>;
  allocatable: Record<string, string>;
  /** Equal for nodes of one pool that run the same software on the same GPUs. */
  group: string;
  /** 0 if only its labels or its capacity show that it should offer some. */
  gpus: number;
  free: number;
  /** Set if its GPUs are asked for through DRA. */
  claims?: Collection;
  /** Why it is not to be given a pod, through no fault of its own. */
  excuse?: 'cordoned' | 'only MIG devices';
}

/** The rights to find the GPU nodes and ask for their GPUs, with `rules` in the check's namespace. */
export function gpuRights({ namespace, component }: CheckPlan, rules: PolicyRule[]): Right[] {
  const apiGroups = ['resource.k8s.io'];
  const dra = [
    { rule: { apiGroups, resources: ['resourceclaims', 'resourceslices'], verbs: ['list'] } },
    { namespace, rule: { apiGroups, resources: ['resourceclaims'], verbs: ['create', 'delete'] } },
  ];
  return [
    { rule: { apiGroups: [''], resources: ['nodes', 'pods'], verbs: ['list'] } },
    ...rules.map((rule) => ({ namespace, rule })),
    ...(component(draComponent) ? dra : []),
  ];
}

/** A node that offers its GPUs both ways is asked the `preferred` way. */
export async function findGpuNodes(
  context: CheckContext,
  preferred: 'plugin' | 'dra' = 'plugin',
): Promise<GpuNode[]> {
  const { cluster, signal } = context;
  const text = v.optional(v.string());
  const nodeInfo = v.nullish(
    v.object({ osImage: text, kernelVersion: text, kubeletVersion: text, containerRuntimeVersion: text }),
    {},
  );
  const schema = v.object({
    metadata: v.object({ name: v.string(), labels: texts }),
    spec: v.nullish(v.object({ unschedulable: v.optional(v.boolean()) }), {}),
    status: v.nullish(v.object({ capacity: texts, allocatable: texts, nodeInfo }), {}),
  });
  const listed = await listAll(cluster, { apiVersion: 'v1', resource: 'nodes' }, { signal });
  const dra = context.component(draComponent) && (await readDra(context));
  const claimed = dra && (await claimedGpus(context, dra));
  const requested = await requestedGpus(context);
  return checkAnswer(v.array(schema), listed, 'nodes').flatMap(({ metadata, spec, status }): GpuNode[] => {
    const { name, labels } = metadata;
    const { allocatable, capacity } = status;
    const offered = Number(allocatable[gpuResource] ?? 0);
    const devices = claimed?.get(name) ?? [];
    const usesDra = devices.length > 0 && (preferred === 'dra' || !offered);
    const gpus = usesDra ? devices.length : offered;
    const isLabelled = gpuLabels.some((key) => (labels[key] ?? 'false') !== 'false');
    if (!gpus && !isLabelled && !Number(capacity[gpuResource])) return [];
    const free = Math.max(gpus - (requested.get(name) ?? 0) - devices.filter(Boolean).length, 0);
    const node: GpuNode = {
      name,
      labels,
      allocatable,
      group: JSON.stringify([status.nodeInfo, usesDra, groupLabels.map((key) => labels[key])]),
      gpus,
      free,
      claims: usesDra ? dra?.claims : undefined,
    };
    const hasMig = Object.entries(allocatable).some(
      ([key, count]) => key.startsWith('nvidia.com/mig-') && count !== '0',
    );
    if (!gpus && hasMig) node.excuse = 'only MIG devices';
    if (spec.unschedulable) node.excuse = 'cordoned';
    return [node];
  });
}

export function hasFreeGpu({ excuse, free }: GpuNode): boolean {
  return !excuse && free > 0;
}

/** Such as "a (cordoned), b (8 of 8 GPUs in use)". */
export function describeUnused(nodes: GpuNode[]): string {
  const why = ({ excuse, gpus, free }: GpuNode): string =>
    excuse ?? (gpus ? `${gpus - free} of ${gpus} GPUs in use` : 'offers no GPU');
  return listSome(
    nodes.map((node) => `${node.name} (${why(node)})`),
    10,
  );
}

/** The failure of a check that lacks `needed`, such as "a free GPU". */
export function lacking(needed: string, nodes: GpuNode[]): CheckResult {
  const offered = nodes.some(({ gpus }) => gpus);
  return {
    status: 'failed',
    message: `Nothing was tested, for lack of ${needed}: ${describeUnused(nodes) || 'the cluster has no GPU node'}.`,
    nodes: nodes.map(({ name }) => name),
    remedy: offered
      ? 'Run it when enough GPUs are free, or leave it out with --skip-check.'
      : 'Check that the GPU nodes have joined, and that their driver and device plugin run.',
  };
}

async function requestedGpus({ cluster, signal }: CheckContext): Promise<Map<string, number>> {
  const containers = v.nullish(
    v.array(v.object({ resources: v.nullish(v.object({ limits: texts }), {}) })),
    [],
  );
  const schema = v.array(
    v.object({
      metadata: leavingSchema,
      spec: v.object({ nodeName: v.string(), containers, initContainers: containers }),
    }),
  );
  const counts = (list: v.InferOutput<typeof containers>): number[] =>
    list.map(({ resources }) => Number(resources.limits[gpuResource] ?? 0));
  const fieldSelector = 'spec.nodeName!=,status.phase!=Succeeded,status.phase!=Failed';
  const byNode = new Map<string, number>();
  for await (const { items } of listPages(cluster, pods, jsonPages, { fieldSelector, signal })) {
    for (const { metadata, spec } of checkAnswer(schema, items, 'pods')) {
      if (isOursAndLeaving(metadata)) continue;
      const running = counts(spec.containers).reduce((sum, count) => sum + count, 0);
      const held = Math.max(running, ...counts(spec.initContainers));
      byNode.set(spec.nodeName, (byNode.get(spec.nodeName) ?? 0) + held);
    }
  }
  return byNode;
}
