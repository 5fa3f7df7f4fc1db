import * as v from 'valibot';
import { checkAnswer } from '../../kube/answers.ts';
import { configMapPrefix, gangOf, gangVolumeName, type Gang } from './identity.ts';
import type { GangSettings } from './settings.ts';

/** All that is kept of a gang's pod. */
export interface Member {
  namespace: string;
  name: string;
  /** Empty until the pod has one. */
  ip: string;
  checks: string;
  /** By what the pod says now, which a scheduler may have changed since admission. */
  gang?: Gang;
  /** The ConfigMap that it mounts, and the gang that it was admitted to. A pod with no checks has neither. */
  mounts?: string;
  admittedTo?: string;
}

export type ReadMember = (pod: unknown) => Member | undefined;

/** The reader gives `undefined` for a pod that is in no gang, has ended, or has no GPU to check. */
export function memberReader({ discovery, gpuResourceNames }: GangSettings): ReadMember {
  const list = <S extends v.GenericSchema>(item: S): v.OptionalSchema<v.ArraySchema<S, undefined>, never[]> =>
    v.optional(v.array(item), []);
  const text = v.optional(v.string(), '');
  const amounts = v.optional(v.record(v.string(), v.union([v.string(), v.number()])), {});
  const volume = v.object({ name: v.string(), configMap: v.optional(v.object({ name: text })) });
  const outline = v.object({
    metadata: v.object({ namespace: v.string(), name: v.string(), deletionTimestamp: text }),
    spec: v.object({ volumes: list(volume) }),
    status: v.optional(v.object({ phase: text, podIP: text }), {}),
  });
  const initContainer = v.object({
    name: v.string(),
    env: list(v.object({ name: v.string(), value: text })),
    volumeMounts: list(v.object({ name: v.string() })),
  });
  const container = v.object({ resources: v.optional(v.object({ requests: amounts, limits: amounts }), {}) });
  const details = v.object({
    spec: v.object({ initContainers: list(initContainer), containers: list(container) }),
  });

  return (pod) => {
    const { metadata, spec, status } = checkAnswer(outline, pod, 'a pod');
    const { namespace, name } = metadata;
    if (metadata.deletionTimestamp || ['Succeeded', 'Failed'].includes(status.phase)) return undefined;
    const gang = gangOf(pod, namespace, discovery);
    const mounts = spec.volumes.find((other) => other.name === gangVolumeName)?.configMap?.name;
    if (!gang && !mounts) return undefined;

    const { initContainers, containers } = checkAnswer(details, pod, 'a pod').spec;
    const member = { namespace, name, ip: status.podIP, gang };
    if (mounts?.startsWith(configMapPrefix)) {
      const checks = initContainers.filter(({ volumeMounts }) =>
        volumeMounts.some((mount) => mount.name === gangVolumeName),
      );
      const admittedTo = checks[0]?.env.find((variable) => variable.name === 'GANG_ID')?.value;
      return { ...member, checks: checks.map((check) => check.name).join(','), mounts, admittedTo };
    }
    const hasGpu = containers.some(({ resources: { requests, limits } }) =>
      gpuResourceNames.some((gpu) => parseFloat(String(limits[gpu] ?? requests[gpu])) > 0),
    );
    return gang && hasGpu ? { ...member, checks: '' } : undefined;
  };
}
