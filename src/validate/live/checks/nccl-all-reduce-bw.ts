import { AicrError } from '../../../core/errors.ts';
import { allReduceResult } from '../../../host/nccl.ts';
import type { JobResult } from '../../../kube/workloads/job.ts';
import { jobRules, podRules } from '../../../kube/workloads/rules.ts';
import { listSome } from '../../../report/phrases.ts';
import type { Check, CheckContext, CheckResult } from '../check.ts';
import { describeUnused, findGpuNodes, gpuRights, lacking, type GpuNode } from './gpu-nodes.ts';
import { describeExit } from './gpu-pod.ts';
import { efaResource, ncclPlatform } from './nccl-platform.ts';
import { runAllReduce } from './nccl-run.ts';
import { bandwidthTest } from './nccl-threshold.ts';

const name = 'nccl-all-reduce-bw';
const remedy = 'See the log in the evidence, and check the network between the GPU nodes.';

export const ncclAllReduceBw: Check = {
  timeoutMs: 1_800_000,
  creates: 'a pod with all the GPUs of each idle GPU node, a launcher and a Secret',
  rights(plan) {
    if (!plan.constraint(name)) return [];
    const secrets = { apiGroups: [''], resources: ['secrets'], verbs: ['create', 'delete', 'list'] };
    const networks = { rule: { apiGroups: ['networking.gke.io'], resources: ['networks'], verbs: ['list'] } };
    const rights = gpuRights(plan, [...jobRules, ...podRules, secrets]);
    return plan.recipe.criteria?.service === 'gke' ? [...rights, networks] : rights;
  },
  async run(context) {
    const constraint = context.constraint(name);
    if (!constraint)
      return { status: 'skipped', message: `The recipe has no performance constraint ${name}.` };
    const meets = bandwidthTest(constraint);
    const nodes = (await findGpuNodes(context)).filter((node) => isOfRecipe(context, node));
    const peers = nodes.filter(({ excuse }) => !excuse);
    const uneven =
      fewerThanPeers(peers, 'GPUs', ({ gpus }) => gpus) ??
      fewerThanPeers(peers, 'EFA adapters', ({ allocatable }) => Number(allocatable[efaResource] ?? 0));
    if (uneven) return uneven;
    const idle = peers.filter(({ gpus, free }) => gpus && free === gpus);
    const [first, ...others] = idle;
    if (!first || !others.length) return lacking('two idle GPU nodes', nodes);

    const platform = await ncclPlatform(context, idle);
    const result = await runAllReduce(context, platform, [first, ...others]);
    context.evidence(result.log);
    const ranks = idle.length * first.gpus;
    const { busBandwidth, bytes } = measured(result, ranks);
    const unused = nodes.filter((node) => !idle.includes(node));
    const found = `${busBandwidth} GB/s`;
    const summary = `All-reduce of ${bytes / 2 ** 30} GiB over ${ranks} GPUs on ${idle.length} nodes reached ${found}`;
    const rest = unused.length ? ` Not tested: ${describeUnused(unused)}.` : '';
    const figures = { expected: constraint.value, found };
    if (!meets(busBandwidth)) {
      const message = `${summary}, which is not ${constraint.value}.${rest}`;
      return {
        status: 'failed',
        message,
        ...figures,
        nodes: idle.map((node) => node.name),
        remedy: constraint.remediation ?? remedy,
      };
    }
    if (!unused.length) return { status: 'passed', message: `${summary}.`, ...figures };
    return {
      status: 'warning',
      message: `${summary}.${rest}`,
      ...figures,
      nodes: unused.map((node) => node.name),
      remedy: 'Run it again when those nodes are idle.',
    };
  },
};

/** The constraint says nothing of a pool whose labels name another accelerator. */
function isOfRecipe({ recipe, evidence }: CheckContext, node: GpuNode): boolean {
  const accelerator = recipe.criteria?.accelerator ?? 'any';
  const product = node.labels['nvidia.com/gpu.product'] ?? node.labels['cloud.google.com/gke-accelerator'];
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  if (accelerator === 'any' || !product || plain(product).includes(plain(accelerator))) return true;
  evidence(`${node.name} is left out: it has ${product}, and the recipe is for ${accelerator}`);
  return false;
}

function fewerThanPeers(
  nodes: GpuNode[],
  things: string,
  count: (node: GpuNode) => number,
): CheckResult | undefined {
  const most = Math.max(...nodes.map(count));
  const short = nodes.filter((node) => count(node) < most);
  if (!short.length) return undefined;
  const counts = short.map((node) => `${node.name} has ${count(node)}`);
  return {
    status: 'failed',
    message: `Not every node has the ${most} ${things} of its peers: ${listSome(counts, 10)}.`,
    nodes: short.map((node) => node.name),
    remedy: 'Mend or replace those nodes, or cordon them to measure the rest.',
  };
}

function measured(result: JobResult, ranks: number): { busBandwidth: number; bytes: number } {
  const failure = (problem: string): AicrError =>
    new AicrError('unavailable', `no result: ${problem}`, { remedy });
  const exit = result.exitCode ? `mpirun ${describeExit(result)}` : '';
  let found;
  try {
    found = allReduceResult(result.log);
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    throw failure(exit ? `${error.problem}; ${exit}` : error.problem);
  }
  if (exit) throw failure(exit);
  // Ranks that did not find each other would report the bandwidth inside one node.
  if (found.hosts.length !== ranks)
    throw failure(`all_reduce_perf ran on ${found.hosts.length} GPUs, not on ${ranks}`);
  return found;
}
