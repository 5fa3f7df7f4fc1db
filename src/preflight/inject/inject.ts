import * as v from 'valibot';
import { AicrError, invalid } from '../../core/errors.ts';
import { configMapPrefix, gangOf, gangVolumeName, type Gang } from '../gang/identity.ts';
import type { PreflightConfig, Template } from '../values/config.ts';
import { podSchema, type Pod, type PodSpec } from './pod.ts';
import { devicesOf, resourcesFor } from './resources.ts';
import { checksAnnotation, isInjected, selectChecks } from './selection.ts';
import { inheritedVariables, injectedVariables, variablesFor } from './variables.ts';
import { mountsFor, offeredVolumes } from './volumes.ts';

interface PatchOperation {
  op: 'add';
  path: string;
  value: unknown;
}

interface Admission {
  allowed: true;
  /** Empty if the pod needs no check, or has them all. */
  patch: PatchOperation[];
  warnings: string[];
  /** The checks that the pod will run, with those that it already has. */
  checks: string[];
  /** The gang whose ConfigMap the pod mounts. */
  gang?: Gang;
}

export type Injection = Admission | { allowed: false; message: string };

/** The user of this product's image. */
const unprivilegedUser = 1000;

/** What to do with a pod under admission. It reads and changes nothing else. */
export function injectionFor(pod: unknown, namespace: string, config: PreflightConfig): Injection {
  const parsed = v.safeParse(podSchema, pod, { abortEarly: true });
  // Valibot's message would quote the value, which may be a secret.
  if (!parsed.success)
    return {
      allowed: false,
      message: `the pod is not valid at ${v.getDotPath(parsed.issues[0]) ?? 'its top'}`,
    };
  const gang = config.gangCoordination.enabled ? gangOf(pod, namespace, config.gangDiscovery) : undefined;
  try {
    return admit(parsed.output, gang, config);
  } catch (error) {
    if (error instanceof AicrError) return { allowed: false, message: error.message };
    throw error;
  }
}

function admit({ metadata, spec }: Pod, gang: Gang | undefined, config: PreflightConfig): Admission {
  const warnings: string[] = [];
  const untouched: Admission = { allowed: true, patch: [], warnings, checks: [] };
  const annotation = metadata.annotations[checksAnnotation];
  const hasGpus = Object.keys(devicesOf(spec, config.gpuResourceNames)).length > 0;
  // A pod does not show what a claim holds, so its annotation must say that there are GPUs to check.
  const claimsGpus = annotation !== undefined && claimsOf(spec, config).length > 0;
  if (!hasGpus && !claimsGpus) return untouched;

  const checks: Template[] = [];
  for (const { container, needsGang } of selectChecks(annotation, config.checks)) {
    if (gang || !needsGang) checks.push(container);
    else if (annotation !== undefined) {
      const reason = config.gangCoordination.enabled ? 'the pod is in no gang' : 'gang coordination is off';
      warnings.push(`"${container.name}" is left out, as ${reason}`);
    }
  }
  if (!checks.length) return untouched;
  const joined = gang && !mountsOtherGang(spec, gang, warnings) ? gang : undefined;

  const missing = checks.filter((check) => !isInjected(check, spec, warnings));
  const names = checks.map(({ name }) => name);
  const { containers, volumes } = complete(missing, spec, gang, config, warnings);
  const afterEarlierChecks =
    spec.initContainers.map(({ name }) => names.includes(name)).lastIndexOf(true) + 1;
  const secrets = new Set(config.imagePullSecrets.map(({ name }) => name));
  for (const { name } of spec.imagePullSecrets) secrets.delete(name ?? '');
  const patch = [
    ...additions(
      spec,
      'initContainers',
      containers,
      config.placement === 'prepend' ? afterEarlierChecks : undefined,
    ),
    ...additions(spec, 'volumes', volumes),
    ...additions(
      spec,
      'imagePullSecrets',
      [...secrets].map((name) => ({ name })),
    ),
  ];
  return { allowed: true, patch, warnings: [...new Set(warnings)], checks: names, gang: joined };
}

/** Another webhook may name the group after our first call. The pod then stays with the ConfigMap that it mounts. */
function mountsOtherGang({ volumes }: PodSpec, gang: Gang, warnings: string[]): boolean {
  const volume = volumes.find(({ name }) => name === gangVolumeName);
  const mounted = volume?.configMap?.name;
  if (!volume || mounted === gang.configMapName) return false;
  if (!mounted?.startsWith(configMapPrefix))
    throw invalid(`the pod's own volume "${gangVolumeName}" has a name that preflight needs`, {
      remedy: 'Rename it.',
    });
  warnings.push(
    `the pod already mounts the gang ConfigMap ${mounted}, and keeps it in place of ${gang.configMapName}`,
  );
  return true;
}

/** Makes containers of the templates, and finds the volumes that the pod lacks for them. */
function complete(
  checks: readonly Template[],
  spec: PodSpec,
  gang: Gang | undefined,
  config: PreflightConfig,
  warnings: string[],
): { containers: object[]; volumes: object[] } {
  const present = spec.volumes.map(({ name }) => name);
  const offered = offeredVolumes(config, gang?.configMapName).filter(({ name }) => !present.includes(name));
  const available = new Set([...present, ...offered.map(({ name }) => name)]);
  const devices = devicesOf(spec, [...config.gpuResourceNames, ...config.networkResourceNames]);
  const claims = claimsOf(spec, config);
  const injected = injectedVariables(config, gang?.id);
  const containers = checks.map((check) => {
    const mounts = mountsFor(check, { spec, config, inGang: gang !== undefined, available, warnings });
    return {
      ...check,
      env: variablesFor(check, injected, inheritedVariables(spec, config.envPatterns, mounts)),
      resources: resourcesFor(check, spec, devices, claims, config.gpuResourceNames),
      securityContext: securityFor(check, spec),
      volumeMounts: mounts.length ? mounts : undefined,
    };
  });
  const mounted = new Set(
    containers.flatMap(({ volumeMounts = [] }) => volumeMounts.map(({ name }) => name)),
  );
  return { containers, volumes: offered.filter(({ name }) => mounted.has(name)) };
}

function claimsOf({ resourceClaims }: PodSpec, config: PreflightConfig): string[] {
  return config.gangCoordination.mirrorResourceClaims ? resourceClaims.map(({ name }) => name) : [];
}

/** A check that must not run as root would never start if it took the user 0 from its pod. */
function securityFor({ securityContext: own }: Template, spec: PodSpec): object | undefined {
  if (!own?.runAsNonRoot || spec.securityContext?.runAsUser !== 0) return own;
  return { ...own, runAsUser: own.runAsUser ?? unprivilegedUser };
}

function additions(
  spec: PodSpec,
  list: 'initContainers' | 'volumes' | 'imagePullSecrets',
  items: readonly object[],
  start?: number,
): PatchOperation[] {
  const path = `/spec/${list}`;
  if (items.length && !spec[list].length) return [{ op: 'add', path, value: items }];
  return items.map((value, index) => ({
    op: 'add',
    path: `${path}/${start === undefined ? '-' : start + index}`,
    value,
  }));
}
