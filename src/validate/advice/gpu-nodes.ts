import { labelValues } from '../../recipe/node-labels.ts';
import { listSome } from '../../report/phrases.ts';
import { findReading, findSubtype, type Measurement, type Snapshot } from '../../snapshot/snapshot.ts';

/** Who put the loaded driver there. `someone`: one is loaded. `unknown`: not even that is known. */
type DriverOrigin = 'operator' | 'host' | 'someone' | 'none' | 'unknown';

/** Nodes of one group whose driver has the same origin. */
export interface GpuNodes {
  /** Empty if the snapshot does not name its one node. */
  nodes: string[];
  measurements: Measurement[];
  origin: DriverOrigin;
  /** A label keeps the operator's driver off these nodes. */
  isOptedOut: boolean;
  /** False for the one node of a snapshot without groups, if nothing shows that it has a GPU. */
  hasGpu: boolean;
}

export const driverLabel = 'nvidia.com/gpu.deploy.driver';

export function gpuNodesOf(snapshot: Snapshot): GpuNodes[] {
  const labels = labelOfNodes(snapshot, driverLabel);
  const owner = driverOwner(snapshot);
  // In a cut list, any node may be one of those that the operator leaves alone.
  const mayBeExempt = labelValues(snapshot, driverLabel).some(
    ({ value, isCut }) => isCut && value !== 'true',
  );
  const groups = snapshot.nodeGroups?.filter(({ gpu }) => gpu) ?? [soleNode(snapshot)];
  return groups.flatMap(({ nodes, measurements, gpu }) => {
    const byLabel = new Map<string | undefined, string[]>(nodes.length ? [] : [[undefined, []]]);
    for (const node of nodes) {
      const label = labels.get(node);
      (byLabel.get(label) ?? byLabel.set(label, []).get(label))?.push(node);
    }
    return [...byLabel].map(([label, members]) => {
      const isLoaded = isDriverLoaded(measurements, label);
      let origin: DriverOrigin = owner;
      if (!isLoaded) origin = isLoaded === false ? 'none' : 'unknown';
      else if (label === 'pre-installed' || label === 'false') origin = 'host';
      else if (label === undefined && mayBeExempt && owner === 'operator') origin = 'someone';
      return { nodes: members, measurements, origin, isOptedOut: label === 'false', hasGpu: gpu };
    });
  });
}

export function labelOfNodes(snapshot: Snapshot, key: string): Map<string, string> {
  return new Map(
    labelValues(snapshot, key).flatMap(({ value, nodes }) => nodes.map((node) => [node, value])),
  );
}

export function gpuReading(measurements: Measurement[], key: string): string | undefined {
  return findReading(measurements, 'GPU', 'smi', key);
}

/** Whether the device plugin works there, which takes a driver and a container toolkit. */
export function offersGpus(measurements: Measurement[]): boolean {
  const keys = Object.keys(findSubtype(measurements, 'GPU', 'smi')?.data ?? {});
  return keys.some((key) => key.startsWith('allocatable.'));
}

export function namesOf(sets: GpuNodes[]): string[] | undefined {
  const names = sets.flatMap(({ nodes }) => nodes).sort();
  return names.length ? names : undefined;
}

export function describeNodes(sets: GpuNodes[]): string {
  return listSome(namesOf(sets) ?? ["the snapshot's node"], 3);
}

function soleNode(snapshot: Snapshot): { nodes: string[]; measurements: Measurement[]; gpu: boolean } {
  const { measurements, metadata, notCollected = [] } = snapshot;
  const name = findReading(measurements, 'K8s', 'node', 'source-node') ?? metadata['source-node'];
  const nodes = typeof name === 'string' && name ? [name] : [];
  const gpu =
    Number(gpuReading(measurements, 'gpu-count')) > 0 ||
    gpuReading(measurements, 'gpu.model') !== undefined ||
    isDriverLoaded(measurements) === true ||
    notCollected.some(({ path, cause }) => path.startsWith('GPU') && cause === 'failed') ||
    ['nvidia.com/gpu.product', driverLabel, 'cloud.google.com/gke-accelerator'].some((key) =>
      nodes.some((node) => labelOfNodes(snapshot, key).has(node)),
    );
  return { nodes, measurements, gpu };
}

/** Only the list of kernel modules can show that there is no driver. If other readings contradict it, nothing is known. */
function isDriverLoaded(measurements: Measurement[], label?: string): boolean | undefined {
  if (findReading(measurements, 'OS', 'kmod', 'nvidia') === 'true') return true;
  const hasSigns =
    Boolean(gpuReading(measurements, 'driver')) || offersGpus(measurements) || label === 'pre-installed';
  if (!findSubtype(measurements, 'OS', 'kmod')) return hasSigns || undefined;
  return hasSigns ? undefined : false;
}

/** Whose a loaded driver is, where no label says. The label `true` does not: the operator sets it even with its driver off. */
function driverOwner({ measurements }: Snapshot): DriverOrigin {
  const policy = findSubtype(measurements, 'K8s', 'policy')?.data;
  const images = findSubtype(measurements, 'K8s', 'image')?.data;
  if (policy && (!Object.keys(policy).length || String(policy['driver.enabled']) === 'false')) return 'host';
  if (!images) return policy ? 'operator' : 'someone';
  // Every driver pod of the operator starts with the driver manager.
  const driverImages = ['k8s-driver-manager', String(policy?.['driver.image'] ?? 'driver')];
  return driverImages.some((image) => Object.hasOwn(images, image)) ? 'operator' : 'host';
}
