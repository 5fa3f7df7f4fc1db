import { jobRules } from '../../../kube/workloads/rules.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import {
  evaluate,
  formatExpression,
  parseExpression,
  type Expression,
} from '../../../recipe/constraints/expression.ts';
import { counted, listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext } from '../check.ts';
import { describeUnused, findGpuNodes, gpuRights, hasFreeGpu, lacking, type GpuNode } from './gpu-nodes.ts';
import { describeExit, runProbe } from './gpu-pod.ts';
import { findFaults, type Fault, type NodeFault } from './node-faults.ts';

const script = 'nvidia-smi --query-gpu=driver_version,name,memory.total --format=csv,noheader';

export const checkNvidiaSmi: Check = {
  timeoutMs: 600_000,
  creates: 'a pod with one GPU on each GPU node',
  rights: (plan) => gpuRights(plan, jobRules),
  async run(context) {
    const constraint = context.constraint('Deployment.gpu-driver.version');
    const wanted = constraint && parseExpression(constraint.value);
    const nodes = await findGpuNodes(context);
    const usable = nodes.filter(hasFreeGpu);
    if (!usable.length) return lacking('a free GPU', nodes);
    const empty = nodes.filter(({ gpus, excuse }) => !gpus && !excuse);
    const faults: NodeFault[] = [
      ...empty.map(({ name }) => ({ node: name, problem: 'it offers no GPU' })),
      ...(await findFaults(context, usable, (run, node, index) =>
        faultOf(context, run, { node, index, wanted }),
      )),
    ];
    const untested = nodes.filter((node) => !hasFreeGpu(node) && !empty.includes(node));
    const rest = untested.length ? ` Not tested: ${describeUnused(untested)}.` : '';
    if (faults.length) {
      faults.sort((a, b) => (a.node < b.node ? -1 : 1));
      const lines = faults.map(({ node, problem }) => `${node}: ${problem}`);
      context.evidence(lines.join('\n'));
      return {
        status: 'failed',
        message: `Failed on ${faults.length} of ${counted(nodes.length, 'GPU node')}: ${listSome(lines, 5)}.${rest}`,
        expected: constraint?.value,
        nodes: faults.map(({ node }) => node),
        remedy:
          faults[0]?.remedy ??
          'Check the driver, the container toolkit and the device plugin on those nodes.',
      };
    }
    const message = `nvidia-smi works in a pod on ${counted(usable.length, 'GPU node')}.${rest}`;
    if (!untested.length) return { status: 'passed', message };
    const remedy = 'Run it again when those nodes can take a pod with a GPU.';
    return { status: 'warning', message, nodes: untested.map(({ name }) => name), remedy };
  },
};

async function faultOf(
  context: CheckContext,
  run: Run,
  { node, index, wanted }: { node: GpuNode; index: number; wanted?: Expression },
): Promise<Fault | undefined> {
  const result = await runProbe(context, run, { name: `smi-${index}`, node, script, gpus: 1 });
  context.evidence(`${node.name}: ${result.log.trim()}`);
  if (result.exitCode) return { problem: `nvidia-smi ${describeExit(result)}` };
  const driver = /^(\d+(?:\.\d+)+), /m.exec(result.log)?.[1];
  if (!driver) return { problem: 'nvidia-smi names no GPU and driver' };
  const lost = /GPU is lost|GPU requires reset|Unknown Error/i.exec(result.log)?.[0];
  if (lost) return { problem: `nvidia-smi says "${lost}"` };
  if (!wanted || evaluate(wanted, driver)) return undefined;
  return {
    problem: `the driver is ${driver}, not ${formatExpression(wanted)}`,
    remedy:
      context.constraint('Deployment.gpu-driver.version')?.remediation ??
      "Install a driver that meets the recipe's constraint.",
  };
}
