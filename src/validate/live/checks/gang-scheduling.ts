import { setTimeout as sleep } from 'node:timers/promises';
import { AicrError } from '../../../core/errors.ts';
import { hasStatus } from '../../../kube/errors.ts';
import { podLog } from '../../../kube/logs.ts';
import { pods, podsOfRun, hasEnded } from '../../../kube/workloads/observe.ts';
import { createPod, untilPods } from '../../../kube/workloads/pods.ts';
import { podRules } from '../../../kube/workloads/rules.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import type { ComponentRef } from '../../../recipe/recipe.ts';
import type { Check, CheckContext, CheckResult } from '../check.ts';
import { findGpuNodes, gpuRights, hasFreeGpu, lacking, type GpuNode } from './gpu-nodes.ts';
import { askForGpus, claimKinds, probeSpec, schedulingGraceMs } from './gpu-pod.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

const component = 'kai-scheduler';
const deployments = [
  'kai-scheduler-default',
  'admission',
  'binder',
  'kai-operator',
  'pod-grouper',
  'podgroup-controller',
  'queue-controller',
];
const podGroups = { apiVersion: 'scheduling.run.ai/v2alpha2', resource: 'podgroups' };
const queue = 'default-queue';
/** Several of KAI's scheduling cycles, which are a second apart. */
const aloneMs = 5000;

export const gangScheduling: Check = {
  timeoutMs: 600_000,
  creates: 'a PodGroup of two pods with one GPU each',
  rights(plan) {
    const kai = plan.component(component);
    if (!kai) return [];
    const groups = {
      apiGroups: ['scheduling.run.ai'],
      resources: ['podgroups'],
      verbs: ['create', 'delete', 'list'],
    };
    return [...workloadRights(namespaceOf(kai), ['Deployment']), ...gpuRights(plan, [...podRules, groups])];
  },
  async run(context) {
    const kai = context.component(component);
    if (!kai) return { status: 'skipped', message: `The recipe has no ${component}.` };
    const namespace = namespaceOf(kai);
    const health = await judgeWorkloads(
      context,
      deployments.map((name) => ({ kind: 'Deployment', namespace, name })),
    );
    if (health.status === 'failed') return health;
    const nodes = await findGpuNodes(context);
    const [first, second] = nodes
      .filter(hasFreeGpu)
      .flatMap((node) => (node.free > 1 ? [node, node] : [node]));
    if (!first || !second) return lacking('two free GPUs', nodes);
    const kinds = [pods, podGroups, ...claimKinds([first, second])];
    const result = await context.withRun(kinds, (run) => runGang(context, run, first, second));
    return result.status === 'passed' && health.status === 'warning' ? health : result;
  },
};

function namespaceOf({ namespace }: ComponentRef): string {
  return namespace ?? component;
}

/** Any scheduler starts two pods that fit. Only a gang scheduler holds the first back until the second exists. */
async function runGang(
  context: CheckContext,
  run: Run,
  first: GpuNode,
  second: GpuNode,
): Promise<CheckResult> {
  const group = `aicr-gang-${run.id}`;
  await createGroup(run, group);
  const addMember = async (index: number, like: GpuNode): Promise<string> => {
    const metadata = { name: `${group}-${index}`, labels: { 'kai.scheduler/queue': queue } };
    const grant = await askForGpus(run, like, metadata, 1);
    const spec = { ...probeSpec(context, 'nvidia-smi -L', grant), schedulerName: 'kai-scheduler' };
    // KAI gives a pod a group of its own, unless it has this annotation and no owner.
    const annotations = { 'pod-group-name': group };
    await createPod(run, { ...metadata, annotations, spec, timeoutMs: context.timeoutMs });
    return metadata.name;
  };
  const names = [await addMember(0, first)];
  await sleep(aloneMs, undefined, { signal: run.signal });
  const early = (await podsOfRun(run)).find(({ spec }) => spec.nodeName);
  if (early) {
    return {
      status: 'failed',
      message: `One pod of a gang of two was scheduled alone, on ${early.spec.nodeName}.`,
      remedy:
        "Check that KAI's scheduler honours minMember, and that no webhook changes the pod's scheduler or group.",
    };
  }
  context.evidence(`${group}-0 was held back for ${aloneMs / 1000} s while it was alone`);
  names.push(await addMember(1, second));
  const members = await untilPods(run, names, hasEnded, schedulingGraceMs);
  for (const { metadata, spec, status } of members.filter(hasEnded)) {
    const pod = { namespace: run.namespace, name: metadata.name };
    const said = status.reason
      ? status.message
      : await podLog(run.cluster, pod, { tailLines: 20, signal: run.signal });
    context.evidence(`${metadata.name} on ${spec.nodeName}: ${status.phase}\n${said.trim()}`);
  }
  const failed = members.find(({ status }) => status.phase === 'Failed');
  if (!failed)
    return {
      status: 'passed',
      message: 'KAI held one pod back until its gang was whole, then ran both on GPUs.',
    };
  return {
    status: 'failed',
    message: `The gang was scheduled, but its pod on ${failed.spec.nodeName} failed.`,
    nodes: [failed.spec.nodeName],
    remedy: 'See its log in the evidence, and check the driver on that node.',
  };
}

async function createGroup(run: Run, name: string): Promise<void> {
  const spec = { minMember: 2, queue };
  try {
    await run.create(podGroups, {
      apiVersion: podGroups.apiVersion,
      kind: 'PodGroup',
      metadata: { name },
      spec,
    });
  } catch (error) {
    if (!hasStatus(error, 404)) throw error;
    throw new AicrError('not-found', `a PodGroup cannot be created: ${error.problem}`, {
      remedy: `Check that the CRD podgroups.scheduling.run.ai and the namespace ${run.namespace} exist.`,
    });
  }
}
