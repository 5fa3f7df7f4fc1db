import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { buildBundle } from '../../src/bundle/build.ts';
import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { resolveRecipe } from '../../src/recipe/resolve.ts';
import { api, kubectl, run, tools } from '../rig/index.ts';
import { bundleOf, chart, contentsOf, object } from '../support/bundles.ts';
import { scratch } from '../support/files.ts';
import { documentsIn, gitOpsDeployers, hostileText, mixedBundle, repo } from '../support/gitops.ts';
import { hasSamples, listSamples, readSample, samplePath } from '../support/samples.ts';

const read = (...parts) => readFileSync(join(...parts), 'utf8');
const filesUnder = (folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

/** A repository that holds the bundle at `path`. */
function checkout(bundle, path = '.') {
  return scratch(Object.fromEntries(bundle.files.map((file) => [join(path, file.path), file.content])));
}

const builds = new Map();

/** Most folders are the same in many recipes, and each is built once. */
async function kustomize(folder) {
  const { resources, configMapGenerator = [] } = parse(read(folder, 'kustomization.yaml'));
  if (resources.some((resource) => resource.startsWith('https:'))) return [];
  const inputs = ['kustomization.yaml', ...resources, ...configMapGenerator.flatMap(({ files }) => files)];
  const key = inputs.map((file) => read(folder, file)).join('\0');
  if (!builds.has(key)) builds.set(key, documentsIn(await kubectl(['kustomize', folder])));
  return builds.get(key);
}

async function helmTemplate(folder, args = [], helm = 'helm4') {
  return documentsIn(await run(tools[helm], ['template', folder, ...args], { env: { HOME: scratch() } }));
}

/** Follows every reference from the entry file, as the controllers would, and gives all the objects met. */
async function objectsOf(deployer, root, path = '.') {
  return deployer === 'flux' ? fluxObjects(root, path) : argoObjects(root, path);
}

async function argoObjects(root, path) {
  const parent = parse(read(root, path, 'app-of-apps.yaml'));
  const { path: folder, directory } = parent.spec.source;
  const matches = (glob, file) => new RegExp(`^${glob.replaceAll('*', '.*')}$`).test(file);
  const children = directory
    ? filesUnder(join(root, folder))
        .filter((file) => matches(directory.include, file) && !matches(directory.exclude, file))
        .map((file) => parse(read(root, folder, file)))
    : await helmTemplate(join(root, folder));
  const objects = [parent, ...children];
  for (const { kind, spec } of children) {
    expect(kind).toBe('Application');
    if (spec.source?.repoURL === repo) objects.push(...(await kustomize(join(root, spec.source.path))));
    if (!spec.sources) continue;
    expect(spec.sources[1]).toMatchObject({ repoURL: repo, ref: 'values' });
    expect(existsSync(spec.sources[0].helm.valueFiles[0].replace('$values', root))).toBe(true);
  }
  return objects;
}

async function fluxObjects(root, path) {
  const objects = [parse(read(root, path, 'sync.yaml'))];
  for (const { kind, spec } of objects) {
    if (kind === 'Kustomization' && spec.sourceRef.name === 'aicr-stack') {
      objects.push(...(await kustomize(join(root, spec.path))));
    }
  }
  const present = objects.map(({ kind, metadata }) => `${kind}/${metadata.name}`);
  for (const { spec } of objects.filter(({ apiVersion }) => apiVersion.includes('fluxcd'))) {
    const references = [
      spec.sourceRef ?? spec.chart?.spec.sourceRef ?? [],
      spec.dependsOn ?? [],
      spec.valuesFrom ?? [],
    ].flat();
    for (const { kind = 'Kustomization', name, optional } of references) {
      if (!optional) expect(present).toContain(`${kind}/${name}`);
    }
  }
  return objects;
}

const named = (objects, kind, name) =>
  objects.find((each) => each.kind === kind && each.metadata.name.startsWith(name));

describe.skipIf(!hasSamples)('against the real CRDs', () => {
  const files = listSamples('crds').filter((file) => /argoproj|fluxcd|skyhook/.test(file));
  const fileFlags = files.flatMap((file) => ['--filename', samplePath('crds', file)]);
  const plurals = new Map();
  const accepted = new Set();

  beforeAll(async () => {
    await kubectl(['apply', '--server-side', ...fileFlags]);
    await kubectl(['wait', '--for', 'condition=Established', ...fileFlags]);
    for (const file of files) {
      const [{ spec }] = documentsIn(readSample('crds', file));
      plurals.set(spec.names.kind, { plural: spec.names.plural, scope: spec.scope });
    }
  }, 120_000);
  afterAll(() => kubectl(['delete', ...fileFlags]), 120_000);

  async function validate(each) {
    const { plural, scope } = plurals.get(each.kind);
    const place = scope === 'Namespaced' ? 'namespaces/default/' : '';
    const body = { ...each, metadata: { ...each.metadata, namespace: 'default' } };
    if (accepted.has(JSON.stringify(body))) return;
    await api('POST', `/apis/${each.apiVersion}/${place}${plural}?dryRun=All&fieldValidation=Strict`, body);
    accepted.add(JSON.stringify(body));
  }

  async function validateAll(objects) {
    const ours = objects.filter(({ apiVersion }) => /argoproj|fluxcd|skyhook/.test(apiVersion));
    for (const each of ours) await validate(each);
    return ours.map(({ kind }) => kind);
  }

  it.each(gitOpsDeployers)(
    'every recipe of the catalog is valid with %s, from a subfolder',
    async (deployer) => {
      const catalog = builtinCatalog();
      const repoPath = 'clusters/gpu';
      const kinds = [];
      for (const overlay of catalog.overlays.values()) {
        const { recipe } = resolveRecipe(overlay.criteria ?? {}, catalog);
        const bundle = await buildBundle(recipe, catalog, { deployer, repo, repoPath });
        const objects = await objectsOf(deployer, checkout(bundle, repoPath), repoPath);
        const charts = objects.filter(({ kind, spec }) => kind === 'HelmRelease' || spec?.sources);
        expect(charts.map(({ metadata }) => metadata.name).sort()).toEqual(
          recipe.componentRefs
            .filter(({ name, source }) => source && bundle.components.includes(name))
            .map(({ name }) => name)
            .sort(),
        );
        kinds.push(...(await validateAll(objects)));
      }
      expect(kinds).toContain('Skyhook');
    },
    600_000,
  );

  it.each(gitOpsDeployers)('every kind of component is valid with %s, from the root', async (deployer) => {
    const dynamic = deployer === 'argocd' ? [] : ['operator:site'];
    const objects = await objectsOf(deployer, checkout(await mixedBundle(deployer, { dynamic })));
    expect((await validateAll(objects)).length).toBeGreaterThan(7);
  });

  it('a stray field is refused, and so is an Application made without --repo', async () => {
    const parentOf = async (options) =>
      parse(contentsOf(await mixedBundle('argocd', options))['app-of-apps.yaml']);
    const parent = await parentOf({});
    await expect(validate({ ...parent, spec: { ...parent.spec, stray: 1 } })).rejects.toThrow(
      'unknown field',
    );
    await expect(validate(await parentOf({ repo: undefined }))).rejects.toThrow('repoURL: Required');
  });
});

it.each(gitOpsDeployers)('%s keeps text, places objects, and spares a Namespace', async (deployer) => {
  const objects = await objectsOf(deployer, checkout(await mixedBundle(deployer)));
  expect(named(objects, 'ConfigMap', 'text')).toMatchObject({ data: { text: hostileText } });
  expect(named(objects, 'ConfigMap', 'text').metadata).toEqual({ name: 'text', namespace: 'operator' });
  expect(named(objects, 'ConfigMap', 'abroad').metadata.namespace).toBe('kube-system');
  expect(named(objects, 'Widget', 'late').metadata.namespace).toBe('operator');
  expect(named(objects, 'Widget', 'only').metadata.namespace).toBe('tuning');
  expect(objects.find(({ kind, metadata }) => kind === 'Namespace' && metadata.labels).metadata).toEqual({
    name: 'operator',
    labels: { level: 'privileged' },
    annotations:
      deployer === 'flux'
        ? { 'kustomize.toolkit.fluxcd.io/prune': 'disabled' }
        : { 'argocd.argoproj.io/sync-options': 'Prune=false,Delete=false' },
  });
});

it('Kustomize fetches a remote manifest, and its CRDs are spared', async () => {
  const crd = object('apiextensions.k8s.io/v1', 'CustomResourceDefinition', 'widgets.example.com');
  const server = createServer((_, response) => response.end(crd));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(undefined)));
  onTestFinished(() => void server.close());
  const folder = join(checkout(await mixedBundle('flux')), 'operator/manifests/remote');
  const local = `http://127.0.0.1:${Object(server.address()).port}`;
  const text = read(folder, 'kustomization.yaml').replace('https://example.com', local);
  writeFileSync(join(folder, 'kustomization.yaml'), text);
  expect(documentsIn(await kubectl(['kustomize', folder])).map(({ metadata }) => metadata)).toEqual([
    { name: 'widgets.example.com', annotations: { 'kustomize.toolkit.fluxcd.io/prune': 'disabled' } },
  ]);
});

