import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { bundleOf, chart, contentsOf, object, remoteManifest } from '../../support/bundles.ts';
import { deployRig } from '../../support/deploy-rig.ts';
import { scratch } from '../../support/files.ts';
import { lacks } from '../../support/programs.ts';

const crd = 'customresourcedefinition.apiextensions.k8s.io/routes.example.com';
const REMOTE = `# is ${crd}\nkind: CustomResourceDefinition\n`;
const files = {
  'settings.yaml': `# is configmap/settings\n${object('v1', 'ConfigMap', 'settings')}`,
  'widget.yaml': `# is widget.example.com/w\n${object('example.com/v1', 'Widget', 'w')}`,
  'remote.yaml': remoteManifest({
    url: 'https://example.com/crds.yaml',
    sha256: createHash('sha256').update(REMOTE).digest('hex'),
  }),
};
const full = bundleOf(
  [chart('a', { manifestFiles: Object.keys(files) }), chart('b', { source: 'oci://example.com/charts/' })],
  { files },
);
const plain = bundleOf([chart('a'), chart('b')]);
const single = bundleOf([chart('a')]);
const varied = bundleOf(
  [
    chart('kai-scheduler'),
    chart('nvidia-dra-driver-gpu'),
    chart('k', { type: 'Kustomize', source: 'https://example.com/r', path: './config', tag: 'v1' }),
    chart('m', { source: '', namespace: '', manifestFiles: ['settings.yaml'] }),
  ],
  { files },
);
const failing = (pattern, message = 'refused') =>
  `case $call in ${pattern}) echo '${message}' >&2; exit 1;; esac`;
const answering = (pattern, text) => `case $call in ${pattern}) echo '${text}'; exit;; esac`;

test.skipIf(lacks('shellcheck')).each([full, varied])('shellcheck accepts bundle %#', (bundle) => {
  const scripts = bundle.files.map(({ path }) => path).filter((path) => path.endsWith('.sh'));
  const result = spawnSync('shellcheck', scripts, { cwd: deployRig(bundle).folder, encoding: 'utf8' });
  expect(result).toMatchObject({ stdout: '', status: 0 });
});

