import { describe, expect, it } from 'vitest';
import {
  admit,
  checksAnnotation,
  gpu,
  groupAnnotation,
  image,
  readValues,
  volcano,
} from '../../../support/preflight-pods.ts';

const allReduce = 'preflight-nccl-allreduce';
const gangVolume = 'nvsentinel-preflight-gang-config';
const socket = { name: 'nvsentinel-socket', mountPath: '/var/run' };
const checks = [
  { name: 'diag', image: 'diag:1', volumeMounts: [socket] },
  { name: 'loopback', image: 'loopback:1', env: [{ name: 'NCCL_DEBUG', value: 'WARN' }] },
  { name: 'long', image: 'long:1', defaultEnabled: false },
  { name: allReduce, image: 'allreduce:1' },
];
const configOf = (values = {}) =>
  readValues({ initContainers: checks, gangDiscovery: volcano, ...values }).config;
const podOf = ({ main, annotations, ...spec } = {}) => ({
  metadata: { annotations },
  spec: { containers: [{ name: 'main', resources: { limits: { [gpu]: '2' } }, ...main }], ...spec },
});
const inject = (pod, values) => admit(podOf(pod), configOf(values));
const firstCheck = (pod, values) => inject(pod, values).pod.spec.initContainers[0];
const names = (list) => list.map(({ name }) => name);
const choosing = (list) => ({ annotations: { [checksAnnotation]: list } });
const inGang = { annotations: { [groupAnnotation]: 'Job_1.a' } };

describe('matching', () => {
  const limits = (given) => ({ resources: { limits: given } });
  it.each([
    ['no resources', { main: { resources: undefined } }],
    ['no GPUs', { main: limits({ [gpu]: '0' }) }],
    ['only a network device', { main: limits({ 'vpc.amazonaws.com/efa': '1' }) }],
    [
      'GPUs in an init container alone',
      { main: limits({}), initContainers: [{ name: 'a', ...limits({ [gpu]: 1 }) }] },
    ],
    ['no GPUs and a bad annotation', { main: limits({}), ...choosing('nothing') }],
    ['an empty annotation', choosing('')],
    [
      'an annotation of blanks, in a gang',
      { annotations: { ...inGang.annotations, [checksAnnotation]: ' , ' } },
    ],
  ])('leaves alone a pod with %s', (_, pod) => {
    const result = inject(pod, { imagePullSecrets: [{ name: 'a' }] });
    expect([result.patch, result.checks, result.gang]).toEqual([[], [], undefined]);
  });

  it('matches a request for a configured resource', () => {
    const main = { resources: { requests: { 'nvidia.com/mig-1g.5gb': 1 } } };
    expect(inject({ main }, { gpuResourceNames: ['nvidia.com/mig-1g.5gb'] }).checks).toEqual([
      'diag',
      'loopback',
    ]);
  });

  it.each([
    [null, 'its top'],
    [{ spec: {} }, 'spec.containers'],
    [podOf({ main: { env: [{ name: 'KEY', value: ['secret'] }] } }), 'spec.containers.0.env.0.value'],
    [podOf({ main: limits({ cpu: 'many' }) }), 'spec.containers.0.resources.limits.cpu'],
  ])('refuses a malformed pod, quoting nothing of it: %#', (pod, place) => {
    expect(admit(pod, configOf())).toEqual({ allowed: false, message: `the pod is not valid at ${place}` });
  });
});

describe('selection and placement', () => {
  it('keeps the order of the annotation, which may name a check that is off by default', () => {
    expect(names(inject(choosing(' long,,diag ')).pod.spec.initContainers)).toEqual(['long', 'diag']);
  });

  it.each([
    ['loopbak', /unknown check "loopbak". Did you mean "loopback"\?/],
    ['diag, diag', /names "diag" twice/],
  ])('refuses "%s"', (list, message) => expect(inject(choosing(list)).message).toMatch(message));

  it('leaves all-reduce out of a pod in no gang, and says so if it was asked for', () => {
    expect(inject()).toMatchObject({ checks: ['diag', 'loopback'], warnings: [] });
    expect(inject(choosing(allReduce))).toMatchObject({
      patch: [],
      warnings: [expect.stringMatching(/in no gang/)],
    });
    expect(inject(inGang, { gangCoordination: { enabled: false } })).toMatchObject({
      checks: ['diag', 'loopback'],
      gang: undefined,
    });
  });

  it.each([
    ['append', ['-', '-'], ['setup', 'diag', 'loopback']],
    ['prepend', ['0', '1'], ['diag', 'loopback', 'setup']],
  ])('can %s', (initContainerPlacement, places, order) => {
    const { patch, pod } = inject({ initContainers: [{ name: 'setup' }] }, { initContainerPlacement });
    expect(patch.map(({ path }) => path)).toEqual([
      ...places.map((place) => `/spec/initContainers/${place}`),
      '/spec/volumes',
    ]);
    expect(names(pod.spec.initContainers)).toEqual(order);
  });
});

