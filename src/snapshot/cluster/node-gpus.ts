import { cloudGpusOf } from './cloud-gpus.ts';
import type { ClusterNode } from './node.ts';

const presenceLabels = [
  'nvidia.com/gpu.present',
  'feature.node.kubernetes.io/pci-10de.present',
  'feature.node.kubernetes.io/pci-0300_10de.present',
  'feature.node.kubernetes.io/pci-0302_10de.present',
];

/** The `GPU.smi` readings that labels and resources give, or nothing if the node shows no sign of a GPU. */
export function gpuFactsOf(node: ClusterNode): Record<string, string | number | undefined> | undefined {
  const { labels } = node;
  const label = (name: string): string | undefined => labels[`nvidia.com/${name}`] || undefined;
  const cloud = cloudGpusOf(node);
  const product = label('gpu.product');
  const offered = gpuResources(node.allocatable);
  const hasGpu =
    Boolean(cloud ?? product ?? label('gpu.count')) ||
    offered.length + gpuResources(node.capacity).length > 0 ||
    presenceLabels.some((name) => labels[name] === 'true') ||
    node.taints.some(({ key }) => key === 'nvidia.com/gpu');
  if (!hasGpu) return undefined;

  const replicas =
    Number(label('gpu.replicas')) || Number(labels['cloud.google.com/gke-max-shared-clients-per-gpu']) || 1;
  // With the single strategy, the labels and resources of a GPU describe its MIG devices.
  const profile =
    /-MIG-(.+?)(?:-SHARED)?$/.exec(product ?? '')?.[1] ?? labels['cloud.google.com/gke-gpu-partition-size'];
  const isMixed =
    offered.some(([name]) => name.startsWith('nvidia.com/mig-')) ||
    Object.keys(labels).some((name) => name.startsWith('nvidia.com/mig-') && name.endsWith('.count'));
  const installed = Number(label('gpu.count')) || cloud?.count;
  let count = cloud?.count;
  // GFD's word for partitions that the single strategy forbids, of which none can be used.
  if (profile === 'INVALID') count = 0;
  else if (!profile) count = (isMixed ? workingBesideMig : workingGpus)(node, installed, replicas);

  return {
    driver: versionOf(label, 'driver'),
    'cuda-version': versionOf(label, 'runtime'),
    'gpu-count': count,
    'gpu.model': product ? modelOf(product) : cloud?.model,
    'gpu.memory-total-mib': profile ? undefined : Number(label('gpu.memory')) || undefined,
    'mig-strategy': profile ? 'single' : isMixed ? 'mixed' : undefined,
    'mig-profile': profile,
    replicas: replicas > 1 ? replicas : undefined,
    ...Object.fromEntries(offered.map(([name, amount]) => [`allocatable.${name}`, amount])),
  };
}

/** Without network devices such as `nvidia.com/mlnxnics`, and what is gone, which the kubelet keeps at 0. */
function gpuResources(resources: Record<string, number>): [string, number][] {
  return Object.entries(resources).filter(
    ([name, count]) => count && /^nvidia\.com\/(?:gpu|mig-)/.test(name),
  );
}

function wholeGpuShares(resources: Record<string, number>): number {
  return (resources['nvidia.com/gpu'] ?? 0) + (resources['nvidia.com/gpu.shared'] ?? 0);
}

/** The device plugin withdraws a GPU that fails, while the label still counts it. */
function workingGpus(node: ClusterNode, installed: number | undefined, replicas: number): number | undefined {
  const offered = wholeGpuShares(node.allocatable);
  const hasPlugin = wholeGpuShares(node.capacity) + offered > 0;
  return hasPlugin ? Math.min(installed ?? Infinity, Math.floor(offered / replicas)) : installed;
}

/** The label counts partitioned GPUs too, but the resources show the loss of a whole one only. */
function workingBesideMig(
  node: ClusterNode,
  installed: number | undefined,
  replicas: number,
): number | undefined {
  // With no replicas every GPU is partitioned, and the capacity may be left from before.
  if (node.labels['nvidia.com/gpu.replicas'] === '0') return installed;
  const shares = wholeGpuShares(node.capacity) - wholeGpuShares(node.allocatable);
  const withdrawn = Math.ceil(Math.max(0, shares) / replicas);
  return installed && Math.max(0, installed - withdrawn);
}

/** GFD renamed `cuda.driver.major` to `cuda.driver-version.major`, and `rev` to `revision`. */
function versionOf(label: (name: string) => string | undefined, of: string): string | undefined {
  const joined = (prefix: string, last: string): string | undefined =>
    label(`${prefix}.major`) &&
    ['major', 'minor', last].flatMap((part) => label(`${prefix}.${part}`) ?? []).join('.');
  return (
    label(`cuda.${of}-version.full`) ??
    joined(`cuda.${of}-version`, 'revision') ??
    joined(`cuda.${of}`, 'rev')
  );
}

/** The name as nvidia-smi prints it. A label has dashes for spaces, but some names have their own. */
function modelOf(product: string): string {
  const name = product.replace(/-SHARED$/, '').replace(/-MIG-.*/, '');
  return /^\w+-\w+-(?:SXM\d|PCIE)-\d+GB$/.test(name) ? name.replace('-', ' ') : name.replaceAll('-', ' ');
}
