import type { ClusterNode } from './node.ts';

/** What the cloud says of a node's NVIDIA GPUs, which it does before any operator runs. */
export interface CloudGpus {
  model?: string;
  count?: number;
}

export function instanceTypeOf({ labels }: ClusterNode): string | undefined {
  return labels['node.kubernetes.io/instance-type'] ?? labels['beta.kubernetes.io/instance-type'];
}

/** The first match counts. Without a count here, the pattern's group gives it, if there is one. */
const instanceTypes: [pattern: RegExp, model?: string, count?: number][] = [
  // AWS
  [/^p4de?\.24xlarge$/, 'A100', 8],
  [/^p5\.48xlarge$/, 'H100', 8],
  [/^p5\.4xlarge$/, 'H100', 1],
  [/^p5en?\.48xlarge$/, 'H200', 8],
  [/^p6-b200\./, 'B200', 8],
  [/^p6-b300\./, 'B300', 8],
  [/^p6e-gb200\./, 'GB200', 4],
  [/^p6e-gb300r?\./, 'GB300', 4],
  [/^p3(?:dn)?\.\d+xlarge$/, 'V100'],
  [/^g4dn\./, 'T4'],
  [/^g5g\./, 'T4G'],
  [/^g5\.\d*xlarge$/, 'A10G'],
  [/^g6e\./, 'L40S'],
  [/^gr?6f?\.\d*x?large$/, 'L4'],
  [/^g7\.\d*xlarge$/, 'RTX PRO 4500'],
  [/^g7e\./, 'RTX PRO 6000'],
  // Google Cloud
  [/^a2-(?:high|mega|ultra)gpu-(\d+)g/, 'A100'],
  [/^a3-(?:high|mega|edge)gpu-(\d+)g/, 'H100'],
  [/^a3-ultragpu-(\d+)g/, 'H200'],
  [/^a4-highgpu-(\d+)g/, 'B200'],
  [/^a4x-highgpu-(\d+)g/, 'GB200'],
  [/^a4x-maxgpu-(\d+)g/, 'GB300'],
  [/^g2-standard-\d+$/, 'L4'],
  [/^g4-standard-\d+$/, 'RTX PRO 6000'],
  // Azure, where the N series also has AMD's GPUs
  [/^Standard_ND96asr_v4$/i, 'A100', 8],
  [/^Standard_ND96\w*_A100_v4$/i, 'A100', 8],
  [/^Standard_ND96\w*_H100_v5$/i, 'H100', 8],
  [/^Standard_ND96\w*_H200_v5$/i, 'H200', 8],
  [/^Standard_ND\w*_GB200_v6$/i, 'GB200', 4],
  [/^Standard_ND\w*_GB300_v6$/i, 'GB300', 4],
  [/^Standard_N\w*_A100_v\d$/i, 'A100'],
  [/^Standard_N\w*_H100_v\d$/i, 'H100'],
  [/^Standard_N\w*_A10_v\d$/i, 'A10'],
  [/^Standard_N\w*_T4_v\d$/i, 'T4'],
  [/^Standard_N\w*_RTXPRO6000BSE_v\d$/i, 'RTX PRO 6000'],
  [/^Standard_(?:NC\d+r?s_v3|ND40rs_v2)$/i, 'V100'],
  // Oracle Cloud
  [/^[BV]M\.GPU(?:4|\.B4)\.(\d+)$/, 'A100'],
  [/^BM\.GPU\.RTXPRO\.(\d+)$/, 'RTX PRO 6000'],
  [/^[BV]M\.GPU3\.(\d+)$/, 'V100'],
  [/^[BV]M\.GPU2\.(\d+)$/, 'P100'],
  // Linode
  [/^g3-gpu-rtxpro6000-blackwell-(\d+)$/, 'RTX PRO 6000'],
  [/^g2-gpu-rtx4000a(\d+)-/, 'RTX 4000 Ada'],
  [/^g\d-gpu-/],
];

export function cloudGpusOf(node: ClusterNode): CloudGpus | undefined {
  const typed = fromInstanceType(instanceTypeOf(node) ?? '');
  const labelled = fromLabels(node, typed?.model);
  if (!labelled && !typed) return undefined;
  const model = labelled?.model ?? typed?.model;
  return { model: model && `NVIDIA ${model}`, count: labelled?.count ?? typed?.count };
}

const karpenterPrefixes = [
  'karpenter.k8s.aws/instance-gpu',
  'eks.amazonaws.com/instance-gpu',
  'karpenter.azure.com/sku-gpu',
];

function fromLabels({ labels }: ClusterNode, typedModel?: string): CloudGpus | undefined {
  const gke = labels['cloud.google.com/gke-accelerator'];
  if (gke?.startsWith('nvidia-')) return described(gke, labels['cloud.google.com/gke-accelerator-count']);
  const prefix = karpenterPrefixes.find((candidate) => labels[`${candidate}-manufacturer`] === 'nvidia');
  if (prefix) {
    const { model, count } = described(labels[`${prefix}-name`], labels[`${prefix}-count`]);
    // These labels repeat EC2's names, which call a GB200 "B200" and an RTX PRO 6000 "RTX PRO Server 6000".
    return { model: typedModel ?? model, count };
  }
  const eks = labels['k8s.amazonaws.com/accelerator'];
  if (eks?.startsWith('nvidia-')) return described(eks);
  return labels['kubernetes.azure.com/accelerator'] === 'nvidia' ? {} : undefined;
}

function fromInstanceType(type: string): CloudGpus | undefined {
  for (const [pattern, model, count] of instanceTypes) {
    // SageMaker HyperPod puts "ml." before AWS's names.
    const match = pattern.exec(type.replace(/^ml\./, ''));
    if (match) return { model, count: count ?? (Number(match[1]) || undefined) };
  }
  // Most of Oracle's shapes spell out the model and the count.
  const [, shape, size] = /^[BV]M\.GPU\.((?:G?[ABH]|L)\d+S?)(?:[-.]\w+)?\.(\d+)$/.exec(type) ?? [];
  return shape ? described(shape, size) : undefined;
}

function described(name?: string, count?: string): CloudGpus {
  const model = name?.replace(/^nvidia-(?:tesla-)?/, '').replaceAll('-', ' ');
  return { model: model?.toUpperCase(), count: Number(count) || undefined };
}
