import { describe, expect, it } from 'vitest';
import { image, readValues, volcano } from '../../../support/preflight-pods.ts';
import { hasSamples, readSample } from '../../../support/samples.ts';

const containersOf = (values, options) =>
  readValues(values, options).config.checks.map(({ container }) => container);
const check = (fields) => `initContainers:\n  - name: a\n    image: a:1\n    ${fields}`;

it('has the documented defaults', () => {
  const { config, warnings } = readValues('');
  expect(warnings).toEqual([]);
  expect(config).toMatchObject({
    placement: 'append',
    gpuResourceNames: ['nvidia.com/gpu'],
    processingStrategy: 'EXECUTE_REMEDIATION',
    gangDiscovery: undefined,
    gangCoordination: {
      enabled: false,
      timeoutSeconds: 600,
      masterPort: 29500,
      configMapMountPath: '/etc/preflight',
      mirrorResourceClaims: true,
    },
  });
});

it("falls back to the chart's checks without an image, and says so", () => {
  const { config, warnings } = readValues({ global: { image: { tag: 'v1' } } }, {});
  expect(config.checks.map(({ container }) => container.image)).toEqual(
    ['dcgm-diag', 'nccl-loopback', 'nccl-allreduce'].map(
      (name) => `ghcr.io/nvidia/nvsentinel/preflight-${name}:v1`,
    ),
  );
  expect(warnings).toEqual([expect.stringContaining("NVSentinel's images")]);
});

it('reads the same values bare and under preflight, and keeps nothing of other charts', () => {
  const preflight = { initContainerPlacement: 'prepend', gangDiscovery: volcano };
  const nested = readValues({
    global: { password: 'hunter2' },
    'mongodb-store': { password: 'hunter2' },
    preflight,
  });
  expect(nested.config).toEqual(readValues(preflight).config);
  expect(nested.config.gangDiscovery).toEqual({
    ...volcano,
    labelKeys: [],
    minCountExpr: 'podGroup.spec.minMember',
  });
});

it.each([
  ['host:5000/a', undefined, 'host:5000/a:latest'],
  ['a:1', 'v2', 'a:1'],
  ['a@sha256:abc', 'v2', 'a@sha256:abc'],
  [{ repository: 'a', tag: '' }, 'v2', 'a:v2'],
  [{ repository: 'a', tag: '1.10' }, 'v2', 'a:1.10'],
  [undefined, 'v2', image],
])('names the image %j with the global tag %s', (given, tag, expected) => {
  const initContainers = [{ name: 'a', image: given, args: ['preflight'] }];
  expect(containersOf({ global: { image: { tag } }, initContainers })[0].image).toBe(expected);
});

it.each(['1.10', '1.0'])('keeps the unquoted tag %s as written', (tag) => {
  expect(containersOf(`initContainers: [{name: a, image: {repository: a, tag: ${tag}}}]`)[0].image).toBe(
    `a:${tag}`,
  );
});

it("takes DCGM's settings from the container, then global, then the dcgm block", () => {
  const variablesOf = (env) =>
    containersOf({
      global: { dcgm: { service: { endpoint: 'shared' } } },
      dcgm: { service: { endpoint: 'own', port: 1 }, diagLevel: 3 },
      initContainers: [{ name: 'preflight-dcgm-diag', image: 'a:1', env }],
    })[0].env.map(({ value }) => value);
  expect(variablesOf([])).toEqual(['shared:1', '3']);
  expect(variablesOf([{ name: 'DCGM_DIAG_LEVEL', value: 4 }])).toEqual(['shared:1', '4']);
  expect(readValues('dcgm: {processingStrategy: STORE_ONLY}').config.processingStrategy).toBe('STORE_ONLY');
});

it('reads patterns as globs', () => {
  const [pattern] = readValues({ ncclEnvPatterns: ['A.?_[0-3]*'] }).config.envPatterns;
  expect(
    ['A.b_1', 'A.b_1xy', 'Axb_1', 'A.b_4', 'a.b_1', 'XA.b_1'].filter((name) => pattern.test(name)),
  ).toEqual(['A.b_1', 'A.b_1xy']);
});

