import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseChecksums } from '../../../src/bundle/files.ts';
import { bundleOf, chart, contentsOf, object, remoteManifest } from '../../support/bundles.ts';
import { documentsIn, gitOpsDeployers, mixedBundle, mixedSteps, repo } from '../../support/gitops.ts';

describe.each(gitOpsDeployers)('%s', (deployer) => {
  const bundle = (components, options = {}) => bundleOf(components, { deployer, repo, ...options });

  test('lists every step and file, and admits that a digest goes unchecked', async () => {
    const built = await mixedBundle(deployer);
    const files = contentsOf(built);
    const readme = files['README.md'];
    expect([...readme.matchAll(/^\| \d+ \| (\S+)/gm)].map(([, name]) => name)).toEqual(mixedSteps);
    for (const [, link] of readme.matchAll(/\]\(([^)]+)\)/g)) expect(Object.keys(files)).toContain(link);
    expect(parseChecksums(files['checksums.txt']).size).toBe(built.files.length - 1);
    expect(built.warnings).toEqual([expect.stringContaining('neither Argo CD nor Flux can check')]);
    expect(readme).toContain('a'.repeat(64));
  });

  test('is loud without --repo, in the README too', async () => {
    const built = await bundle([chart('a')], { repo: undefined });
    expect(built.warnings).toEqual([expect.stringContaining('no --repo')]);
    expect(contentsOf(built)['README.md']).toMatch(/## Before you deploy\n\n- .*no --repo/);
  });

  test.each(['name', 'namespace', 'chart', 'version', 'source', 'tag', 'path'])(
    'refuses markup in the %s of a component',
    async (field) => {
      const type = ['tag', 'path'].includes(field) ? 'Kustomize' : 'Helm';
      for (const text of ['{{ x }}', '$(x)', '"', "'", '\nx: y']) {
        const sound = chart('a', { type, chart: 'a', tag: 'v1', path: 'a' });
        await expect(bundle([{ ...sound, [field]: sound[field] + text }])).rejects.toThrow(
          'cannot be deployed',
        );
      }
    },
  );

  test('refuses names that would clash', async () => {
    const files = { 'm.yaml': object('v1', 'ConfigMap', 'm') };
    const components = [chart('a', { manifestFiles: ['m.yaml'] }), chart('a-pre')];
    await expect(bundle(components, { files })).rejects.toThrow('a-pre clashes');
    const own = { argocd: 'nvidia-stack', 'argocd-helm': 'templates', flux: 'sources' }[deployer];
    await expect(bundle([chart(own)])).rejects.toThrow(`${own} clashes`);
  });

  test('gives an object one owner, or says that it has two', async () => {
    const files = {
      'ns.yaml': object('v1', 'Namespace', 'shared'),
      'other.yaml': object('v1', 'Namespace', 'shared', '  labels: {a: b}\n'),
    };
    const using = (name, ...manifestFiles) => chart(name, { namespace: 'shared', manifestFiles });
    const same = await bundle([using('a', 'ns.yaml'), using('b', 'ns.yaml')], { files });
    expect(Object.keys(contentsOf(same)).filter((path) => path.endsWith('/ns.yaml'))).toEqual([
      'a/manifests/pre/ns.yaml',
    ]);
    expect(same.warnings).toEqual([]);
    const differing = await bundle([using('a', 'ns.yaml'), using('b', 'other.yaml')], { files });
    expect(differing.warnings).toEqual([expect.stringContaining('a and b both define Namespace shared')]);
    await expect(bundle([using('a', 'ns.yaml', 'other.yaml')], { files })).rejects.toThrow('twice');
  });

  test('refuses a folder in a Git source, which only Kustomize would split off', async () => {
    const from = (source) => bundle([chart('a', { type: 'Kustomize', source, tag: 'v1.0' })]);
    for (const source of [
      'https://example.com/r//config',
      'example.com/r.git/config',
      'github.com/o/r/config',
    ]) {
      await expect(from(source)).rejects.toThrow('names a folder');
    }
    for (const source of [
      'https://example.com/group/team/r',
      'git@github.com:o/r.git',
      'ssh://github.com:22/o/r',
    ]) {
      expect((await from(source)).warnings).toEqual([]);
    }
  });

  test('refuses --dynamic where no chart would read it', async () => {
    await expect(mixedBundle(deployer, { dynamic: ['tuning:size'] })).rejects.toThrow('--dynamic');
  });
});

