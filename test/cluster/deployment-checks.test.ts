import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { silentLogger } from '../../src/core/logger.ts';
import { connect } from '../../src/kube/connect.ts';
import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { loadData } from '../../src/recipe/catalog/data.ts';
import { builtinChecks } from '../../src/validate/live/builtin.ts';
import { planFor } from '../../src/validate/live/plan.ts';
import { runCheck as runOne } from '../../src/validate/live/run-check.ts';
import { sharedReads } from '../../src/validate/live/shared-reads.ts';
import { accountWithRights, runCheck } from '../rig/checks.ts';
import { addClusterPolicy, addDeployment, defineKind, playRecipe, workload } from '../rig/deployed.ts';
import {
  addNodes,
  adminKubeconfig,
  api,
  createNamespace,
  eksNode,
  requestsBy,
  run,
  tools,
  waitFor,
} from '../rig/index.ts';
import { readOnlyChecks, thirteenComponents } from '../support/deployed-recipe.ts';
import { scratch } from '../support/files.ts';

const ofRelease = (name) => ({ labels: { 'app.kubernetes.io/instance': name } });
const failed = (pattern) => ({
  status: 'failed',
  message: expect.stringMatching(pattern),
  remedy: expect.any(String),
});
const denied = failed(/may not|forbidden|not allowed/i);
const passed = { status: 'passed' };

describe('the GPU Operator', () => {
  const checks = ['operator-health', 'gpu-operator-version', 'gpu-operator-health'];

  it.each(checks)('%s skips without it, and fails where it is missing or denied', async (name) => {
    const ref = { name: 'gpu-operator', namespace: 'default' };
    const disabled = { componentRefs: [{ ...ref, overrides: { enabled: false } }] };
    expect(await runCheck(name, { recipe: disabled, kubeconfig: adminKubeconfig })).toMatchObject({
      status: 'skipped',
    });
    const recipe = { componentRefs: [ref] };
    expect(await runCheck(name, { recipe })).toMatchObject(failed(/no Deployment in the namespace default/));
    expect(await runCheck(name, { recipe, without: ['deployments'] })).toMatchObject(denied);
  });

  it('is healthy only while a pod is ready, and has the version of its image', async () => {
    const namespace = await createNamespace();
    const labels = { 'app.kubernetes.io/version': 'v25.10.1' };
    await addDeployment(namespace, 'gpu-operator', {
      labels,
      image: 'example.test/gpu-operator:v24.3.0-ubi9',
    });
    const recipe = { componentRefs: [{ name: 'gpu-operator', namespace }] };
    const health = await runCheck('operator-health', { recipe });
    expect(health).toMatchObject(passed);
    const { account } = health;
    const version = (value) => {
      const validation = {
        deployment: { constraints: [{ name: 'Deployment.gpu-operator.version', value }] },
      };
      return runCheck('gpu-operator-version', { recipe: { ...recipe, validation }, account });
    };
    expect(await version('>= v24.3.0')).toMatchObject({ ...passed, found: 'v24.3.0' });
    expect(await version('24.3.0')).toMatchObject(passed);
    expect(await version('>= v24.6.0')).toMatchObject(failed(/is v24.3.0, which does not meet >= v24.6.0/));

    const pods = `/api/v1/namespaces/${namespace}/pods`;
    const [{ metadata, status }] = (await api('GET', pods)).items;
    const state = { waiting: { reason: 'CrashLoopBackOff' } };
    await api('PATCH', `${pods}/${metadata.name}/status`, {
      status: {
        conditions: [{ type: 'Ready', status: 'False' }],
        containerStatuses: [{ ...status.containerStatuses[0], ready: false, restartCount: 5, state }],
      },
    });
    expect(await runCheck('operator-health', { recipe, account })).toMatchObject(failed(/CrashLoopBackOff/));

    await api('PATCH', `/apis/apps/v1/namespaces/${namespace}/deployments/gpu-operator`, {
      spec: { replicas: 0 },
    });
    await expect
      .poll(() => runCheck('operator-health', { recipe, account }), { timeout: 20_000 })
      .toMatchObject(failed(/No pod is meant to run/));
  });

  it('needs a ready ClusterPolicy, and an exporter with pods unless the recipe turns it off', async () => {
    const namespace = await createNamespace();
    onTestFinished(await defineKind('nvidia.com', 'v1', 'ClusterPolicy', 'clusterpolicies'));
    await addDeployment(namespace, 'gpu-operator');
    const ref = { name: 'gpu-operator', namespace };
    const recipe = { componentRefs: [{ ...ref, overrides: { dcgmExporter: { enabled: false } } }] };
    const first = await runCheck('gpu-operator-health', { recipe });
    expect(first).toMatchObject(failed(/NotFound in ClusterPolicy/));
    const check = (recipe) => runCheck('gpu-operator-health', { recipe, account: first.account });
    await addClusterPolicy({ state: 'ready', namespace });
    expect(await check(recipe)).toMatchObject(passed);

    const exporter = workload('DaemonSet', 'nvidia-dcgm-exporter');
    exporter.spec.template.spec.nodeSelector = { nowhere: 'true' };
    await api('POST', `/apis/apps/v1/namespaces/${namespace}/daemonsets`, exporter);
    await expect
      .poll(() => check({ componentRefs: [ref] }), { timeout: 20_000 })
      .toMatchObject(failed(/No pod is meant to run for .*nvidia-dcgm-exporter/));
    await api('PATCH', '/apis/nvidia.com/v1/clusterpolicies/cluster-policy', {
      status: { state: 'notReady' },
    });
    expect(await check(recipe)).toMatchObject(failed(/notReady/));
  });
});

