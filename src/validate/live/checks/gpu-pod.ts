import { AicrError } from '../../../core/errors.ts';
import type { Collection } from '../../../kube/paths.ts';
import type { JobResult } from '../../../kube/workloads/job.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import { clip } from '../../../report/phrases.ts';
import { runCheckJob } from '../check-job.ts';
import type { CheckContext } from '../check.ts';
import { gpuClaim } from './gpu-claims.ts';
import { gpuResource, type GpuNode } from './gpu-nodes.ts';

export const cudaImage = 'nvcr.io/nvidia/cuda:13.0.0-base-ubuntu22.04';
/** For a pod that asks for no GPU. A CUDA image's environment asks the NVIDIA runtime for all of them. */
export const plainImage = 'docker.io/library/busybox:1.37';
/** Long enough for the previous check's pods to give their GPUs back. */
export const schedulingGraceMs = 30_000;

export interface GpuGrant {
  resourceClaims?: object[];
  resources: { limits?: Record<string, number>; claims?: object[] };
}

export function claimKinds(nodes: GpuNode[]): Collection[] {
  return nodes.flatMap(({ claims }) => claims ?? []).slice(0, 1);
}

/** What a pod needs to get `count` GPUs the way `node` offers them. Creates the claim, if that takes one. */
export async function askForGpus(
  run: Run,
  { claims }: GpuNode,
  metadata: { name: string; labels?: Record<string, string> },
  count: number,
): Promise<GpuGrant> {
  if (!claims) return { resources: { limits: { [gpuResource]: count } } };
  await run.create(claims, gpuClaim(claims, metadata, count));
  return {
    resourceClaims: [{ name: 'gpu', resourceClaimName: metadata.name }],
    resources: { claims: [{ name: 'gpu' }] },
  };
}

/** Through the scheduler, which `nodeName` would bypass, as only it allocates claims. */
export function pinnedTo({ name }: GpuNode): object {
  const nodeSelectorTerms = [{ matchFields: [{ key: 'metadata.name', operator: 'In', values: [name] }] }];
  return {
    affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } },
  };
}

/** A pod that meets the `restricted` Pod Security level. */
export function probeSpec({ podSettings }: CheckContext, script: string, grant?: GpuGrant): object {
  const container = {
    name: 'probe',
    image: grant ? cudaImage : plainImage,
    // The probe runs no CUDA, so an older driver must not keep it from starting.
    env: [{ name: 'NVIDIA_DISABLE_REQUIRE', value: 'true' }],
    command: ['sh', '-c', script],
    resources: grant?.resources,
    securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
  };
  return {
    ...podSettings,
    automountServiceAccountToken: false,
    terminationGracePeriodSeconds: 1,
    securityContext: { runAsNonRoot: true, runAsUser: 1000, seccompProfile: { type: 'RuntimeDefault' } },
    resourceClaims: grant?.resourceClaims,
    containers: [container],
  };
}

export interface Probe {
  name: string;
  node: GpuNode;
  script: string;
  gpus: number;
}

export async function runProbe(
  context: CheckContext,
  run: Run,
  { node, script, gpus, ...probe }: Probe,
): Promise<JobResult> {
  const name = `aicr-${probe.name}-${run.id}`;
  const grant = gpus ? await askForGpus(run, node, { name }, gpus) : undefined;
  return runCheckJob(context, run, {
    name,
    subject: `the probe on ${node.name}`,
    podSpec: { ...probeSpec(context, script, grant), ...pinnedTo(node) },
    // Half, so that one stuck node is named before the whole check runs out of time.
    timeoutMs: context.timeoutMs / 2,
    schedulingGraceMs,
  });
}

export function describeExit({ exitCode, reason, log }: JobResult): string {
  const said = clip(log.trim().split('\n').at(-1) ?? '', 200).replace(/\.$/, '');
  return `ended with code ${exitCode} (${reason})${said && `: ${said}`}`;
}

/** Prints the container's GPU device files, and a line that shows that it got that far. */
export const listDevices = 'ls /dev | grep -E "^nvidia[0-9]+$"; echo listed';

/** Throws if the probe did not get to list them. */
export function devicesSeen(result: JobResult): string[] {
  if (!result.exitCode && /^listed$/m.test(result.log)) return result.log.match(/^nvidia\d+$/gm) ?? [];
  throw new AicrError('unavailable', `the probe on ${result.node} ${describeExit(result)}`, {
    remedy: 'Check the container runtime on that node.',
  });
}
