import * as v from 'valibot';
import type { Right } from '../../../rbac/rights.ts';
import { textAt } from '../../advice/components.ts';
import type { CheckContext } from '../check.ts';
import { rightTo } from './api-rights.ts';
import { placeOf } from './component-place.ts';
import { failure } from './settle.ts';
import { listAs, named } from './reads.ts';

export const nodes = { apiVersion: 'v1', resource: 'nodes' };
const pods = { apiVersion: 'v1', resource: 'pods' };
const exporterSelector = 'app=nvidia-dcgm-exporter';
const defaultPort = 9400;

const nodeSchema = v.object({
  metadata: named,
  spec: v.nullish(v.object({ providerID: v.optional(v.string(), '') }), {}),
  status: v.nullish(v.object({ capacity: v.nullish(v.record(v.string(), v.string()), {}) }), {}),
});
export type GpuNode = v.InferOutput<typeof nodeSchema>;

/** Cordoned nodes too, and those whose device plugin is down or whose GPUs are offered through DRA. */
export async function nodesWithGpus(context: CheckContext): Promise<GpuNode[]> {
  return (await listAs(context, nodes, nodeSchema)).filter(
    ({ metadata, status }) =>
      metadata.labels['nvidia.com/gpu.present'] === 'true' || Number(status.capacity['nvidia.com/gpu']) > 0,
  );
}

export const noGpuNodes = failure(
  'The cluster has no GPU node, so no GPU metrics can be shown.',
  'Add a GPU node, or check that the GPU Operator has labelled it nvidia.com/gpu.present=true.',
);

/** `undefined` unless the recipe installs the DCGM exporter. */
export function exporterNamespace(context: CheckContext): string | undefined {
  const values = context.values.get(context.component('gpu-operator')?.name ?? '') ?? {};
  return textAt(values, 'dcgmExporter.enabled') === 'false' ? undefined : placeOf(context, 'gpu-operator');
}

export interface Exporter {
  name: string;
  node?: string;
  /** Only while it runs. */
  address?: string;
  port: number;
}

const portSchema = v.object({ name: v.optional(v.string()), containerPort: v.number() });
const podSchema = v.object({
  metadata: v.object({ name: v.string(), deletionTimestamp: v.nullish(v.string()) }),
  spec: v.object({
    nodeName: v.optional(v.string()),
    containers: v.array(v.object({ ports: v.nullish(v.array(portSchema), []) })),
  }),
  status: v.object({ phase: v.optional(v.string()), podIP: v.optional(v.string()) }),
});

export async function listExporters(context: CheckContext, namespace: string): Promise<Exporter[]> {
  const found = await listAs(context, { ...pods, namespace }, podSchema, { labelSelector: exporterSelector });
  return found
    .filter(({ metadata }) => !metadata.deletionTimestamp)
    .map(({ metadata, spec, status }) => ({
      name: metadata.name,
      node: spec.nodeName,
      address: status.phase === 'Running' ? status.podIP : undefined,
      port:
        spec.containers.flatMap(({ ports }) => ports).find(({ name }) => name === 'metrics')?.containerPort ??
        defaultPort,
    }));
}

export function exporterRights(namespace: string): Right[] {
  return [rightTo(['list'], nodes), rightTo(['list'], { ...pods, namespace })];
}
