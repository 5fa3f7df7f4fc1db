import { posix } from 'node:path';
import { gangVolumeName } from '../gang/identity.ts';
import type { ExtraMount, PreflightConfig, Template } from '../values/config.ts';
import { sharedMemoryVolume, socketVolume, topologyVolume } from '../values/defaults.ts';
import type { Mount, PodSpec } from './pod.ts';

export interface Volume {
  name: string;
  [source: string]: unknown;
}

/** The volumes that the webhook can add. Each goes into the pod only if a check mounts it. */
export function offeredVolumes(config: PreflightConfig, gangConfigMap: string | undefined): Volume[] {
  const { ncclTopoConfigMap, extraHostPathMounts } = config.gangCoordination;
  const socket = { name: socketVolume, hostPath: { path: '/var/run/nvsentinel', type: 'DirectoryOrCreate' } };
  const volumes: Volume[] = config.connectorSocket ? [socket] : [];
  if (gangConfigMap === undefined) return volumes;
  volumes.push(
    { name: gangVolumeName, configMap: { name: gangConfigMap, optional: true } },
    { name: sharedMemoryVolume, emptyDir: { medium: 'Memory', sizeLimit: '64Gi' } },
  );
  if (ncclTopoConfigMap)
    volumes.push({ name: topologyVolume, configMap: { name: ncclTopoConfigMap, optional: true } });
  for (const { name, hostPath, hostPathType } of extraHostPathMounts)
    volumes.push({ name, hostPath: { path: hostPath, type: hostPathType } });
  return volumes;
}

export interface MountContext {
  spec: PodSpec;
  config: PreflightConfig;
  inGang: boolean;
  /** The names of the pod's volumes and of those on offer. */
  available: ReadonlySet<string>;
  warnings: string[];
}

export function mountsFor(
  check: Template,
  { spec, config, inGang, available, warnings }: MountContext,
): Mount[] {
  const gang = config.gangCoordination;
  const mounts = new Map<string, Mount>();
  const placeOf = (path: string): string => posix.resolve('/', path);
  const add = (mount: Mount): void => {
    if (mounts.has(placeOf(mount.mountPath))) return;
    if (available.has(mount.name)) mounts.set(placeOf(mount.mountPath), mount);
    else if (mount.name !== socketVolume)
      warnings.push(`the pod has no volume "${mount.name}", so its checks run without it`);
  };

  check.volumeMounts?.forEach(add);
  for (const container of spec.containers) {
    // Taken before this container is read, as it may mount several parts of one volume.
    const taken = new Set([...mounts.values()].map(({ name }) => name));
    for (const mount of container.volumeMounts) {
      if (taken.has(mount.name) || !config.mountPatterns.some((pattern) => pattern.test(mount.name)))
        continue;
      if (inGang && placeOf(mount.mountPath) === placeOf(gang.configMapMountPath)) continue;
      // Only a privileged container may propagate mounts to the host.
      const isTooWide = mount.mountPropagation === 'Bidirectional' && !check.securityContext?.privileged;
      add(isTooWide ? { ...mount, mountPropagation: 'HostToContainer' } : mount);
    }
  }
  if (inGang) {
    add({ name: gangVolumeName, mountPath: gang.configMapMountPath, readOnly: true });
    add({ name: sharedMemoryVolume, mountPath: '/dev/shm' });
    if (gang.ncclTopoConfigMap) add({ name: topologyVolume, mountPath: '/etc/nccl', readOnly: true });
    [...gang.extraHostPathMounts, ...gang.extraVolumeMounts].map(extraMount).forEach(add);
  }
  return [...mounts.values()];
}

function extraMount({ name, mountPath, readOnly = true }: ExtraMount): Mount {
  return { name, mountPath, readOnly };
}