describe('a second call', () => {
  it.each([
    ['init container', { initContainers: [{ name: 'diag', image: 'diag:1', command: ['true'] }] }],
    ['container', { main: { name: 'diag' } }],
    ['sidecar', { initContainers: [{ ...firstCheck(), restartPolicy: 'Always' }] }],
  ])("refuses the user's %s with a check's name", (_, pod) => {
    expect(inject(pod).message).toMatch(/own container "diag" has the name of a preflight check/);
  });

  it('warns of a check whose image was changed', () => {
    const { pod } = inject();
    pod.spec.initContainers[0].image = 'mirror/diag:1';
    expect(admit(pod, configOf())).toMatchObject({
      patch: [],
      warnings: [expect.stringMatching(/"diag" .* another image/)],
    });
  });

  it('adds all-reduce after the other checks when the gang is named late', () => {
    const values = { initContainerPlacement: 'prepend' };
    const { pod } = inject({ initContainers: [{ name: 'setup' }] }, values);
    const again = admit({ ...pod, metadata: inGang }, configOf(values));
    expect(names(again.pod.spec.initContainers)).toEqual(['diag', 'loopback', allReduce, 'setup']);
    expect(names(again.pod.spec.volumes)).toContain(gangVolume);
  });

  it('keeps the mounted ConfigMap when the gang is renamed', () => {
    const metadata = { annotations: { [groupAnnotation]: 'other' } };
    expect(admit({ ...inject(inGang).pod, metadata }, configOf())).toMatchObject({
      patch: [],
      gang: undefined,
      warnings: [expect.stringContaining('preflight-volcano-ml-job-1-a')],
    });
  });

  it("refuses the user's volume with the gang volume's name", () => {
    expect(inject({ ...inGang, volumes: [{ name: gangVolume, emptyDir: {} }] }).message).toMatch(/Rename it/);
  });
});

describe('variables', () => {
  const valueFrom = { secretKeyRef: { name: 's', key: 'k' } };
  const env = [
    { name: 'NCCL_DEBUG', value: 'INFO' },
    { name: 'FI_KEY', valueFrom },
    { name: 'nccl_x' },
    { name: 'MY_NCCL_X' },
  ];

  it('come from the template, the webhook and the pod, and the first wins', () => {
    expect(
      inject({ main: { env } }, { processingStrategy: 'STORE_ONLY' }).pod.spec.initContainers[1].env,
    ).toEqual([
      { name: 'NCCL_DEBUG', value: 'WARN' },
      { name: 'NODE_NAME', valueFrom: { fieldRef: { fieldPath: 'spec.nodeName' } } },
      { name: 'PLATFORM_CONNECTOR_SOCKET', value: 'unix:///var/run/nvsentinel.sock' },
      { name: 'PROCESSING_STRATEGY', value: 'STORE_ONLY' },
      { name: 'FI_KEY', valueFrom },
    ]);
  });

  it('bring those that they and the mounts refer to', () => {
    const main = {
      env: [
        { name: 'ROOT' },
        { name: 'ARCH' },
        { name: 'KEY' },
        { name: 'LIB', value: '$(ROOT)/lib' },
        { name: 'LD_LIBRARY_PATH', value: '$(LIB):$$(KEY)' },
      ],
      volumeMounts: [{ name: 'nccl-lib', mountPath: '/lib', subPathExpr: '$(ARCH)' }],
    };
    expect(names(firstCheck({ main, volumes: [{ name: 'nccl-lib' }] }).env).slice(3)).toEqual([
      'ROOT',
      'ARCH',
      'LIB',
      'LD_LIBRARY_PATH',
    ]);
  });

  it("are overridden by all-reduce's extra ones", () => {
    const ncclAllreduceExtraEnv = [{ name: 'NCCL_DEBUG', value: 'TRACE' }];
    const { pod } = inject({ ...inGang, main: { env } }, { ncclAllreduceExtraEnv });
    const levels = pod.spec.initContainers.map(
      (check) => check.env.find(({ name }) => name === 'NCCL_DEBUG').value,
    );
    expect(levels).toEqual(['INFO', 'WARN', 'TRACE']);
  });
});