describe('Argo CD', () => {
  test('has an Application for each step, in waves', async () => {
    const files = contentsOf(await mixedBundle('argocd', { repoPath: 'gpu/prod', repoRevision: 'live' }));
    const applications = Object.keys(files)
      .filter((path) => path.includes('/argocd/'))
      .map((path) => parse(files[path]));
    const waves = applications.map(({ metadata }) => [
      metadata.annotations['argocd.argoproj.io/sync-wave'],
      metadata.name,
    ]);
    expect(Object.fromEntries(waves)).toEqual(Object.fromEntries(mixedSteps.entries()));

    const main = (name) => parse(files[`${name}/argocd/application.yaml`]);
    expect(main('operator').spec.sources).toEqual([
      {
        repoURL: 'registry.example.com/charts',
        chart: 'operator',
        targetRevision: 'v1.0.0',
        helm: { releaseName: 'operator', valueFiles: ['$values/gpu/prod/operator/values.yaml'] },
      },
      { repoURL: repo, targetRevision: 'live', ref: 'values' },
    ]);
    expect(main('tuning').spec.source).toEqual({
      repoURL: repo,
      targetRevision: 'live',
      path: 'gpu/prod/tuning/manifests/post',
    });
    expect(main('built').spec.source).toMatchObject({ targetRevision: 'v2.1.0', path: 'config' });
    expect(main('operator').metadata.annotations['aicr.nvidia.com/await']).toBe('healthy');
    expect(main('kai-scheduler').metadata.annotations['aicr.nvidia.com/await']).toBe('applied');
  });

  test('refuses --dynamic unless the bundle is a chart', async () => {
    await expect(mixedBundle('argocd', { dynamic: ['operator:site'] })).rejects.toThrow('argocd-helm');
  });

  test('of the dynamic values, only nulls stay among the fixed ones', async () => {
    const files = contentsOf(await mixedBundle('argocd-helm', { dynamic: ['operator:site'] }));
    expect(parse(files['static/operator.yaml']).site).toEqual({ gone: null });
  });

  test.each([
    ['op', 'op'],
    ['x" }}{{ fail', 'operator'],
    ['repoURL', 'operator'],
    ['built', 'operator'],
  ])('with the alias %s, dynamic values go under %s', async (alias, key) => {
    const registry = [{ name: 'operator', valueOverrideKeys: [alias] }];
    const files = contentsOf(await mixedBundle('argocd-helm', { registry, dynamic: ['operator:site.size'] }));
    expect(parse(files['values.yaml'])).toEqual({ repoURL: repo, [key]: { site: { size: 12345678 } } });
    expect(files['templates/operator.yaml']).toContain(`index .Values "${key}"`);
  });
});

