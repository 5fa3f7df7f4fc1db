import { jobRules } from '../../../kube/workloads/rules.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import { counted, listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext } from '../check.ts';
import { describeUnused, findGpuNodes, gpuRights, hasFreeGpu, lacking, type GpuNode } from './gpu-nodes.ts';
import { devicesSeen, listDevices, runProbe } from './gpu-pod.ts';
import { findFaults, type Fault } from './node-faults.ts';

export const secureAcceleratorAccess: Check = {
  timeoutMs: 600_000,
  creates: 'a pod with one GPU and a pod with none, on one node of each GPU node group',
  rights: (plan) => gpuRights(plan, jobRules),
  async run(context) {
    const nodes = await findGpuNodes(context, 'dra');
    const byGroup = new Map(nodes.filter(hasFreeGpu).map((node) => [node.group, node]));
    const chosen = [...byGroup.values()];
    if (!chosen.length) return lacking('a free GPU', nodes);
    const faults = await findFaults(context, chosen, (run, node, index) =>
      faultOf(context, run, node, index),
    );
    const untested = nodes.filter(({ group }) => !byGroup.has(group));
    const rest = untested.length ? ` No node like these was tested: ${describeUnused(untested)}.` : '';
    if (faults.length) {
      const lines = faults.map(({ node, problem }) => `${node}: ${problem}`);
      return {
        status: 'failed',
        message: `Failed in ${faults.length} of ${counted(chosen.length, 'node group')}: ${listSome(lines, 5)}.${rest}`,
        nodes: faults.map(({ node }) => node),
        remedy: faults[0]?.remedy,
      };
    }
    const names = chosen.map(({ name }) => name);
    const ways = [...new Set(chosen.map(wayOf))].join(' or ');
    const message = `On ${listSome(names, 5)}, a pod sees the one GPU that ${ways} gave it, and a pod that asks for none sees none.${rest}`;
    if (!untested.length) return { status: 'passed', message };
    const remedy = 'Run it again when one of those nodes can take a pod with a GPU.';
    return { status: 'warning', message, nodes: untested.map(({ name }) => name), remedy };
  },
};

function wayOf({ claims }: GpuNode): string {
  return claims ? 'DRA' : 'the device plugin';
}

async function faultOf(
  context: CheckContext,
  run: Run,
  node: GpuNode,
  index: number,
): Promise<Fault | undefined> {
  for (const gpus of [1, 0]) {
    const probe = { name: `access-${index}-${gpus}`, node, script: listDevices, gpus };
    const devices = devicesSeen(await runProbe(context, run, probe));
    const pod = `a pod that asked for ${gpus ? `one GPU through ${wayOf(node)}` : 'no GPU'}`;
    context.evidence(`On ${node.name}, ${pod} sees: ${devices.join(', ') || 'no GPU'}`);
    if (devices.length === gpus) continue;
    return {
      problem: `${pod} sees ${counted(devices.length, 'GPU')}`,
      remedy:
        "Check that the node's container runtime adds to a container exactly the devices that were allocated to it.",
    };
  }
  return undefined;
}