describe('deploy.sh', () => {
  test('applies everything in order, in the chosen context, from an empty folder', () => {
    const BEFORE = '[[ ! -e a && $KUBECONFIG == /*/my\\ bundle/config:/other ]] || exit 1';
    const run = deployRig(full).run('deploy.sh', ['--context', 'prod'], {
      REMOTE,
      BEFORE,
      KUBECONFIG: 'config:/other',
    });
    expect(run.status, run.stderr).toBe(0);
    expect(run.matching('^(kubectl (apply|wait|create)|helm upgrade).*')).toEqual(
      [
        'create namespace a',
        'apply --server-side --field-manager aicr --namespace a --filename remote.yaml.0.a.yaml --context',
        `wait --for condition=Established --timeout 600s ${crd}`,
        './a/manifests/settings.yaml',
        '--install a a --repo https://charts.example.com --version v1.0.0 --labels',
        './a/manifests/widget.yaml',
        'create namespace b',
        '--install b oci://example.com/charts/b --version v1.0.0',
      ].map((text) => expect.stringContaining(text)),
    );
    const count = run.matching('^(kubectl|helm) (?!version)').length;
    expect(run.matching(' --(kube-)?context=prod$')).toHaveLength(count);
  });

  test('a dry run prints commands and calls nothing', () => {
    const rig = deployRig(varied);
    const run = rig.run('deploy.sh', ['--dry-run']);
    expect(run).toMatchObject({ status: 0, calls: '' });
    expect(run.stdout).toContain('kubectl kustomize https://example.com/r//config\\?ref=v1');
    expect(run.stdout).toMatch(/--install kai-scheduler (?!.*--wait)/);
    expect(run.stdout).not.toMatch(/--install [km] /);
    expect(rig.run('undeploy.sh', ['--dry-run'])).toMatchObject({ status: 0, calls: '' });
  });

  test('restarts the DRA plugin after an installation, and not on a second run', () => {
    const rig = deployRig(bundleOf([chart('nvidia-dra-driver-gpu')]));
    const env = { BEFORE: answering('*" daemonsets "*', 'daemonset.apps/x-kubelet-plugin') };
    expect(rig.run('deploy.sh', [], env).matching('rollout restart')).toHaveLength(1);
    expect(rig.run('deploy.sh', [], env).matching('rollout|kubectl (create|label)')).toEqual([]);
  });

  test('retries with growing pauses and then stops, but not on a permanent error', () => {
    const run = deployRig(plain).run('deploy.sh', [], { BEFORE: failing('"helm upgrade"*') });
    expect(run.status).toBe(1);
    expect(run.matching('(?<=^sleep ).*').join()).toBe('5,20,45,80,120');
    expect(run.calls).not.toContain('--install b');
    const BEFORE = failing('"helm upgrade"*', 'spec.selector: field is immutable');
    expect(deployRig(plain).run('deploy.sh', [], { BEFORE }).matching('^(sleep|helm upgrade)')).toHaveLength(
      1,
    );
  });

  test('--best-effort goes on, and still fails', () => {
    const env = { BEFORE: failing('*"--install a "*') };
    const run = deployRig(plain).run('deploy.sh', ['--best-effort', '--retries=0'], env);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('could not install: a') });
    expect(run.calls).toContain('--install b');
  });

  test.each([
    [{ REMOTE: 'changed' }, 'but the recipe pins'],
    [{ BEFORE: answering('*status.phase*', 'Terminating') }, 'is being deleted'],
    [{ BEFORE: answering('*clientConfig*', 'Hook/h a gone Fail') }, 'Hook/h'],
    [{ BEFORE: failing('"kubectl get"*', 'connection refused') }, 'connection refused'],
  ])('applies nothing given %j', (env, message) => {
    const run = deployRig(full).run('deploy.sh', [], env);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(run.matching('kubectl apply|helm upgrade')).toEqual([]);
  });

  test('without --context, keeps to the context that was current at the start', () => {
    const BEFORE = `case $call in *current-context) echo "number-$(grep -c current-context "$RIG/calls")"; exit;; esac`;
    const run = deployRig(plain).run('deploy.sh', [], { BEFORE });
    expect(run.matching('^helm upgrade .* --kube-context=number-1$')).toHaveLength(2);
  });

  test('upgrades a release with a range of versions every time', () => {
    const upgradesAgain = (version) => {
      const rig = deployRig(bundleOf([chart('a', { version })]));
      const [note] = rig.run('deploy.sh').matching('aicr [0-9a-f]{64}');
      const BEFORE = answering(
        '"helm history"*',
        JSON.stringify([{ status: 'deployed', description: note }]),
      );
      return rig.run('deploy.sh', [], { BEFORE }).calls.includes('helm upgrade');
    };
    expect(['v1.0.0-rc.1', '1.0.0 || 2.0.0', '1.0', ''].map(upgradesAgain)).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });

  test('passes values in order, refuses a misspelt file, and drops TLS only for the host named', () => {
    const components = [
      chart('a', { source: 'oci://one.test' }),
      chart('b', { source: 'oci://one.test.example' }),
    ];
    const bundle = bundleOf(components, { dynamic: ['a:name'] });
    expect(contentsOf(bundle)['README.md']).toContain('cp a/cluster-values.yaml ../my-cluster/a.yaml');
    const rig = deployRig(bundle);
    const folder = scratch({ 'a.yaml': '' });
    const run = rig.run('deploy.sh', ['--values-dir', folder, '--plain-http=one.test']);
    expect(run.matching('(?<=--values )\\S+|--plain-http')).toEqual([
      './a/values.yaml',
      './a/cluster-values.yaml',
      `${folder}/a.yaml`,
      '--plain-http',
      './b/values.yaml',
    ]);
    for (const file of ['aa.yaml', 'a.yml']) {
      const refused = rig.run('deploy.sh', ['--values-dir', scratch({ [file]: '' })]);
      expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining(file) });
    }
  });

  test("applies a third party's file by namespace, CRDs first", () => {
    const text = [
      'kind: Role\r\nmetadata:\r\n    labels:\r\n        namespace: label\r\n    namespace: "far" # why\r\n',
      '# Only a comment.\n',
      'kind: RoleBinding\nmetadata:\n  name: b\nroleRef:\n  namespace: reference\n',
      'kind: CustomResourceDefinition\n',
    ].join('---\n');
    const files = { 'r.yaml': remoteManifest({ url: 'https://example.com/r.yaml' }) };
    const rig = deployRig(bundleOf([chart('a', { source: '', manifestFiles: ['r.yaml'] })], { files }));
    const BEFORE = 'case $call in "kubectl apply"*) echo "$6 $(grep ^kind: "$8")";; esac';
    const { stdout } = rig.run('deploy.sh', [], { REMOTE: text, BEFORE });
    expect(stdout).toBe('a kind: CustomResourceDefinition\na kind: RoleBinding\nfar kind: Role\r\n');
  });

  test.each([
    ['--values-dir', 'absent'],
    ['--context', ''],
    ['--context', '--dry-run'],
    ['--retries', 'x'],
    ['--delete-pvcs'],
  ])('refuses %s %s', (...args) => {
    expect(deployRig(single).run('deploy.sh', ['--context=a', ...args])).toMatchObject({
      status: 2,
      calls: '',
    });
  });
});

