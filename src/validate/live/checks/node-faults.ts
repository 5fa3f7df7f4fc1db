import { AicrError } from '../../../core/errors.ts';
import { sortedBy } from '../../../core/order.ts';
import { KubeError } from '../../../kube/errors.ts';
import { jobs } from '../../../kube/workloads/observe.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import type { CheckContext } from '../check.ts';
import type { GpuNode } from './gpu-nodes.ts';
import { claimKinds } from './gpu-pod.ts';

const concurrency = 20;

export interface Fault {
  problem: string;
  remedy?: string;
}

export type NodeFault = Fault & { node: string };

type Probe = (run: Run, node: GpuNode, index: number) => Promise<Fault | undefined>;

/** Probes the nodes side by side. A probe that breaks is its node's fault, and does not stop the others. */
export async function findFaults(
  context: CheckContext,
  nodes: GpuNode[],
  probe: Probe,
): Promise<NodeFault[]> {
  const faults: NodeFault[] = [];
  await context.withRun([jobs, ...claimKinds(nodes)], async (run) => {
    const queue = nodes.entries();
    const work = async (): Promise<void> => {
      for (const [index, node] of queue) {
        const fault = await probe(run, node, index).catch((error: unknown) => asFault(error, run));
        if (fault) faults.push({ node: node.name, ...fault });
      }
    };
    await Promise.all(nodes.slice(0, concurrency).map(work));
  });
  return sortedBy(faults, ({ node }) => node);
}

function asFault(error: unknown, { signal }: Run): Fault {
  const isDenied = error instanceof KubeError && error.kind === 'unauthorized';
  if (!(error instanceof AicrError) || isDenied || signal.aborted) throw error;
  return { problem: error.problem, remedy: error.remedy };
}