const site = { text: hostileText, gone: null, size: 12345678 };

it('Flux hands Helm nulls and text unchanged', async () => {
  const objects = await objectsOf(
    'flux',
    checkout(await mixedBundle('flux', { dynamic: ['operator:site'] })),
  );
  const [fixed, dynamic] = named(objects, 'HelmRelease', 'operator').spec.valuesFrom;
  const valuesIn = ({ name }) => parse(named(objects, 'ConfigMap', name).data['values.yaml']);
  expect(fixed.name).toMatch(/^aicr-operator-values-\w+$/);
  expect([valuesIn(fixed), valuesIn(dynamic)]).toEqual([{ text: hostileText, gone: null }, { site }]);
});

it.each(['helm3', 'helm4'])('%s hands on nulls, text and the values of a cluster', async (helm) => {
  const root = checkout(await mixedBundle('argocd-helm', { dynamic: ['operator:site'] }));
  const valuesWith = async (args) => {
    const applications = await helmTemplate(root, args, helm);
    const [{ helm: options }] = applications.find(({ metadata }) => metadata.name === 'operator').spec
      .sources;
    const fixed = parse(read(options.valueFiles[0].replace('$values', root)));
    return { ...fixed, site: { ...fixed.site, ...parse(options.values).site } };
  };
  expect(await valuesWith([])).toEqual({ text: hostileText, gone: null, site });
  expect((await valuesWith(['--set', 'operator.site.size=2'])).site).toEqual({ ...site, size: 2 });
  await expect(helmTemplate(root, ['--set', 'repoURL='], helm)).rejects.toThrow('Set repoURL');
});

it.each(['argocd', 'argocd-helm'])('%s takes no manifest for a Helm hook', async (deployer) => {
  const hooked = '  annotations: {helm.sh/hook: "post-install,post-upgrade", team: gpu}\n';
  const widgets = [
    object('example.com/v1', 'Widget', 'hooked', hooked),
    object('example.com/v1', 'Widget', 'plain'),
  ];
  const files = { 'm.yaml': widgets.join('---\n') };
  const bundle = await bundleOf([chart('a', { manifestFiles: ['m.yaml'] })], { deployer, repo, files });
  const built = await kustomize(join(checkout(bundle), 'a/manifests/post'));
  expect(built.map(({ kind, metadata }) => ({ kind, ...metadata }))).toEqual([
    { kind: 'Widget', name: 'hooked', namespace: 'a', annotations: { team: 'gpu' } },
    { kind: 'Widget', name: 'plain', namespace: 'a' },
  ]);
});
