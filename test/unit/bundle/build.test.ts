import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { toYaml } from '../../../src/documents/serialize.ts';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { loadData } from '../../../src/recipe/catalog/data.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { resolveRecipe } from '../../../src/recipe/resolve.ts';
import {
  bundleOf,
  chart,
  contentsOf,
  helmBundle,
  object,
  recipeOf,
  remoteManifest,
} from '../../support/bundles.ts';
import { scratch } from '../../support/files.ts';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

describe('the built-in catalog', () => {
  const catalog = builtinCatalog();
  const training = () =>
    resolveRecipe({ service: 'eks', accelerator: 'h100', os: 'ubuntu', intent: 'training' }, catalog).recipe;

  test.each([...catalog.overlays.values()])('bundles $name alike from memory and from a file', (overlay) => {
    const { recipe } = resolveRecipe(overlay.criteria ?? {}, catalog);
    const bundle = helmBundle(recipe, catalog, {});
    const { 'checksums.txt': checksums, ...others } = contentsOf(bundle);
    expect(checksums).toBe(
      Object.entries(others)
        .map(([path, content]) => `${sha256(content)}  ${path}\n`)
        .join(''),
    );
    expect(bundle.digest).toBe(sha256(checksums));
    expect(bundle.components).toEqual(recipe.deploymentOrder);
    expect(others['recipe.yaml']).toBe(toYaml(recipe));
    expect(helmBundle(parseRecipe(others['recipe.yaml'], 'r').recipe, catalog, {})).toEqual(bundle);
  });

  test('the README says which overlays the recipe was made without', () => {
    const recipe = training();
    const metadata = {
      ...recipe.metadata,
      excludedOverlays: [{ name: 'tuned', reason: 'constraint-failed' }],
    };
    const { 'README.md': readme } = contentsOf(helmBundle({ ...recipe, metadata }, catalog, {}));
    expect(readme).toContain('lacks the settings of `tuned`');
  });

  test('a missing values file is shown on its line', () => {
    const recipe = recipeOf([chart('a', { valuesFile: 'gone.yaml' })]);
    const locate = (path) => ({ file: path.join('.'), line: 7 });
    expect(() => helmBundle(recipe, catalog, {}, locate)).toThrow('componentRefs.0.valuesFile:7: ');
  });

  test('a broken values file is refused, not read as empty', () => {
    const folder = scratch({ 'registry.yaml': 'components: []\n', 'components/a/values.yaml': 'a: [\n' });
    const recipe = recipeOf([chart('a', { valuesFile: 'components/a/values.yaml' })]);
    expect(() => helmBundle(recipe, loadData(folder, catalog).catalog)).toThrow(
      /values\.yaml:\d+: not valid YAML/,
    );
  });

  test('options leave no trace in the catalog', () => {
    const before = helmBundle(training(), catalog, {});
    const options = { set: ['gpuoperator:driver.version=1.10'], systemNodeSelector: ['a=b'] };
    expect(helmBundle(training(), catalog, options).digest).not.toBe(before.digest);
    expect(helmBundle(training(), catalog, {})).toEqual(before);
  });

  test('says that every node will be tuned, and that the GPU Operator places its own pods', () => {
    expect(helmBundle(training(), catalog, {}).warnings.join()).toContain(
      'without --accelerated-node-selector',
    );
    const bundle = helmBundle(training(), catalog, { acceleratedNodeSelector: ['pool=gpu'] });
    expect(parse(contentsOf(bundle)['gpu-operator/values.yaml']).daemonsets.nodeSelector).toBeUndefined();
    expect(bundle.warnings).toContainEqual(expect.stringMatching(/^gpu-operator: /));
    expect(bundle.warnings.join()).not.toContain('without --accelerated-node-selector');
  });
});

describe('components', () => {
  test('follow the order; those it leaves out come last, by name', () => {
    const components = ['d', 'c', 'b', 'a'].map((name) => chart(name));
    expect(bundleOf(components, { recipe: { deploymentOrder: ['c'] } }).components.join('')).toBe('cabd');
    expect(bundleOf(components).components.join('')).toBe('dcba');
  });

  test('dropping one that another needs is reported, and the recipe forgets it', () => {
    const bundle = bundleOf([chart('a'), chart('b', { dependencyRefs: ['a'] })], {
      set: ['a:enabled=false'],
    });
    expect(bundle.warnings).toEqual([expect.stringContaining('a is not in the bundle, but is needed by b')]);
    const recipe = parse(contentsOf(bundle)['recipe.yaml']);
    expect(recipe).toMatchObject({
      componentRefs: [{ name: 'b', dependencyRefs: [] }],
      deploymentOrder: ['b'],
    });
  });

  test('enabling one again leaves no enabled: false behind', () => {
    const components = [chart('a', { overrides: { enabled: false } }), chart('b')];
    expect(bundleOf(components).components).toEqual(['b']);
    const files = contentsOf(bundleOf(components, { set: ['a:enabled=true'] }));
    expect(parse(files['a/values.yaml'])).toEqual({});
    expect(files['recipe.yaml']).not.toContain('false');
  });

  test('an empty version or namespace gives a working command and a warning', () => {
    const bundle = bundleOf([chart('a', { version: '', namespace: '' })]);
    expect(contentsOf(bundle)['a/scripts/install.sh']).toMatch(/use_component a a\n[^]*example.com\n$/);
    expect(bundle.warnings).toHaveLength(2);
  });

  test.each([
    [[], {}, 'no components'],
    [[chart('a')], { set: ['a:enabled=0'] }, 'no enabled components'],
    [[chart('a'), chart('a')], {}, 'listed twice'],
    [[chart('a', { valuesFile: 'gone.yaml' })], {}, 'values file gone.yaml'],
    [[chart('a', { manifestFiles: ['gone.yaml'] })], {}, 'manifest gone.yaml'],
    [[chart('a', { source: '' })], {}, 'neither a source nor manifests'],
    [[chart('a', { patches: ['p.yaml'] })], {}, 'has patches'],
    [[chart('a')], { set: ['a:args={x,y}'] }, "a list in Helm's notation"],
  ])('refuses case %#', (components, options, message) => {
    expect(() => bundleOf(components, options)).toThrow(message);
  });
});