describe('undeploy.sh', () => {
  const deployed = (bundle, existing = []) => {
    const rig = deployRig(bundle, existing);
    expect(rig.run('deploy.sh', [], { REMOTE }).status).toBe(0);
    return rig;
  };

  test('removes what was deployed, in reverse, and can run again', () => {
    const rig = deployed(full, ['namespace~bystander']);
    const run = rig.run('undeploy.sh', [], { REMOTE });
    expect(run.status, run.stderr).toBe(0);
    expect(run.matching('(?<=^helm )uninstall \\w|(?<=^kubectl delete .* )\\S+$')).toEqual([
      'uninstall b',
      'widget.example.com/w',
      'uninstall a',
      'configmap/settings',
      crd,
      'namespace/b',
      'namespace/a',
    ]);
    expect(rig.objects()).toEqual(['namespace~bystander']);
    const BEFORE = failing('*widget*', 'error: the server doesn\'"\'"\'t have a resource type "widget"');
    expect(rig.run('undeploy.sh', [], { REMOTE, BEFORE }).status).toBe(0);
  });

  test('spares what was there before', () => {
    const existing = ['configmap~settings', crd.replace('/', '~'), 'namespace~a', 'release~a'];
    const rig = deployed(full, existing);
    expect(rig.run('undeploy.sh', [], { REMOTE }).status).toBe(0);
    expect(rig.objects().sort()).toEqual(existing);
  });

  test("spares what another bundle's component created", () => {
    const rig = deployed(full);
    const BEFORE = answering('"kubectl get"*labels*', 'name other');
    expect(rig.run('undeploy.sh', [], { REMOTE, BEFORE }).matching('kubectl delete')).toEqual([]);
  });

  test('spares an object that shares its file with a kind that the cluster lacked', () => {
    const rig = deployRig(full, ['configmap~settings']);
    // What kubectl does with such a file: it lists nothing.
    const hidden = failing('"kubectl get"*settings.yaml*', 'no matches for kind "Widget"');
    const BEFORE = `grep -q 'apply.*settings' "$RIG/calls" || ${hidden}`;
    expect(rig.run('deploy.sh', [], { REMOTE, BEFORE }).status).toBe(0);
    rig.run('undeploy.sh', [], { REMOTE });
    expect(rig.objects()).toEqual(['configmap~settings']);
  });

  test('keeps a namespace with workloads or volume claims, or if told', () => {
    const rig = deployed(single);
    const claims = { BEFORE: answering('*" persistentvolumeclaims "*', 'persistentvolumeclaim/data') };
    expect(rig.run('undeploy.sh', [], claims).stderr).toContain('still holds persistentvolumeclaim/data');
    rig.run('undeploy.sh', ['--delete-pvcs'], { BEFORE: answering('*deployments,*', 'Deployment/theirs') });
    rig.run('undeploy.sh', ['--keep-namespaces']);
    expect(rig.objects()).toEqual(['namespace~a']);
    rig.run('undeploy.sh');
    expect(rig.objects()).toEqual([]);
  });

  test('keeps a namespace that holds anything else, or that cannot be listed', () => {
    const rig = deployed(single);
    const kinds = answering('*api-resources*', 'events\nsecrets\nwidgets.a.io');
    const undeploy = (answer) => rig.run('undeploy.sh', [], { BEFORE: `${answer}\n${kinds}` });
    const listing = '*" secrets,widgets.a.io "*';
    const builtIn = 'ServiceAccount/default\nConfigMap/kube-root-ca.crt';
    expect(undeploy(answering(listing, `${builtIn}\nSecret/theirs`)).stderr).toContain(
      'holds Secret/theirs.',
    );
    for (const call of [listing, '*api-resources*']) expect(undeploy(failing(call)).status).toBe(1);
    expect(rig.objects()).toEqual(['namespace~a']);
    expect(undeploy(answering(listing, builtIn)).status).toBe(0);
    expect(rig.objects()).toEqual([]);
  });

  test("deletes the release's unused CRDs and no others", () => {
    const listed = ['x.a.io a/a', 'used.a.io a/a', 'y.b.io b/b', 'queues.kai.scheduler /'];
    const BEFORE = [
      answering('*release-name*', listed.map((line) => `CustomResourceDefinition/${line}`).join('\n')),
      answering('*" used.a.io "*', 'used.a.io/one'),
    ].join('\n');
    const run = deployed(single).run('undeploy.sh', ['--keep-namespaces'], { BEFORE });
    expect(run.matching('(?<=^kubectl delete .* )\\S+$')).toEqual(['CustomResourceDefinition/x.a.io']);
  });

  test('deletes a webhook that the uninstall broke, and not one that was broken before', () => {
    const BEFORE = [
      answering('*clientConfig*', 'Hook/ours a live Fail\nHook/theirs a gone Fail'),
      `[[ ! -e $RIG/cluster/release~a ]] || ${answering('*service/live*', 'service/live')}`,
    ].join('\n');
    const run = deployed(single).run('undeploy.sh', ['--keep-namespaces'], { BEFORE });
    expect(run.matching('(?<=^kubectl delete .* )\\S+$')).toEqual(['Hook/ours']);
  });

  test('leaves no dead webhook behind in a namespace that only a Secret keeps', () => {
    const BEFORE = [
      answering('*clientConfig*', 'Hook/dead a gone Fail\nHook/other b gone Fail'),
      answering('*api-resources*', 'secrets'),
      answering('*" secrets "*', 'Secret/certificate'),
    ].join('\n');
    const run = deployed(single).run('undeploy.sh', [], { BEFORE });
    expect(run.matching('(?<=^kubectl delete .* )\\S+$')).toEqual(['Hook/dead']);
  });

  test('fails on a namespace that hangs, and strips finalizers only there and only if told', () => {
    const BEFORE = [
      failing('"kubectl wait"*'),
      answering('"kubectl delete"*', ''),
      answering('*api-resources*', 'widgets'),
      answering('*"?(@.metadata.finalizers)"*', 'w'),
    ].join('\n');
    const rig = deployed(single, ['namespace~bystander']);
    const run = rig.run('undeploy.sh', [], { BEFORE });
    expect([run.status, run.matching('patch')]).toEqual([1, []]);
    expect(
      rig.run('undeploy.sh', ['--remove-finalizers'], { BEFORE }).matching('^kubectl patch \\S+ \\S+ \\S+'),
    ).toEqual(['kubectl patch --namespace a widgets/w']);
  });

  test('tries without hooks, and fails if that fails too', () => {
    const run = deployed(single).run('undeploy.sh', [], { BEFORE: failing('"helm uninstall"*') });
    expect([run.status, run.matching('--no-hooks|kubectl delete')]).toEqual([1, ['--no-hooks']]);
  });
});

