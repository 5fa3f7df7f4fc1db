import { expect, it } from 'vitest';
import { loadData } from '../../src/recipe/catalog/data.ts';
import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { customCheck } from '../../src/validate/live/custom/check.ts';
import { runCheck } from '../rig/checks.ts';
import { adminKubeconfig, api, createNamespace, loadImage, realNodes, tools, waitFor } from '../rig/index.ts';
import { scratch } from '../support/files.ts';

const image = 'rig.test/validator:1';

const script = `#!/usr/bin/env bash
set -euo pipefail
case $1 in
  pass)
    grep -h '^kind' /data/snapshot/snapshot.yaml /data/recipe/recipe.yaml
    echo "$AICR_VALIDATOR_NAME in $AICR_VALIDATOR_PHASE as $(id -u)" ;;
  fail) echo 'the driver is too old' > /dev/termination-log; exit 1 ;;
  skip) echo 'no fabric here'; exit 2 ;;
  hang) echo 'waiting for the fabric'; sleep 600 ;;
  break) exec bash -c 'if then' ;;
  swell) x=x; while :; do x=$x$x; done ;;
  ask)
    account=/var/run/secrets/kubernetes.io/serviceaccount
    ask() {
      curl -sS -o /dev/null -w "$1 $2 %{http_code}\\n" -X "$1" --cacert $account/ca.crt \\
        -H "Authorization: Bearer $(cat $account/token)" \\
        "https://$KUBERNETES_SERVICE_HOST:$KUBERNETES_SERVICE_PORT/api/v1/\${2/OWN/namespaces/$AICR_NAMESPACE}"
    }
    ask GET nodes; ask GET secrets; ask GET OWN/secrets; ask DELETE OWN/pods/none; ask GET resourcequotas ;;
esac
`;

const loadValidator = () =>
  loadImage(image, {
    files: { '/check': script },
    programs: ['/bin/bash', '/usr/bin/curl'],
    config: { Entrypoint: ['/check'] },
  });

const run = (mode, entry = {}, options = {}) =>
  runCheck(customCheck({ name: 'My_check', phase: 'deployment', image, args: [mode], ...entry }), options);

async function expectNothingLeft(namespace) {
  const rbac = '/apis/rbac.authorization.k8s.io/v1';
  const paths = [
    ...['clusterroles', 'clusterrolebindings'].map((kind) => `${rbac}/${kind}`),
    ...['roles', 'rolebindings'].map((kind) => `${rbac}/namespaces/${namespace}/${kind}`),
    ...['configmaps', 'serviceaccounts', 'pods'].map((kind) => `/api/v1/namespaces/${namespace}/${kind}`),
    `/apis/batch/v1/namespaces/${namespace}/jobs`,
  ];
  const count = async (path) => (await api('GET', `${path}?labelSelector=aicr-actions/run`)).items.length;
  await waitFor('the pods to go', async () => (await count(`/api/v1/namespaces/${namespace}/pods`)) === 0);
  expect(await Promise.all(paths.map(count))).toEqual(paths.map(() => 0));
}

it('runs a bash validator as a Job to each of its ends, at once, and leaves nothing', async () => {
  await loadValidator();
  const namespace = await createNamespace({ labels: { 'pod-security.kubernetes.io/enforce': 'restricted' } });
  const more = {
    rules: [{ apiGroups: [''], resources: ['resourcequotas'], verbs: ['list'] }],
    namespaceRules: [{ apiGroups: [''], resources: ['pods'], verbs: ['delete'] }],
  };
  const [pass, fail, skip, hang, broke, swell, reader, writer] = await Promise.all([
    ...['pass', 'fail', 'skip'].map((mode) => run(mode, {}, { namespace })),
    run('hang', {}, { namespace, timeoutMs: 30_000 }),
    run('break', {}, { namespace }),
    run('swell', { resources: { memory: '32Mi' } }, { namespace }),
    run('ask', {}, { namespace }),
    run('ask', more, { namespace }),
  ]);
  expect(pass).toMatchObject({
    status: 'passed',
    evidence: ['kind: Snapshot', 'kind: RecipeResult', 'My_check in deployment as 65534'],
  });
  expect(fail).toMatchObject({ status: 'failed', message: 'the driver is too old' });
  expect(skip).toMatchObject({ status: 'skipped', message: 'no fabric here' });
  expect(hang).toMatchObject({
    status: 'failed',
    message: expect.stringMatching(/30 ?s/),
    evidence: ['waiting for the fabric'],
    remedy: expect.stringContaining('--check-timeout'),
  });
  expect(broke).toMatchObject({ status: 'failed', message: expect.stringContaining('syntax error') });
  expect(swell).toMatchObject({
    status: 'failed',
    message: expect.stringMatching(/out of memory|status 137/),
  });
  const always = ['GET nodes 200', 'GET secrets 403', 'GET OWN/secrets 403'];
  expect(reader.evidence).toEqual([...always, 'DELETE OWN/pods/none 403', 'GET resourcequotas 403']);
  expect(writer.evidence).toEqual([...always, 'DELETE OWN/pods/none 404', 'GET resourcequotas 200']);
  await expectNothingLeft(namespace);
}, 180_000);

it('fails on an image that cannot be pulled, and on rights that the caller lacks', async () => {
  const namespace = await createNamespace();
  const [unpulled, denied] = await Promise.all([
    run('pass', { image: 'localhost:1/absent:1' }, { namespace }),
    run('pass', {}, { namespace, without: ['nodes'] }),
  ]);
  expect(unpulled).toMatchObject({ status: 'failed', message: expect.stringContaining('cannot be pulled') });
  expect(denied).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('rights that you lack'),
  });
  await expectNothingLeft(namespace);
});

it('lets the kubectl of a command read the cluster, but not Secrets, and not write', async () => {
  const lines = [
    '"$1" get nodes -o name',
    '! "$1" get secrets || exit 1',
    '! "$1" create configmap x --dry-run=server',
  ];
  const entry = { name: 'mine', phase: 'deployment', command: ['bash', 'check.sh', tools.kubectl] };
  const folder = scratch({
    'validators/catalog.yaml': JSON.stringify({ validators: [entry] }),
    'check.sh': lines.join('\n'),
  });
  const { catalog } = loadData(folder, builtinCatalog());
  const result = await runCheck(customCheck(catalog.checks[0]), { catalog, kubeconfig: adminKubeconfig });
  expect(result.status).toBe('passed');
  expect(result.evidence).toContain(`node/${realNodes[0]}`);
  expect(result.evidence.filter((line) => line.includes('may only read'))).toHaveLength(2);
});
