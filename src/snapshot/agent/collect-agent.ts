import { AicrError } from '../../core/errors.ts';
import { silentLogger, type Logger } from '../../core/logger.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { jobs } from '../../kube/workloads/observe.ts';
import { withRun, type RememberRun } from '../../kube/workloads/run.ts';
import { counted } from '../../report/phrases.ts';
import { assembleSnapshot } from '../assemble.ts';
import { readCluster, type ClusterSnapshotOptions } from '../collect-cluster.ts';
import { checkGpuIsWanted } from '../collection.ts';
import type { NodeGroup, Snapshot } from '../snapshot.ts';
import { readHostFacts, type AgentFacts } from './host-facts.ts';
import { createProber, type Probe } from './probe.ts';
import { applyFacts, joinAlike } from './regroup.ts';
import { agentSettings, type AgentOptions } from './settings.ts';
import { chooseTargets, type Target } from './targets.ts';

export interface AgentSnapshotOptions extends AgentOptions, ClusterSnapshotOptions {
  rememberRun?: RememberRun;
}

/** Captures a cluster, and its GPU nodes from within. A Job that fails is an error, and nothing is left behind. */
export async function collectAgentSnapshot(
  cluster: Cluster,
  options: AgentSnapshotOptions,
): Promise<Snapshot> {
  const { types, noCleanup, rememberRun, signal, log } = options;
  const settings = agentSettings(options);
  checkGpuIsWanted(options);
  // The agent may find GPUs that the API does not know of yet.
  const reading = await readCluster(cluster, { ...options, requireGpu: false });
  if (types.every((type) => type === 'K8s' || type === 'NodeTopology')) return assembleSnapshot(reading);

  const { targets, others } = chooseTargets(reading, settings, log);
  const { namespace, concurrency } = settings;
  log.info(`Running ${counted(targets.length, 'agent Job')} in namespace ${namespace}`);
  const runOptions = { namespace, kinds: [jobs], keep: noCleanup, rememberRun, signal, log };
  const groups = await withRun(cluster, runOptions, async (run) => {
    const probe = createProber(run, settings);
    const found: NodeGroup[][] = [];
    const queue = targets.entries();
    const work = async (): Promise<void> => {
      for (const [at, target] of queue) found[at] = await groupsOf(target, await probe(target), options);
    };
    await Promise.all(targets.slice(0, concurrency).map(work));
    return joinAlike(found.flat());
  });
  logLimits(groups, log);
  return assembleSnapshot(reading, [...groups, ...others]);
}

async function groupsOf(
  { group }: Target,
  { node, reach, sections }: Probe,
  { types, requireGpu, log }: AgentSnapshotOptions,
): Promise<NodeGroup[]> {
  const warn = (message: string): void => {
    log.warn(`On node ${node}: ${message}`);
  };
  const facts = await readHostFacts(sections, reach, types, { ...silentLogger, warn });
  if (requireGpu) checkGpu(node, facts);
  log.info(`Read node ${node}`);
  for (const { path, cause, reason } of facts.notCollected ?? [])
    if (cause === 'failed') warn(`Collecting ${path} failed: ${reason}`);
  return applyFacts(group, node, facts, log);
}

function checkGpu(node: string, { shortfall }: AgentFacts): void {
  if (!shortfall) return;
  throw new AicrError(shortfall.kind, `on node ${node}, ${shortfall.problem}`, {
    remedy: "Check the node's driver, choose other nodes with --node-selector, or leave out --require-gpu.",
  });
}

/** Once each, as they are mostly the same on every node. */
function logLimits(groups: NodeGroup[], log: Logger): void {
  const gaps = groups
    .flatMap(({ notCollected = [] }) => notCollected)
    .filter(({ cause }) => cause === 'unavailable');
  for (const line of new Set(gaps.map(({ path, reason }) => `Not collected: ${path} (${reason})`)))
    log.info(line);
}