describe('the components', () => {
  it.each(['expected-resources', 'platform-health'])('%s judges each one that is enabled', async (name) => {
    const namespace = await createNamespace();
    await addDeployment(namespace, 'web', ofRelease('web'));
    await api('POST', `/api/v1/namespaces/${namespace}/secrets`, { metadata: { name: 'key' } });
    const web = { name: 'web', namespace, expectedResources: [{ kind: 'Secret', name: 'key' }] };
    const off = { name: 'off', namespace: 'absent', overrides: { enabled: false } };
    const check = (componentRefs, options = {}) => runCheck(name, { recipe: { componentRefs }, ...options });
    expect(await check([web, off])).toMatchObject(passed);
    expect(await check([web], { without: ['pods'] })).toMatchObject(denied);
    const admin = { kubeconfig: adminKubeconfig };
    expect(await check([web, { name: 'db', namespace }], admin)).toMatchObject(
      failed(/Component\/db: none of its/),
    );
    expect(await check([{ name: 'db', namespace: 'absent' }], admin)).toMatchObject(failed(/absent/));
    const expectedResources = [{ kind: 'ConfigMap', name: 'settings' }];
    expect(await check([{ ...web, expectedResources }])).toMatchObject(failed(/ConfigMap\/settings/));
  });

  it("meets assertions from the recipe and from a data folder's registry", async () => {
    const namespace = await createNamespace();
    await addDeployment(namespace, 'web', ofRelease('web'));
    const test = (timeout, ...operations) =>
      JSON.stringify({
        apiVersion: 'chainsaw.kyverno.io/v1alpha1',
        kind: 'Test',
        spec: { timeouts: { assert: timeout }, steps: [{ name: 'all', try: operations }] },
      });
    const available = (count) => ({
      assert: {
        resource: {
          apiVersion: 'apps/v1',
          kind: 'Deployment',
          metadata: { name: 'web', namespace },
          status: { [`(availableReplicas >= \`${count}\`)`]: true },
        },
      },
    });
    const noPod = (phase, kind = 'Pod') => ({
      error: { resource: { apiVersion: 'v1', kind, status: { phase } } },
    });
    const check = (healthCheckAsserts, options = {}) =>
      runCheck('expected-resources', {
        recipe: { componentRefs: [{ name: 'web', namespace, healthCheckAsserts }] },
        ...options,
      });

    const met = await check(test('0', available(1), noPod('Pending')));
    expect(met).toMatchObject({ ...passed, message: expect.stringContaining('2 assertions met') });
    const { account } = met;
    expect(await check(test('0', noPod('Running')), { account })).toMatchObject(
      failed(/nothing may match, but found .*Pod\/web-/),
    );
    expect(await check(test('0', noPod('Pending', 'Pdo')), { account })).toMatchObject(failed(/no kind Pdo/));
    const settings = 'apiVersion: v1\nkind: ConfigMap\nmetadata: {name: settings}\ndata: {mode: fast}\n';
    expect(await check(settings, { account })).toMatchObject(denied);

    const registry = {
      apiVersion: 'aicr.nvidia.com/v1alpha1',
      kind: 'ComponentRegistry',
      components: [
        { name: 'web', displayName: 'web', healthCheck: { assertFile: 'checks/web/health-check.yaml' } },
      ],
    };
    const data = scratch({
      'registry.yaml': JSON.stringify(registry),
      'checks/web/health-check.yaml': test('100ms', available(2)),
    });
    const result = await check(undefined, { account, catalog: loadData(data, builtinCatalog()).catalog });
    expect(result).toMatchObject(
      failed(/health-check.yaml:1: in .*Deployment\/web, status.\(availableReplicas >= `2`\) is not true/),
    );
  });
});

