import { counted, listSome } from '../../../report/phrases.ts';
import { gpuFactsOf } from '../../../snapshot/cluster/node-gpus.ts';
import type { ClusterNode } from '../../../snapshot/cluster/node.ts';
import { poolsOf } from '../../../snapshot/cluster/pools.ts';
import { listNodes } from '../../../snapshot/collect-cluster.ts';
import { ofAnySize } from '../../advice/gpu-count.ts';
import type { Check, CheckResult } from '../check.ts';
import { listRight } from './api-rights.ts';

interface Member {
  name: string;
  /** Absent where nothing tells it. */
  count?: number;
  /** What its own labels count. */
  installed: number;
  driver?: string;
  isOffered: boolean;
  /** Counts compare only among nodes that are partitioned and offered alike. */
  layout: string;
}

interface Fault {
  node: string;
  text: string;
  expected?: string;
  found?: string;
}

export const gpuPoolConsistency: Check = {
  timeoutMs: 120_000,
  rights: () => [listRight('', ['nodes'])],
  run: async (context) => judgePools(await listNodes(context.recent, context.signal), context.evidence),
};

export function judgePools(nodes: ClusterNode[], evidence: (text: string) => void): CheckResult {
  const pools = gpuPools(nodes);
  if (!pools.size) {
    return {
      status: 'failed',
      message: `No node shows a GPU (${nodes.length} read).`,
      remedy: 'Add a GPU node or, if the pool is scaled to zero, give --skip-check gpu-pool-consistency.',
    };
  }
  const faults = [...pools].flatMap(([pool, members]) => {
    const states = members.map(
      ({ count, driver }) => `${count ?? 'unknown'} GPUs, driver ${driver ?? 'unknown'}`,
    );
    evidence(
      `Pool ${pool}, ${counted(members.length, 'node')}: ${listSome([...new Set(states)], 10, (state) => `(${state})`)}`,
    );
    return [...countFaults(pool, members), ...driverFaults(pool, members)];
  });
  for (const { text } of faults.slice(0, 200)) evidence(text);
  if (faults[0]) {
    return {
      status: 'failed',
      message: `${listSome(
        faults.map(({ text }) => text),
        3,
      )}.`,
      expected: faults[0].expected,
      found: faults[0].found,
      nodes: [...new Set(faults.map(({ node }) => node))].sort(),
      remedy:
        "If the node has only just joined or is being upgraded, wait. Otherwise read its device plugin's log and its kernel log for XID errors, and reboot or replace it.",
    };
  }
  const unlabelled = [...pools].filter(([, members]) => !members.some(({ driver }) => driver));
  if (unlabelled.length) {
    return {
      status: 'failed',
      message: `The GPU counts agree, but no node of ${listSome(
        unlabelled.map(([pool]) => pool),
        3,
      )} shows its driver.`,
      nodes: unlabelled.flatMap(([, members]) => members.map(({ name }) => name)),
      remedy: "Enable the GPU Operator's GPU Feature Discovery, which labels each node with its driver.",
    };
  }
  const total = counted([...pools.values()].flat().length, 'GPU node');
  return {
    status: 'passed',
    message: `GPU counts and drivers agree within each pool (${total} in ${counted(pools.size, 'pool')}).`,
  };
}

/** Nodes with no pool, or whose pool says nothing of their hardware, are compared by GPU model. */
function gpuPools(nodes: ClusterNode[]): Map<string, Member[]> {
  const poolOf = new Map(poolsOf(nodes).flatMap((pool) => pool.nodes.map((node) => [node, pool.name])));
  const typeOf = ({ labels }: ClusterNode): string => labels['node.kubernetes.io/instance-type'] ?? '';
  const keyOf = (node: ClusterNode): string => {
    const [pool, type] = [poolOf.get(node.name), typeOf(node)];
    if (!pool || (pool === type && ofAnySize.test(type)))
      return String(gpuFactsOf(node)?.['gpu.model'] ?? `node ${node.name}`);
    return pool.endsWith(type) ? pool : `${pool}/${type}`;
  };
  // A node that has lost every sign of its GPUs still belongs to its pool.
  const pools = new Map(
    nodes.filter((node) => gpuFactsOf(node)).map((node): [string, Member[]] => [keyOf(node), []]),
  );
  for (const node of nodes) pools.get(keyOf(node))?.push(memberOf(node));
  return pools;
}

function memberOf(node: ClusterNode): Member {
  const facts = gpuFactsOf(node) ?? { 'gpu-count': 0 };
  const label = (name: string): string | undefined => node.labels[`nvidia.com/${name}`];
  const hasNoPlugin =
    [label('gpu.deploy.device-plugin'), label('gpu.deploy.operands')].includes('false') ||
    label('gpu.workload.config')?.startsWith('vm-');
  const offered = Object.entries(facts).filter(([key]) => key.startsWith('allocatable.'));
  const isMig = facts['mig-strategy'] !== undefined;
  // Beside MIG devices, only what is allocatable tells a whole node from a short one.
  const count = isMig ? offered.reduce((sum, [, amount]) => sum + Number(amount), 0) : facts['gpu-count'];
  return {
    name: node.name,
    count: count === undefined ? undefined : Number(count),
    installed: isMig ? 0 : Number(label('gpu.count')) || 0,
    driver: facts.driver?.toString(),
    isOffered: offered.length > 0,
    layout: JSON.stringify([
      Boolean(hasNoPlugin),
      isMig && [label('mig.config'), facts['mig-profile'], facts.replicas],
    ]),
  };
}

function countFaults(pool: string, members: Member[]): Fault[] {
  return [...new Set(members.map(({ layout }) => layout))].flatMap((layout) => {
    const peers = members.filter((member) => member.layout === layout);
    const isPluginUp = peers.some(({ isOffered }) => isOffered);
    const most = peers.reduce((max, { count = 0, installed }) => Math.max(max, count, installed), 0);
    return peers.flatMap(({ name, count, isOffered }): Fault[] => {
      const usable = isPluginUp && !isOffered ? 0 : count;
      if (usable === undefined || !most)
        return [{ node: name, text: `${name} shows no count of usable GPUs` }];
      const text = `${name} has ${counted(usable, 'usable GPU')} where pool ${pool} has ${most}`;
      return usable < most ? [{ node: name, text, expected: String(most), found: String(usable) }] : [];
    });
  });
}

function driverFaults(pool: string, members: Member[]): Fault[] {
  const tally = new Map<string, number>();
  for (const { driver } of members) if (driver) tally.set(driver, (tally.get(driver) ?? 0) + 1);
  const [expected] = [...tally].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (!expected) return [];
  return members
    .filter(({ driver }) => driver !== expected)
    .map(({ name, driver: found = 'unknown' }) => ({
      node: name,
      text: `${name} has driver ${found} where pool ${pool} has ${expected}`,
      expected,
      found,
    }));
}