describe('Flux', () => {
  const sourceOf = async (name, fields, options = {}) => {
    const bundle = await bundleOf([chart('a', fields)], { deployer: 'flux', repo, ...options });
    return parse(contentsOf(bundle)[`sources/aicr-${name}.yaml`]).spec;
  };

  test('refuses what its CRDs accept and its controllers fail on', async () => {
    const files = { 'r.yaml': remoteManifest({ url: 'https://example.com/crds.yaml' }) };
    const flux = (name, fields, options) =>
      bundleOf([chart(name, fields)], { deployer: 'flux', repo, files, ...options });
    const remote = { manifestFiles: ['r.yaml'] };
    expect(contentsOf(await flux('a'.repeat(51), remote))['steps.yaml']).toMatch(/name: [\w-]{63}\n/);
    await expect(flux('a'.repeat(52), remote)).rejects.toThrow('to 51 characters');
    await expect(flux('a', { chart: 'my_chart' })).rejects.toThrow('cannot fetch');
    await expect(flux('a', {}, { repoRevision: 'HEAD' })).rejects.toThrow('default branch');
    await expect(flux('a', { type: 'Kustomize', tag: 'HEAD' })).rejects.toThrow('default branch');
    expect((await flux('a', {}, { repoRevision: 'c0ffee1' })).warnings.join()).toContain('all 40 digits');
  });

  test('chains every step to the one before, and waits for charts and kustomizations', async () => {
    const steps = documentsIn(contentsOf(await mixedBundle('flux'))['steps.yaml']);
    const names = ['namespaces', ...mixedSteps].map((name) => `aicr-${name}`);
    expect(steps.map(({ metadata }) => metadata.name)).toEqual(names);
    expect(steps.map(({ spec }) => spec.dependsOn?.[0].name)).toEqual([undefined, ...names.slice(0, -1)]);
    expect(steps.filter(({ spec }) => spec.wait).map(({ metadata }) => metadata.name)).toEqual([
      'aicr-operator',
      'aicr-built',
      'aicr-kai-scheduler',
    ]);
    expect(steps[0].spec.prune).toBe(false);
  });

  test('makes the release that deploy.sh would, and upgrades its CRDs', async () => {
    const files = contentsOf(await mixedBundle('flux'));
    const { spec } = parse(files['operator/helmrelease.yaml']);
    expect(spec).toMatchObject({
      releaseName: 'operator',
      targetNamespace: 'operator',
      storageNamespace: 'operator',
      upgrade: { crds: 'CreateReplace' },
    });
    expect(spec.install.disableWait).toBeUndefined();
    expect(parse(files['kai-scheduler/helmrelease.yaml']).spec).toMatchObject({
      install: { disableWait: true },
      upgrade: { disableWait: true },
    });
  });

  test.each(['v1.0.0', '1.0.0+a', '>=1.2 <2'])(
    'hands version %j of an OCI chart on unchanged',
    async (version) => {
      const source = 'oci://r.example.com/c';
      const files = contentsOf(await bundleOf([chart('a', { source, version })], { deployer: 'flux', repo }));
      expect(parse(files['sources/aicr-a.yaml']).spec).toEqual({ type: 'oci', url: source });
      expect(parse(files['a/helmrelease.yaml']).spec.chart).toEqual({
        spec: { chart: 'a', version, sourceRef: { kind: 'HelmRepository', name: 'aicr-a' } },
      });
    },
  );

  test.each([
    ['main', { branch: 'main' }],
    ['v1.2.0', { tag: 'v1.2.0' }],
    ['refs/tags/stable', { name: 'refs/tags/stable' }],
    ['c'.repeat(40), { commit: 'c'.repeat(40) }],
  ])('follows the revision %s', async (repoRevision, ref) => {
    expect((await sourceOf('stack', {}, { repoRevision })).ref).toEqual(ref);
  });

  test.each([
    ['git@example.com:org/a.git', 'ssh://git@example.com/org/a.git', { name: 'aicr-a' }],
    ['ssh://git@example.com:2222/a', 'ssh://git@example.com:2222/a', { name: 'aicr-a' }],
    ['example.com/org/a', 'https://example.com/org/a', undefined],
  ])('clones %s', async (source, url, secretRef) => {
    const spec = await sourceOf('a', { type: 'Kustomize', source, tag: 'v1.0' });
    expect([spec.url, spec.secretRef]).toEqual([url, secretRef]);
  });
});

test.each(['argocd', 'argocd-helm'])(
  "%s does not take over another parent's Applications",
  async (deployer) => {
    const { spec } = parse(contentsOf(await mixedBundle(deployer))['app-of-apps.yaml']);
    expect(spec.syncPolicy.syncOptions).toEqual(['FailOnSharedResource=true']);
  },
);

test.each(['argocd', 'argocd-helm'])(
  '%s leaves a child the finalizers of its delete hooks',
  async (deployer) => {
    const [ignored] = parse(contentsOf(await mixedBundle(deployer))['app-of-apps.yaml']).spec
      .ignoreDifferences;
    expect(ignored).toMatchObject({ group: 'argoproj.io', kind: 'Application' });
    const pattern = new RegExp(/test\("(.*)"\)/.exec(ignored.jqPathExpressions[0])[1]);
    const finalizers = [
      'resources-finalizer.argocd.argoproj.io',
      'pre-delete-finalizer.argocd.argoproj.io',
      'post-delete-finalizer.argocd.argoproj.io/cleanup',
    ];
    expect(finalizers.filter((name) => !pattern.test(name))).toEqual([finalizers[0]]);
  },
);
