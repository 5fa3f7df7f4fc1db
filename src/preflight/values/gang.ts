import { posix } from 'node:path';
import { parseDuration } from '../../core/duration.ts';
import { compileExpression } from '../../health/policies/cel.ts';
import { defaultMinCountExpr, gangVolumeName, type GangDiscovery } from '../gang/identity.ts';
import type { CheckTemplate, GangCoordination } from './config.ts';
import { defaults, sharedMemoryVolume, socketVolume, topologyVolume } from './defaults.ts';
import { firstRepeat, type Given } from './given.ts';

export function discoveryOf({ chart, locate, refuse }: Given): GangDiscovery | undefined {
  const { name, annotationKeys = [], labelKeys = [], podGroupGVR, minCountExpr } = chart.gangDiscovery ?? {};
  const hasKeys = annotationKeys.length + labelKeys.length > 0;
  if (!name && !hasKeys && !podGroupGVR && !minCountExpr) return undefined;
  const lacks = (what: string): never =>
    refuse(['gangDiscovery'], `lacks ${what}`, 'Add it, or leave gangDiscovery empty to use workloadRef.');
  if (!name) return lacks('a name');
  if (!hasKeys) return lacks('a key in annotationKeys or labelKeys');
  if (!podGroupGVR) return lacks('podGroupGVR');
  const source = minCountExpr?.trim() ? minCountExpr : defaultMinCountExpr;
  // Compiled here too, so that a fault has its line and shows before the webhook is deployed.
  const path = ['gangDiscovery', 'minCountExpr'];
  if (compileExpression(source, path.join('.'), () => locate(path), 'podGroup').lookups.length)
    refuse(path, 'calls lookup()', 'Take the size from "podGroup" alone.');
  return {
    name,
    annotationKeys,
    labelKeys,
    podGroupGVR,
    minCountExpr: source,
  };
}

export function coordinationOf(given: Given, checks: readonly CheckTemplate[]): GangCoordination {
  const values = given.chart.gangCoordination ?? {};
  const isNeeded = checks.some(({ needsGang }) => needsGang);
  const coordination: GangCoordination = {
    // It takes rights in every namespace, so it is on only for values that have a use for it.
    enabled: values.enabled ?? (isNeeded || gangSettingsIn(given).length > 0),
    timeoutSeconds: Math.ceil((parseDuration(values.timeout ?? defaults.gangTimeout) ?? 0) / 1000),
    masterPort: values.masterPort ?? defaults.masterPort,
    configMapMountPath: values.configMapMountPath ?? defaults.configMapMountPath,
    ncclTopoConfigMap: values.ncclTopoConfigMap === '' ? undefined : values.ncclTopoConfigMap,
    extraHostPathMounts: values.extraHostPathMounts ?? [],
    extraVolumeMounts: values.extraVolumeMounts ?? [],
    mirrorResourceClaims: values.mirrorResourceClaims ?? true,
  };
  if (values.ncclTopoShape) {
    const path = ['gangCoordination', 'ncclTopoShape'];
    if (coordination.ncclTopoConfigMap) given.warn(path, 'has no effect beside ncclTopoConfigMap');
    else {
      given.refuse(
        path,
        'asks for a topology file, and none is bundled',
        "Put your VM size's file in a ConfigMap, under the key topo.xml, in each namespace that runs gangs, and name it in ncclTopoConfigMap.",
      );
    }
  }
  if (coordination.enabled) refuseClashes(given, coordination, checks);
  else warnOfUnused(given, checks);
  if (coordination.enabled && !isNeeded) {
    given.warn(
      ['gangCoordination'],
      'is on, with rights in every namespace, though no check is nccl-allreduce: unless a check of yours needs its peers, set its "enabled" to false',
    );
  }
  return coordination;
}

function refuseClashes({ refuse }: Given, gang: GangCoordination, checks: readonly CheckTemplate[]): void {
  const reserved = [socketVolume, gangVolumeName, sharedMemoryVolume, topologyVolume];
  const taken = firstRepeat([...reserved, ...gang.extraHostPathMounts.map(({ name }) => name)]);
  if (taken >= 0) {
    const path = ['gangCoordination', 'extraHostPathMounts', taken - reserved.length, 'name'];
    refuse(path, 'is the name of another volume', 'Rename it.');
  }
  const extras = [...gang.extraHostPathMounts, ...gang.extraVolumeMounts];
  const mounts = [...checks.flatMap(({ container }) => container.volumeMounts ?? []), ...extras];
  const clash = mounts.find(
    ({ mountPath }) => posix.resolve(mountPath) === posix.resolve(gang.configMapMountPath),
  );
  if (clash) {
    const problem = `is also where "${clash.name}" is mounted`;
    refuse(['gangCoordination', 'configMapMountPath'], problem, 'Move one of them.');
  }
}

/** The given settings that mean something only with coordination. */
function gangSettingsIn({ chart }: Given): string[] {
  return [
    ...Object.keys(chart.gangCoordination ?? {}).filter(
      (key) => !['enabled', 'mirrorResourceClaims'].includes(key),
    ),
    ...(Object.keys(chart.gangDiscovery ?? {}).length ? ['gangDiscovery'] : []),
  ];
}

function warnOfUnused(given: Given, checks: readonly CheckTemplate[]): void {
  const unused = [
    ...checks.filter(({ needsGang }) => needsGang).map(({ container }) => container.name),
    ...gangSettingsIn(given),
  ];
  if (unused.length)
    given.warn(['gangCoordination', 'enabled'], `is false, so these have no effect: ${unused.join(', ')}`);
}