it('gpu-pool-consistency names the short node and both counts', async () => {
  await addNodes([eksNode('whole', 'h100'), eksNode('short', 'h100')]);
  const first = await runCheck('gpu-pool-consistency');
  expect(first).toMatchObject(passed);
  await api('PATCH', '/api/v1/nodes/short/status', { status: { allocatable: { 'nvidia.com/gpu': '7' } } });
  expect(await runCheck('gpu-pool-consistency', { account: first.account })).toMatchObject({
    ...failed(/^short has 7 usable GPUs where pool h100\S* has 8\.$/),
    nodes: ['short'],
  });
  expect(await runCheck('gpu-pool-consistency', { without: ['nodes'] })).toMatchObject(denied);
});

describe('helm-release-versions', () => {
  const secret = 'a-password-in-the-values';
  const check = (ref, options = {}) =>
    runCheck('helm-release-versions', { recipe: { componentRefs: [ref] }, ...options });
  const admin = { kubeconfig: adminKubeconfig };

  async function install(helm, name, namespace, labels) {
    const chart = scratch({
      'Chart.yaml': JSON.stringify({ apiVersion: 'v2', name, version: '1.2.3' }),
      'templates/app.yaml': JSON.stringify(workload('Deployment', name, { labels, spec: { replicas: 0 } })),
    });
    await run(helm, [
      'install',
      name,
      chart,
      '-n',
      namespace,
      '--kubeconfig',
      adminKubeconfig,
      '--set',
      `key=${secret}`,
    ]);
  }

  it('reads the labels of a release that Helm made, with no right to Secrets', async () => {
    const namespace = await createNamespace();
    await install(tools.helm4, 'web', namespace, {
      'helm.sh/chart': '{{ .Chart.Name }}-{{ .Chart.Version }}',
    });
    const ref = { name: 'web', namespace, version: 'v1.2.3' };
    const first = await check(ref);
    expect(first).toMatchObject(passed);
    const { account } = first;
    expect(await check({ ...ref, version: '^1.2' }, { account })).toMatchObject(passed);
    expect(await check({ ...ref, version: '1.2.4' }, { account })).toMatchObject({
      ...failed(/web is 1.2.3/),
      expected: '1.2.4',
    });
    expect(requestsBy(account).map(({ resource }) => resource)).not.toContain('secrets');
    expect(await check({ ...ref, name: 'db' }, admin)).toMatchObject(failed(/db is not installed/));
    expect(await check(ref, { without: ['deployments'] })).toMatchObject(denied);
    expect(await check({ ...ref, source: '' }, admin)).toMatchObject({ status: 'skipped' });
  });

  it.each(['helm3', 'helm4'])(
    'reads the record of %s for a chart with no labels, and shows none of it',
    async (helm) => {
      const namespace = await createNamespace();
      await install(tools[helm], 'bare', namespace, {});
      const ref = { name: 'bare', namespace, version: '1.2.3' };
      expect(await check(ref)).toMatchObject(failed(/unknown version: its workloads have no chart label/));
      const results = [await check(ref, admin), await check({ ...ref, version: '2.0.0' }, admin)];
      const record = `/api/v1/namespaces/${namespace}/secrets/sh.helm.release.v1.bare.v1`;
      await api('PATCH', record, { stringData: { release: gzipSync(secret).toString('base64') } });
      results.push(await check(ref, admin));
      expect(results).toMatchObject([
        passed,
        failed(/bare is 1.2.3 by Helm's release record/),
        failed(/unreadable/),
      ]);
      expect(JSON.stringify(results)).not.toContain(secret.slice(0, 10));
    },
  );

  it('finds a chart of CRDs by them, with no right to Secrets', async () => {
    const namespace = await createNamespace();
    const ref = { name: 'toy-crds', namespace, version: '1.2.3' };
    const first = await check(ref);
    expect(first).toMatchObject(failed(/toy-crds has an unknown version/));
    const { account } = first;
    onTestFinished(await defineKind('example.test', 'v1', 'Toy', 'toys'));
    const mark = (metadata) =>
      api('PATCH', '/apis/apiextensions.k8s.io/v1/customresourcedefinitions/toys.example.test', { metadata });
    await mark({ annotations: { 'meta.helm.sh/release-name': 'toy-crds' } });
    expect(await check(ref, { account })).toMatchObject({
      status: 'warning',
      message: expect.stringContaining('toy-crds has 1 CRD installed'),
    });
    // Helm leaves CRDs behind, so a record that may be read and is gone counts for more.
    expect(await check(ref, admin)).toMatchObject(failed(/toy-crds is not installed/));
    await mark({ labels: { 'helm.sh/chart': 'toy-crds-1.2.3' } });
    expect(await check(ref, { account })).toMatchObject(passed);
    expect(await check({ ...ref, version: '2.0.0' }, { account })).toMatchObject(failed(/1.2.3 by its CRDs/));
  });

  it("reads Argo CD's last sync, and not what it is asked to install", async () => {
    const namespace = await createNamespace();
    onTestFinished(
      await defineKind('argoproj.io', 'v1alpha1', 'Application', 'applications', { scope: 'Namespaced' }),
    );
    await api('POST', `/apis/argoproj.io/v1alpha1/namespaces/${namespace}/applications`, {
      apiVersion: 'argoproj.io/v1alpha1',
      kind: 'Application',
      metadata: { name: 'web' },
      spec: {
        destination: { server: 'https://kubernetes.default.svc', namespace },
        sources: [{ chart: 'web', targetRevision: '2.0.0' }],
      },
      status: {
        history: [{ sources: [{ chart: 'web' }, { ref: 'values' }], revisions: ['1.2.3', 'abc123'] }],
      },
    });
    expect(await check({ name: 'web', namespace, version: '1.2.3' }, admin)).toMatchObject(passed);
    expect(await check({ name: 'web', namespace, version: '2.0.0' }, admin)).toMatchObject(
      failed(/1.2.3 by Argo CD/),
    );
  });
});

it('passes 13 healthy components in at most 60 requests', async () => {
  const recipe = thirteenComponents('thirteen-');
  await Promise.all(
    [...new Set(recipe.componentRefs.map(({ namespace }) => namespace))].map((name) =>
      createNamespace({ name }),
    ),
  );
  await addNodes([eksNode('gpu-1', 'h100'), eksNode('gpu-2', 'h100')]);
  for (const removal of await playRecipe(recipe)) onTestFinished(removal);
  const inputs = { recipe, catalog: builtinCatalog(), namespace: 'default' };
  const checks = await Promise.all(readOnlyChecks.map((name) => builtinChecks[name]()));
  const account = await accountWithRights(
    checks.flatMap((check) => check.rights(planFor('deployment', inputs))),
  );
  const cluster = connect({ kubeconfig: account.kubeconfig, log: silentLogger });
  let sent = 0;
  const send = (request) => (sent++, cluster.send(request));
  const session = {
    ...inputs,
    ...sharedReads({ ...cluster, send }, new AbortController().signal),
    values: new Map(),
    log: silentLogger,
  };

  const results = await Promise.all(checks.map((check) => runOne(check, { phase: 'deployment' }, session)));
  expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  await waitFor('the audit log', () => requestsBy(account).length >= sent);
  expect(requestsBy(account).length).toBeLessThanOrEqual(60);
});
