import * as v from 'valibot';
import { mergeObject } from '../../../kube/objects.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import type { CheckContext, CheckResult } from '../check.ts';
import { nodes } from './exporters.ts';
import { deployments, idleDeployment } from './scaling-probe.ts';
import { failure, settle } from './settle.ts';
import { conditionList, listAs, named } from './reads.ts';
import { judgeWorkloads } from './workload-health.ts';

const poolLabel = 'karpenter.sh/nodepool';

const podSchema = v.object({
  spec: v.object({ nodeName: v.optional(v.string()) }),
  status: v.object({ conditions: conditionList }),
});

/**
 * Asks for one GPU on each node, a pod at a time, until a pod fits on none that the pools have.
 * So spare GPUs cannot pass for scaling, a pool may start empty, and the probe needs only one new node.
 */
export async function probeKarpenter(context: CheckContext, run: Run, pools: string[]): Promise<CheckResult> {
  const { cluster, namespace, signal } = context;
  const labelSelector = `${poolLabel} in (${pools.join()})`;
  const before = await listAs(context, nodes, v.object({ metadata: named }), { labelSelector });
  const old = new Set(before.map(({ metadata }) => metadata.name));
  context.evidence(`Nodes in ${pools.join(', ')} before the probe: ${old.size}`);

  const name = `aicr-node-${run.id}`;
  const inPools = { matchExpressions: [{ key: poolLabel, operator: 'In', values: pools }] };
  const apart = { labelSelector: { matchLabels: run.labels }, topologyKey: 'kubernetes.io/hostname' };
  const affinity = {
    nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms: [inPools] } },
    podAntiAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [apart] },
  };
  await run.create(
    deployments,
    idleDeployment(context, run, { name, affinity, limits: { 'nvidia.com/gpu': 1 } }),
  );

  const own = Object.entries(run.labels)
    .map((pair) => pair.join('='))
    .join();
  let replicas = 1;
  let added: string[] = [];
  const fault = await settle(context, 0.8, async () => {
    const pods = await listAs(context, { apiVersion: 'v1', resource: 'pods', namespace }, podSchema, {
      labelSelector: own,
    });
    const onNew = pods.filter(({ spec }) => spec.nodeName && !old.has(spec.nodeName));
    added = onNew.flatMap(({ spec }) => spec.nodeName ?? []);
    if (
      onNew.some(({ status }) =>
        status.conditions.some((each) => each.type === 'Ready' && each.status === 'True'),
      )
    )
      return undefined;
    if (added.length)
      return failure(
        `The pod on the new node ${added.join(', ')} did not start.`,
        "Check that node's GPU stack.",
        added,
      );
    if (pods.filter(({ spec }) => spec.nodeName).length >= replicas)
      await mergeObject(
        cluster,
        { ...deployments, namespace, name },
        { spec: { replicas: ++replicas } },
        { signal },
      );
    return failure(
      `Karpenter added no usable GPU node to ${pools.join(' or ')} for a waiting pod.`,
      'See "kubectl get nodeclaims" and the log of Karpenter, and check the limits of the pool and the cloud\'s quota.',
    );
  });
  if (!fault) {
    const message = `Karpenter added the GPU node ${added.join(', ')} for a waiting pod, which then ran.`;
    context.evidence(message);
    return { status: 'passed', message, nodes: added };
  }
  const health = await judgeWorkloads(context, [{ kind: 'Deployment', namespace, name }]);
  return health.status === 'failed' ? { ...fault, message: `${fault.message} ${health.message}` } : fault;
}
