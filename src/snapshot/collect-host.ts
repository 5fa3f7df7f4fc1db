import { hostname } from 'node:os';
import { parseHostName } from '../host/os.ts';
import { checkHostRoot, readHostFile } from '../host/root.ts';
import type { Cluster } from '../kube/cluster.ts';
import type { ClusterSnapshotOptions } from './collect-cluster.ts';
import { collectGpus } from './collect-gpu.ts';
import { collectOs } from './collect-os.ts';
import { collectSystemd } from './collect-systemd.ts';
import {
  checkGpuIsWanted,
  collectionOf,
  excluded,
  headerOf,
  withSortedData,
  type Collection,
} from './collection.ts';
import { measurementTypes, type MeasurementType, type Snapshot } from './snapshot.ts';

export interface HostSnapshotOptions extends ClusterSnapshotOptions {
  /** Read `etc/` and `proc/` under this folder. */
  hostRoot?: string;
  /** Add this cluster's readings, unless `types` has neither `K8s` nor `NodeTopology`. */
  cluster?: Cluster;
}

const timeoutMs = 10_000;
// Without persistence mode, nvidia-smi first initialises every GPU.
const gpuTimeoutMs = 30_000;

/**
 * Captures this machine, and its cluster if one is given. A source on the machine that cannot be read
 * is listed in `notCollected`, and is no error.
 */
export async function collectHostSnapshot(options: HostSnapshotOptions): Promise<Snapshot> {
  const { hostRoot, types, signal, log } = options;
  signal?.throwIfAborted();
  checkGpuIsWanted(options);
  const root = hostRoot === undefined ? '/' : await checkHostRoot(hostRoot);
  const cluster = types.some(isOfCluster) ? options.cluster : undefined;
  const asked = cluster ? types.filter((type) => !isOfCluster(type)) : measurementTypes;
  const collected = await Promise.all(
    asked.map(async (type) => ({ type, ...(await collectType(type, root, options)) })),
  );
  const notCollected = collected.flatMap((collection) => collection.gaps);
  for (const { path, cause, reason } of notCollected) {
    if (cause === 'failed') log.warn(`Collecting ${path} failed: ${reason}`);
    if (cause === 'unavailable') log.info(`Not collected: ${path} (${reason})`);
  }
  const measurements = collected
    .filter(({ subtypes }) => subtypes.length)
    .map(({ type, subtypes }) => ({ type, subtypes: subtypes.map(withSortedData) }));
  const name = await nodeName(root);
  if (!cluster) return { ...headerOf(name), measurements, notCollected };

  const { readCluster } = await import('./collect-cluster.ts');
  const { placeHost } = await import('./host-in-cluster.ts');
  // The GPU that is required is this machine's, which the API may not know of yet.
  const reading = await readCluster(cluster, { ...options, requireGpu: false });
  return placeHost(name, { measurements, notCollected }, reading, log);
}

function isOfCluster(type: MeasurementType): boolean {
  return type === 'K8s' || type === 'NodeTopology';
}

async function collectType(
  type: MeasurementType,
  root: string,
  options: HostSnapshotOptions,
): Promise<Collection> {
  const { types, requireGpu, signal, log } = options;
  if (!types.includes(type)) return collectionOf([excluded(type)]);
  const source = { root, timeoutMs, signal, log };
  switch (type) {
    case 'OS':
      return collectOs(source);
    case 'SystemD':
      return collectSystemd(source);
    case 'GPU': {
      const collection = await collectGpus({ ...source, timeoutMs: gpuTimeoutMs });
      if (requireGpu && collection.shortfall) throw collection.shortfall;
      return collection;
    }
    case 'K8s':
    case 'NodeTopology':
      return collectionOf([{ path: type, cause: 'unavailable', reason: 'no cluster was read' }]);
  }
}

async function nodeName(root: string): Promise<string> {
  const given = [process.env.NODE_NAME, process.env.KUBERNETES_NODE_NAME].find(Boolean);
  if (given) return given;
  if (root === '/') return hostname();
  // Not proc/sys/kernel/hostname, which names whoever reads it.
  return parseHostName((await readHostFile(root, '/etc/hostname').catch(() => undefined)) ?? '');
}
