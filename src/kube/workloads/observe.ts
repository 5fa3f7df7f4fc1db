import * as v from 'valibot';
import { checkAnswer } from '../answers.ts';
import { listAll, type ListOptions } from '../list.ts';
import type { Collection } from '../paths.ts';
import { runLabel } from './remove.ts';
import type { Run } from './run.ts';

export const jobs: Collection = { apiVersion: 'batch/v1', resource: 'jobs' };
export const pods: Collection = { apiVersion: 'v1', resource: 'pods' };

const text = v.nullish(v.string(), '');
const explained = { reason: text, message: text };
const conditions = v.nullish(v.array(v.object({ type: text, status: text, ...explained })), []);
const metadata = v.object({ name: v.string(), uid: v.string() });
const state = v.object({
  waiting: v.optional(v.object(explained)),
  terminated: v.optional(v.object({ exitCode: v.number(), ...explained })),
});
const podSchema = v.object({
  metadata,
  spec: v.object({ nodeName: text }),
  status: v.object({
    phase: text,
    podIP: v.optional(v.string()),
    ...explained,
    conditions,
    containerStatuses: v.nullish(v.array(v.object({ name: text, image: text, state })), []),
  }),
});
const jobSchema = v.object({ metadata, status: v.object({ conditions }) });
const eventSchema = v.object(explained);

export type Pod = v.InferOutput<typeof podSchema>;
export type Job = v.InferOutput<typeof jobSchema>;
export type Warning = v.InferOutput<typeof eventSchema>;

export function hasEnded({ status }: Pod): boolean {
  return ['Succeeded', 'Failed'].includes(status.phase);
}

export async function findJob(run: Run, name: string): Promise<Job | undefined> {
  return (await list(run, jobs, jobSchema, { fieldSelector: `metadata.name=${name}` }))[0];
}

export async function findPodOfJob(run: Run, name: string): Promise<Pod | undefined> {
  return (await list(run, pods, podSchema, { labelSelector: `job-name=${name}` }))[0];
}

export function podsOfRun(run: Run): Promise<Pod[]> {
  return list(run, pods, podSchema, { labelSelector: `${runLabel}=${run.id}` });
}

/** Oldest first. */
export function warningsAbout(run: Run, { metadata }: Pod | Job): Promise<Warning[]> {
  const fieldSelector = `involvedObject.uid=${metadata.uid},type=Warning`;
  return list(run, { apiVersion: 'v1', resource: 'events' }, eventSchema, { fieldSelector });
}

async function list<S extends v.GenericSchema>(
  { cluster, namespace, signal }: Run,
  kind: Collection,
  schema: S,
  selectors: ListOptions,
): Promise<v.InferOutput<S>[]> {
  const items = await listAll(cluster, { ...kind, namespace }, { ...selectors, signal });
  return checkAnswer(v.array(schema), items, kind.resource);
}