describe('foreign text', () => {
  const hostile = ['--post-renderer=x', '$(id)', '`id`', "a'b", 'a\nb', 'a\n', '../x', 'a;b', 'a"b'];
  const fields = [
    ...['name', 'namespace', 'chart', 'version', 'source'].map((field) => ['Helm', field]),
    ...['source', 'path', 'tag'].map((field) => ['Kustomize', field]),
  ];
  test.each(fields)('is refused as the %s %s', (type, field) => {
    for (const text of hostile) {
      expect(() => bundleOf([chart('a', { type, [field]: text })]), text).toThrow('cannot be deployed');
    }
  });

  test('a refusal gives the line and not the password', () => {
    const recipe = recipeOf([chart('a', { source: 'https://me:hunter2@example.com' })]);
    const build = () =>
      helmBundle(recipe, builtinCatalog(), {}, (path) => ({ file: path.join('.'), line: 7 }));
    expect(build).toThrow(/^componentRefs.0.source:7: (?!.*hunter2)/);
  });

  test('stays text in scripts and Markdown', () => {
    const constraints = [{ name: 'a|b', value: '`x`\n# heading' }];
    const files = contentsOf(bundleOf([chart('a', { version: '>=1 || <3' })], { recipe: { constraints } }));
    expect(files['a/scripts/install.sh']).toContain("--version '>=1 || <3'");
    expect(files['README.md']).toContain('| `a\\|b` | `` `x`\\n# heading `` |');
  });
});

describe('manifests', () => {
  const steps = (files, fields = {}) => {
    const contents = contentsOf(
      bundleOf([chart('a', { manifestFiles: Object.keys(files), ...fields })], { files }),
    );
    return {
      contents,
      lines: contents['a/scripts/install.sh'].split('create_namespace\n')[1].trim().split('\n'),
    };
  };
  const settings = object('v1', 'ConfigMap', '{{ .Release.Namespace }}-settings');
  const widget = object('example.com/v1', 'Widget', 'w');

  test('are split around the chart by kind, and by namespace', () => {
    const elsewhere = object('v1', 'Secret', 's', '  namespace: kube-system\n');
    const { contents, lines } = steps({ 'm.yaml': [widget, settings, elsewhere].join('---\n') });
    expect(lines).toEqual([
      'apply_manifest a m-2.yaml',
      'apply_manifest kube-system m-3.yaml',
      expect.stringMatching(/^install_chart/),
      'apply_manifest a m.yaml',
    ]);
    expect(parse(contents['a/manifests/m-2.yaml']).metadata.name).toBe('a-settings');
  });

  test('a custom kind that shares a built-in name waits for the chart, unless it is a pre-manifest', () => {
    const files = { 'm.yaml': object('example.com/v1', 'Secret', 's') };
    expect(steps(files).lines[1]).toBe('apply_manifest a m.yaml');
    expect(steps(files, { preManifestFiles: ['m.yaml'] }).lines[0]).toBe('apply_manifest a m.yaml');
  });

  test('with one base name are both kept; an empty one is left out', () => {
    const { contents } = steps({ 'x/m.yaml': widget, 'y/M.yaml': settings, 'z.yaml': '# nothing\n---\n' });
    expect(Object.keys(contents).filter((path) => path.includes('manifests/'))).toEqual([
      'a/manifests/M-2.yaml',
      'a/manifests/m.yaml',
    ]);
  });

  test.each([
    [remoteManifest({ url: 'http://example.com/x' }), 'an https URL'],
    [remoteManifest({ url: 'https://example.com/x', sha256: 'abc' }), 'hexadecimal'],
    [remoteManifest({ url: 'https://example.com/x', sha265: 'a'.repeat(64) }), 'Did you mean "sha256"'],
    [remoteManifest({ url: 'https://example.com/x', checksum: 'a'.repeat(64) }), 'checksum'],
    [`${widget}---\n${object('v1', 'Secret', '--all')}`, 'm.yaml:9'],
    ['kind: List\nitems: []', 'List'],
  ])('refuses case %#', (text, message) => {
    expect(() => steps({ 'm.yaml': text })).toThrow(message);
  });
});
