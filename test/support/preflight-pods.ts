import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { stringify } from 'yaml';
import { silentLogger } from '../../src/core/logger.ts';
import { injectionFor } from '../../src/preflight/inject/inject.ts';
import { parsePreflightConfig } from '../../src/preflight/values/read.ts';

export const image = 'registry.example.com/aicr-actions:0.1.0';
export const gpu = 'nvidia.com/gpu';
export const checksAnnotation = 'nvsentinel.nvidia.com/preflight-checks';
export const groupAnnotation = 'scheduling.k8s.io/group-name';

export const volcano = {
  name: 'volcano',
  annotationKeys: [groupAnnotation],
  podGroupGVR: { group: 'scheduling.volcano.sh', version: 'v1beta1', resource: 'podgroups' },
};

/** Reads values, given as YAML or as data. */
export function readValues(values, options = { image }) {
  const warnings = [];
  const text = typeof values === 'string' ? values : stringify(values);
  const log = { ...silentLogger, warn: (message) => warnings.push(message) };
  return { config: parsePreflightConfig({ file: 'values.yaml', text }, { log, ...options }), warnings };
}

/** The injection, with the pod that the API server would make of its patch. */
export function admit(pod, config, namespace = 'ml') {
  const injection = injectionFor(pod, namespace, config);
  if (!injection.allowed) return injection;
  const [copy, patch] = JSON.parse(JSON.stringify([pod, injection.patch]));
  return { ...injection, pod: jsonPatch.applyPatch(copy, patch, true).newDocument };
}

const checkNames = ['first', 'second', 'preflight-nccl-allreduce'];
const some = (...items) => fc.shuffledSubarray(items);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });

export const anyValues = fc.record({
  initContainerPlacement: fc.constantFrom('append', 'prepend'),
  imagePullSecrets: some({ name: 'a' }, { name: 'b' }),
  gangDiscovery: fc.constant(volcano),
  gangCoordination: fc.record({
    enabled: fc.constantFrom(true, true, false),
    ncclTopoConfigMap: fc.constantFrom('', 'topology'),
    extraHostPathMounts: some({ name: 'efa', hostPath: '/opt/amazon', mountPath: '/opt/lib' }),
    extraVolumeMounts: some({ name: 'data', mountPath: '/data' }, { name: 'absent', mountPath: '/absent' }),
  }),
  initContainers: fc.tuple(
    ...checkNames.map((name) =>
      fc.record({
        name: fc.constant(name),
        image: fc.constant('example.com/check:1'),
        defaultEnabled: fc.constantFrom(true, true, false),
        resources: fc.constantFrom(
          {},
          { limits: { memory: '64Mi', cpu: '50m' } },
          { requests: { memory: '4Gi', [gpu]: 1 } },
        ),
        volumeMounts: some(
          { name: 'nvsentinel-socket', mountPath: '/var/run' },
          { name: 'data', mountPath: '/dev/shm' },
        ),
      }),
    ),
  ),
});

const volumeNames = ['dev-shm', 'dshm', 'nccl-topo', 'nccl-plugin', 'data'];
const anyMount = fc.record({
  name: fc.constantFrom(...volumeNames),
  mountPath: fc.constantFrom('/dev/shm', '/dev/shm/', '/etc/preflight', '/etc/nccl', '/var/run', '/opt/lib'),
});

const anyContainer = (name) =>
  fc
    .record({
      gpus: fc.constantFrom('0', '1', '8'),
      compute: fc.constantFrom(
        {},
        { cpu: '2', memory: '1Gi' },
        { cpu: '10m', memory: '32Mi' },
        { memory: '8Gi' },
      ),
      env: maybe(
        some({ name: 'NCCL_DEBUG', value: name }, { name: 'NODE_NAME', value: 'x' }, { name: 'HOME' }),
      ),
      volumeMounts: fc.uniqueArray(anyMount, { selector: ({ mountPath }) => mountPath, maxLength: 3 }),
    })
    .map(({ gpus, compute, ...rest }) => ({
      name,
      image: 'example.com/train:1',
      resources: { limits: { ...compute, [gpu]: gpus } },
      ...rest,
    }));

/** Pods that the API server accepts, whose mounts and resources get in the way of the checks'. */
export const anyPod = fc
  .record({
    containers: fc.oneof(
      fc.tuple(anyContainer('main')),
      fc.tuple(anyContainer('main'), anyContainer('side')),
    ),
    initContainers: maybe(some({ name: 'setup', image: 'example.com/setup:1' })),
    imagePullSecrets: maybe(some({ name: 'a' }, { name: 'own' })),
    resourceClaims: maybe(some({ name: 'channel', resourceClaimName: 'channel' })),
    selection: maybe(some(...checkNames).map(String)),
    group: maybe(fc.constant('job')),
  })
  .map(({ selection, group, ...spec }) => {
    const mounted = new Set(
      spec.containers.flatMap(({ volumeMounts }) => volumeMounts.map(({ name }) => name)),
    );
    const volumes = mounted.size ? [...mounted].map((name) => ({ name, emptyDir: {} })) : undefined;
    const annotations = { [checksAnnotation]: selection, [groupAnnotation]: group };
    const pod = {
      apiVersion: 'v1',
      kind: 'Pod',
      metadata: { generateName: 'train-', annotations },
      spec: { ...spec, volumes },
    };
    return JSON.parse(JSON.stringify(pod));
  });