describe('resources', () => {
  const efa = 'vpc.amazonaws.com/efa';
  const asking = (limits, requests) => ({
    main: { resources: { limits: { [gpu]: '2', ...limits }, requests } },
  });

  it('are the most that one container asks for', () => {
    const containers = [
      { name: 'a', resources: { limits: { [gpu]: '2', [efa]: '1k' } } },
      { name: 'b', resources: { limits: { [gpu]: '10', [efa]: '32', 'example.com/other': '1' } } },
    ];
    const devices = { [gpu]: '10', [efa]: '1k' };
    expect(firstCheck({ containers }).resources).toEqual({
      limits: devices,
      requests: { ...devices, cpu: '100m', memory: '500Mi' },
    });
  });

  it("stay within the template's limit", () => {
    const initContainers = [{ name: 'a', image: 'a:1', resources: { limits: { memory: '256Mi', cpu: 1 } } }];
    expect(firstCheck({}, { initContainers }).resources.requests).toMatchObject({
      memory: '256Mi',
      cpu: '100m',
    });
  });

  it('keep a Guaranteed pod so', () => {
    const amounts = { [gpu]: '2', cpu: '16', memory: '64Gi' };
    expect(firstCheck(asking(amounts)).resources).toEqual({ limits: amounts, requests: amounts });
  });

  it('have a limit where every container has one', () => {
    const { limits, requests } = firstCheck(asking({ cpu: '4', memory: '64Mi' }, { cpu: '1' })).resources;
    expect([limits.cpu, limits.memory, requests.cpu, requests.memory]).toEqual([
      '4',
      '500Mi',
      '100m',
      '500Mi',
    ]);
  });

  it("leave the pod's own budget alone", () => {
    expect(firstCheck({ resources: { limits: { memory: '100Mi' } } }).resources.requests).toEqual({
      [gpu]: '2',
      cpu: '100m',
    });
  });

  it('may all come from claims, in a pod that names its checks', () => {
    const spec = { containers: [{ name: 'main' }], resourceClaims: [{ name: 'gpus' }] };
    const { config } = readValues('');
    const metadata = { annotations: { [checksAnnotation]: 'preflight-quick' } };
    expect(admit({ metadata, spec }, config).pod.spec.initContainers).toMatchObject([
      { name: 'preflight-quick', resources: { claims: [{ name: 'gpus' }] } },
    ]);
    const asking = { name: 'preflight-quick', command: ['a'], resources: { limits: { [gpu]: 1 } } };
    const { pod } = admit({ metadata, spec }, readValues({ initContainers: [asking] }).config);
    expect(pod.spec.initContainers[0].resources.limits).toEqual({});
    expect(admit({ spec }, config).patch).toEqual([]);
    expect(admit({ metadata, spec: { containers: spec.containers } }, config).patch).toEqual([]);
  });

  it("include the pod's claims, unless that is off", () => {
    const resourceClaims = [{ name: 'imex', resourceClaimTemplateName: 't' }];
    const claimsOf = (pod, values) => firstCheck({ ...pod, resourceClaims }, values).resources.claims;
    expect(claimsOf(inGang)).toEqual([{ name: 'imex' }]);
    expect(claimsOf({})).toEqual([{ name: 'imex' }]);
    expect(claimsOf(inGang, { gangCoordination: { mirrorResourceClaims: false } })).toBeUndefined();
  });
});

