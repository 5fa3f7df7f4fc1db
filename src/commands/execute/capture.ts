import { invalid } from '../../core/errors.ts';
import { collectClusterSnapshot } from '../../snapshot/collect-cluster.ts';
import { refuseEmpty } from '../../snapshot/collection.ts';
import { collectHostSnapshot } from '../../snapshot/collect-host.ts';
import { hasLocalGpu } from '../../snapshot/local-gpu.ts';
import { excludedParts, selectTypes } from '../../snapshot/select-types.ts';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import { agentOptions } from '../agent-options.ts';
import { givenFlags } from '../parse-options.ts';
import type { ClusterContext } from './cluster.ts';
import type { CaptureValues } from './snapshot-input.ts';

type Values = CaptureValues & { noCluster?: boolean; phase?: readonly string[] };

export async function captureSnapshot(values: Values, context: ClusterContext): Promise<Snapshot> {
  return refuseEmpty(await captureFromSource(values, context));
}

async function captureFromSource(values: Values, context: ClusterContext): Promise<Snapshot> {
  const { hostRoot, requireGpu, maxNodesPerEntry, filter, exclude, noCluster } = values;
  const { cluster, log, signal, rememberRun } = context;
  const types = selectTypes(filter, exclude);
  const options = { types, without: excludedParts(exclude), requireGpu, maxNodesPerEntry, log, signal };
  const source = values.source ?? (await defaultSource(values, context));
  if (source !== 'agent') warnOfAgentOptions(values, context);

  if (source === 'host') {
    const wanted = !noCluster && (types.includes('K8s') || types.includes('NodeTopology'));
    const connected = wanted && (await cluster.isConfigured()) ? await cluster.connect() : undefined;
    log.info(`Capturing this machine${connected ? ` and the cluster "${connected.context}"` : ''}`);
    return collectHostSnapshot({ ...options, hostRoot, cluster: connected });
  }
  if (noCluster) {
    throw invalid(`--source ${source} reads a cluster, which --no-cluster forbids`, {
      remedy: 'To read the cluster and run no checks on it, give --phase readiness instead of --no-cluster.',
    });
  }
  if (hostRoot !== undefined)
    throw invalid('--host-root is for --source host', { remedy: 'Leave out one of the two.' });
  const connected = await cluster.connect();
  log.info(`Capturing the cluster "${connected.context}"`);
  if (source === 'cluster') return collectClusterSnapshot(connected, options);
  const { collectAgentSnapshot } = await import('../../snapshot/agent/collect-agent.ts');
  return collectAgentSnapshot(connected, { ...values, ...options, rememberRun });
}

/** A CI runner with no GPU has nothing to say about the cluster that it can reach. */
async function defaultSource(
  { hostRoot, noCluster }: Values,
  { cluster }: ClusterContext,
): Promise<'host' | 'cluster'> {
  if (noCluster || hostRoot !== undefined || process.env.AICR_AGENT_MODE === 'true') return 'host';
  return (await hasLocalGpu()) || !(await cluster.isConfigured()) ? 'host' : 'cluster';
}

/** They do not imply the agent: nothing is created in a cluster unless that is asked for by name. */
function warnOfAgentOptions(values: Values, { log }: ClusterContext): void {
  const mayRunChecks = values.phase !== undefined && !values.noCluster;
  const used = mayRunChecks ? ['--namespace', '--image-pull-secret', '--toleration', '--no-cleanup'] : [];
  const given = givenFlags(agentOptions, values).filter((flag) => !used.includes(flag));
  if (given.length) log.warn(`Without --source agent, these have no effect: ${given.join(', ')}`);
}