describe('text that looks like shell', () => {
  const texts = [
    "a'; echo RAN >>$RIG/calls; '",
    'a" b',
    '$(echo RAN >>$RIG/calls)',
    '`echo RAN >>$RIG/calls`',
    'a\necho RAN >>$RIG/calls',
  ];
  const kustomize = { type: 'Kustomize', source: 'https://example.com/r', tag: 'v1' };
  const withManifest = (text) =>
    bundleOf([chart('a', { manifestFiles: ['m.yaml'] })], { files: { 'm.yaml': text } });

  test.each(texts)('%j is refused wherever a script would hold it', (text) => {
    const url = `https://example.com/${text}`;
    const fields = [
      ...['name', 'namespace', 'chart', 'version'].map((field) => ({ [field]: text })),
      { source: url },
      ...[{ source: url }, { path: text }, { tag: text }].map((each) => ({ ...kustomize, ...each })),
    ];
    for (const each of fields) expect(() => bundleOf([chart('a', each)])).toThrow('cannot be deployed');
    expect(() => withManifest(remoteManifest({ url }))).toThrow('spec.url');
    expect(() => withManifest(object('v1', 'ConfigMap', JSON.stringify(text)))).toThrow('metadata.name');
  });

  test('stays text elsewhere', () => {
    const text = texts.join(' ');
    const version = '>=1.0.0 <2 || *';
    const bundle = bundleOf(
      [chart('a', { version, overrides: { [text]: text }, manifestFiles: [`${text}.yaml`] })],
      {
        files: { [`${text}.yaml`]: files['settings.yaml'] },
        recipe: { metadata: { appliedOverlays: [text] }, constraints: [{ name: text, value: text }] },
      },
    );
    const rig = deployRig(bundle);
    const runs = ['deploy.sh', 'undeploy.sh'].map((script) => rig.run(script, ['--context', texts[2]]));
    for (const run of runs) expect([run.status, run.matching('^RAN')]).toEqual([0, []]);
    expect(runs[0].calls).toContain(`--version ${version} `);
    expect(runs[1].calls).toContain(`configmap/settings --context=${texts[2]}`);
  });
});