describe('volumes', () => {
  const mounting = (...volumeMounts) => ({
    main: { volumeMounts },
    volumes: [...new Set(names(volumeMounts))].map((name) => ({ name })),
  });

  it('are inherited by name, each part of one, with no propagation to the host', () => {
    const parts = ['a', 'b'].map((subPath) => ({ name: 'nvtcpxo-lib', mountPath: `/${subPath}`, subPath }));
    const shared = { name: 'nccl-x', mountPath: '/x', mountPropagation: 'Bidirectional' };
    expect(firstCheck(mounting(...parts, shared, { name: 'data', mountPath: '/data' })).volumeMounts).toEqual(
      [socket, ...parts, { ...shared, mountPropagation: 'HostToContainer' }],
    );
  });

  it('mount /dev/shm once', () => {
    const { spec } = inject({ ...inGang, ...mounting({ name: 'dev-shm', mountPath: '/dev/shm/' }) }).pod;
    expect(names(spec.initContainers[1].volumeMounts)).toEqual(['dev-shm', gangVolume]);
    expect(names(spec.volumes)).not.toContain('dshm');
  });

  it('give a gang its ConfigMap, shared memory, topology and extras', () => {
    const gangCoordination = {
      timeout: '1m30s',
      masterPort: 1234,
      configMapMountPath: '/gang',
      ncclTopoConfigMap: 'topology',
      extraHostPathMounts: [
        { name: 'efa', hostPath: '/opt/amazon', mountPath: '/efa', hostPathType: 'Directory' },
      ],
      extraVolumeMounts: [
        { name: 'own', mountPath: '/own', readOnly: false },
        { name: 'absent', mountPath: '/absent' },
      ],
    };
    const { pod, gang, warnings } = inject({ ...inGang, volumes: [{ name: 'own' }] }, { gangCoordination });
    expect(gang.id).toBe('volcano-ml-Job_1.a');
    expect(pod.spec.volumes.slice(1)).toEqual([
      { name: socket.name, hostPath: { path: '/var/run/nvsentinel', type: 'DirectoryOrCreate' } },
      { name: gangVolume, configMap: { name: 'preflight-volcano-ml-job-1-a', optional: true } },
      { name: 'dshm', emptyDir: { medium: 'Memory', sizeLimit: '64Gi' } },
      { name: 'nccl-topo', configMap: { name: 'topology', optional: true } },
      { name: 'efa', hostPath: { path: '/opt/amazon', type: 'Directory' } },
    ]);
    const { volumeMounts, env } = pod.spec.initContainers[2];
    expect(volumeMounts).toEqual([
      { name: gangVolume, mountPath: '/gang', readOnly: true },
      { name: 'dshm', mountPath: '/dev/shm' },
      { name: 'nccl-topo', mountPath: '/etc/nccl', readOnly: true },
      { name: 'efa', mountPath: '/efa', readOnly: true },
      { name: 'own', mountPath: '/own', readOnly: false },
    ]);
    expect(
      env.slice(3).map(({ name, value, valueFrom }) => `${name}=${value ?? valueFrom.fieldRef.fieldPath}`),
    ).toEqual([
      'GANG_ID=volcano-ml-Job_1.a',
      'GANG_CONFIG_DIR=/gang',
      'GANG_TIMEOUT_SECONDS=90',
      'MASTER_PORT=1234',
      'POD_NAME=metadata.name',
      'POD_IP=status.podIP',
    ]);
    expect(warnings).toEqual(['the pod has no volume "absent", so its checks run without it']);
  });

  it('have no socket if none is configured', () => {
    const { spec } = inject({}, { connectorSocket: '' }).pod;
    expect(JSON.stringify(spec)).not.toMatch(/socket/i);
  });
});

it('adds the pull secrets that the pod lacks', () => {
  const { pod } = inject(
    { imagePullSecrets: [{ name: 'b' }] },
    { imagePullSecrets: [{ name: 'a' }, { name: 'b' }] },
  );
  expect(names(pod.spec.imagePullSecrets)).toEqual(['b', 'a']);
});

describe('the default check', () => {
  const { config } = readValues('');

  it('is the quick one, with no volume', () => {
    const { spec } = admit(podOf(), config).pod;
    expect(spec.initContainers).toMatchObject([
      { image, command: ['aicr', 'preflight'], securityContext: { runAsNonRoot: true } },
    ]);
    expect([spec.volumes, spec.initContainers[0].securityContext.runAsUser]).toEqual([undefined, undefined]);
  });

  it('can start in a pod that runs as root', () => {
    const { spec } = admit(podOf({ securityContext: { runAsUser: 0 } }), config).pod;
    expect(spec.initContainers[0].securityContext.runAsUser).toBe(1000);
  });
});
