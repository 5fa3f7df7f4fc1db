import * as v from 'valibot';
import { unlessMissing } from '../../../kube/errors.ts';
import { listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext, CheckResult } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { isInGroup, parseAutoscalerStatus, type ScalingGroup } from './autoscaler-status.ts';
import { nodes, nodesWithGpus } from './exporters.ts';
import { probeKarpenter } from './karpenter-probe.ts';
import { deployments, replicaCounts } from './scaling-probe.ts';
import { failure } from './settle.ts';
import { listAs, named } from './reads.ts';
import { workloadRights } from './workload-health.ts';

const nodePools = { apiVersion: 'karpenter.sh/v1', resource: 'nodepools' };
const configMaps = { apiVersion: 'v1', resource: 'configmaps' };
const statusName = 'cluster-autoscaler-status';
/** It is written every ten seconds by default. The rest is for slow rounds and clocks that differ. */
const maxStatusAgeMs = 600_000;

export const clusterAutoscaling: Check = {
  // A new node has to boot and load its driver.
  timeoutMs: 900_000,
  creates: 'with Karpenter, idle pods with a GPU each, until it adds a node',
  rights: ({ namespace }) => [
    rightTo(['list'], nodes),
    rightTo(['list'], nodePools),
    rightTo(['list'], deployments),
    rightTo(['list'], configMaps, [statusName]),
    rightTo(['create', 'delete', 'patch'], { ...deployments, namespace }),
    ...workloadRights(namespace, ['Deployment']),
  ],
  async run(context) {
    const limits = v.nullish(v.record(v.string(), v.union([v.string(), v.number()])), {});
    const schema = v.object({ metadata: named, spec: v.object({ limits }) });
    const pools = ((await unlessMissing(listAs(context, nodePools, schema))) ?? [])
      .filter(({ spec }) => parseFloat(String(spec.limits['nvidia.com/gpu'])) > 0)
      .map(({ metadata }) => metadata.name);
    if (!pools.length) return judgeClusterAutoscaler(context);
    return (
      (await karpenterFault(context)) ??
      context.withRun([deployments], (run) => probeKarpenter(context, run, pools))
    );
  },
};

/** Where the provider runs Karpenter there is no Deployment, and the probe alone tells. */
async function karpenterFault(context: CheckContext): Promise<CheckResult | undefined> {
  const metadata = v.object({ name: v.string(), namespace: v.string() });
  const schema = v.object({ ...replicaCounts.entries, metadata });
  for (const labelSelector of ['app.kubernetes.io/name=karpenter', 'app=karpenter']) {
    for (const { metadata, spec, status } of await listAs(context, deployments, schema, { labelSelector })) {
      const { name, namespace } = metadata;
      const state = `Karpenter (${namespace}/${name}) has ${status.readyReplicas} of ${spec.replicas} pods ready.`;
      context.evidence(state);
      if (status.readyReplicas < Math.max(spec.replicas, 1))
        return failure(state, `Run "aicr health deployment/${name} --namespace ${namespace}" for the cause.`);
    }
  }
  return undefined;
}

async function judgeClusterAutoscaler(context: CheckContext): Promise<CheckResult> {
  const schema = v.object({ data: v.nullish(v.object({ status: v.optional(v.string(), '') }), {}) });
  const maps = await listAs(context, configMaps, schema, { fieldSelector: `metadata.name=${statusName}` });
  if (!maps.length) {
    return failure(
      `No autoscaler of GPU nodes was found: no Karpenter NodePool limits nvidia.com/gpu, and there is no ConfigMap ${statusName}.`,
      'Turn on autoscaling for a GPU node group, or give --skip-check cluster-autoscaling for a cluster of fixed size.',
    );
  }
  const remedy = `See the ConfigMap ${statusName} and the log of Cluster Autoscaler.`;
  const [status] = maps
    .flatMap(({ data }) => parseAutoscalerStatus(data.status) ?? [])
    .sort((a, b) => b.writtenAt - a.writtenAt);
  if (!status) return failure(`The ConfigMap ${statusName} holds no status that can be read.`, remedy);
  const written = new Date(status.writtenAt).toISOString();
  context.evidence(`Cluster Autoscaler at ${written}: ${status.health}`);
  for (const group of status.groups) context.evidence(describeGroup(group));
  if (Date.now() - status.writtenAt > maxStatusAgeMs)
    return failure(`Cluster Autoscaler has not reported since ${written}.`, remedy);
  if (status.health !== 'Healthy')
    return failure(`Cluster Autoscaler reports its health as ${status.health}.`, remedy);

  const gpuNodes = await nodesWithGpus(context);
  const groups = status.groups.filter(
    ({ name, minSize, maxSize }) => maxSize > minSize && gpuNodes.some((node) => isInGroup(node, name)),
  );
  if (!groups.length) {
    return failure(
      'Cluster Autoscaler runs, but no GPU node could be matched to a group that it may resize.',
      'Give a GPU node group a maximum above its minimum, and at least one node.',
    );
  }
  const stuck = groups.filter(
    ({ health, scaleUp }) => health !== 'Healthy' || ['Backoff', 'Unhealthy'].includes(scaleUp),
  );
  if (stuck.length)
    return failure(`Cluster Autoscaler cannot grow ${listSome(stuck.map(describeGroup), 3)}.`, remedy);
  const fixed = gpuNodes.filter((node) => !groups.some(({ name }) => isInGroup(node, name)));
  if (fixed.length)
    context.evidence(
      `GPU nodes in no group that scales: ${listSome(
        fixed.map(({ metadata }) => metadata.name),
        20,
      )}`,
    );
  const message = `Cluster Autoscaler is running and manages GPU nodes in ${listSome(groups.map(describeGroup), 3)}. No node was added to try it.`;
  return { status: 'passed', message };
}

function describeGroup({ name, minSize, maxSize, health, scaleUp }: ScalingGroup): string {
  return `${name} (${minSize} to ${maxSize} nodes, ${health}, scale-up ${scaleUp})`;
}