it.each([
  ['- a', /:1: it holds no Helm values/],
  ['apiVersion: v1\nkind: ConfigMap', /:1: it holds no Helm values/],
  ['global: {}\nprefligth: {}', /:2: .*Did you mean "preflight"/],
  ['global: {}\npreflight:\n  initContainer: []', /:3: .*Did you mean "initContainers"/],
  ['webhook:\n  failurePolicy: fail', /:2: .*Did you mean "Fail"/],
  ['webhook:\n  timeoutSeconds: 31', /:2: .*from 1 to 30/],
  ['webhook:\n  createIssuer: false', /:2: .*Set webhook.certIssuer/],
  ['serviceAccount:\n  create: false', /:2: .*Set serviceAccount.name/],
  ['initContainers:\n  - name: a\n    image: {repository: a, tag: 0123}', /:3: .*a tag in quotes/],
  ['preflight: {}\nglobl: {}', /:2: .*Did you mean "global"/],
  ['initContainers: []', /:1: .*nothing would be checked/],
  ['gpuResourceNames: []', /:1: .*no pod would be checked/],
  ['initContainers:\n  - name: preflight-dcgm-diag', /:2: .*with no command/],
  ['initContainers:\n  - name: a\n    image: {repository: a, tga: x}', /:3: .*Did you mean "tag"/],
  [`${check('')}\n  - {name: a, image: b}`, /:5: .*name of an earlier check/],
  [check('restartPolicy: Always'), /:4: .*a sidecar/],
  [check('securityContext: {capabilites: {}}'), /:4: .*Did you mean "capabilities"/],
  [check('resources: {requests: {memory: 1Gi}, limits: {memory: 900Mi}}'), /:4: .*no more than its limits/],
  [check('resources: {limits: {memory: 1GB}}'), /:4: .*a quantity/],
  [check('volumeMounts: [{name: a, mountPath: /a}, {name: b, mountPath: /a/}]'), /:4: .*a second time/],
  [
    `${check('volumeMounts: [{name: a, mountPath: /etc/preflight}]')}\ngangCoordination: {enabled: true}`,
    /also where "a" is mounted/,
  ],
  ['ncclEnvPatterns: ["NCCL_(A|B)"]', /:1: .*a name, in which/],
  ['ncclEnvPatterns: ["[z-a]"]', /:1: .*runs backwards/],
  ['gangCoordination:\n  timeout: 600', /:2: .*such as 10m/],
  ['gangCoordination:\n  ncclTopoShape: ndv5', /:2: "gangCoordination.ncclTopoShape" .*ncclTopoConfigMap/],
  [
    'gangCoordination:\n  extraHostPathMounts:\n    - {name: dshm, hostPath: /a, mountPath: /a}',
    /:3: .*another volume/,
  ],
  ['gangDiscovery: {name: volcano}', /:1: .*lacks a key/],
  ['namespaceSelector:\n  matchExpressions: [{key: a, operator: In}]', /:2: .*values for In/],
  [
    { gangDiscovery: { minCountExpr: 'podgroup.spec.minMember', ...volcano } },
    /:2: .*minCountExpr does not compile/,
  ],
])('refuses %j', (values, message) => {
  expect(() => readValues(values)).toThrow(message);
});

it.each([
  ['autoscaling: {}', /:1: "autoscaling" is not a setting/],
  [check('livenessProbe: {}'), /:4: "initContainers\[0].livenessProbe" is not a setting/],
  [check('defaultEnabled: false'), /only annotated pods/],
  [check('args: ["--check=quick,nccl-allreduce"]'), /left out of pods in no gang/],
  ['preflight:\ngangDiscovery: {}', /:2: "gangDiscovery" has no effect outside "preflight"/],
  ['global: {preflight: {enabled: false}}', /"global.preflight.enabled" is false/],
  ['image: {repository: a}', /--image names/],
  ['service: {targetPort: 9443}', /"service.targetPort" has no effect/],
  ['webhook: {certIssuer: a}', /"webhook.certIssuer" has an effect only/],
  ['dcgm: {diagLevel: 3}', /no check is dcgm-diag/],
  ['ncclAllreduceExtraEnv: [{name: A}]', /no check is nccl-allreduce/],
  ['gangCoordination: {enabled: false, masterPort: 1}', /no effect: masterPort/],
])('warns of %j', (values, message) => {
  expect(readValues(values).warnings).toEqual([expect.stringMatching(message)]);
});

describe.skipIf(!hasSamples)("NVSentinel's own values", () => {
  it('are all known, and their lists are our defaults', () => {
    const { config, warnings } = readValues(
      readSample('chart-values/nvsentinel/charts/preflight/values.yaml'),
    );
    expect(warnings).toEqual([expect.stringContaining('--image names')]);
    expect(config.checks.map(({ needsGang }) => needsGang)).toEqual([false, false, true]);
    expect({ ...config, checks: [], values: {} }).toEqual({
      ...readValues('gangCoordination: {enabled: true}').config,
      checks: [],
      values: {},
    });
  });

  it('may be those of the parent chart', () => {
    const { warnings } = readValues(readSample('chart-values/nvsentinel/values.yaml'));
    expect(warnings).toEqual([expect.stringContaining('global.preflight.enabled')]);
  });
});
