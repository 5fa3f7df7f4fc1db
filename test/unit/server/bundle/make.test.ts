import { readdirSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { buildBundle } from '../../../../src/bundle/build.ts';
import { builtinCatalog } from '../../../../src/recipe/builtin.ts';
import { parseRecipe } from '../../../../src/recipe/read.ts';
import { resolveRecipe } from '../../../../src/recipe/resolve.ts';
import { refusalOf } from '../../../../src/server/allowlists.ts';
import { bundleHeaders } from '../../../../src/server/bundle/headers.ts';
import { makeBundle } from '../../../../src/server/bundle/make.ts';
import { forbiddenMarksOf, recipeMarks, valueMarks } from '../../../../src/server/bundle/marks.ts';
import { readBundleQuery } from '../../../../src/server/bundle/query.ts';
import { servedFilesOf } from '../../../../src/server/bundle/served-files.ts';
import { componentValues } from '../../../../src/recipe/values.ts';

const catalog = builtinCatalog();
const files = structuredClone(servedFilesOf(catalog));
const recipeFor = (criteria) => resolveRecipe(criteria, catalog).recipe;
const h100 = recipeFor({ service: 'eks', accelerator: 'h100', intent: 'training', os: 'ubuntu' });
const component = { name: 'app', namespace: 'app', source: 'https://charts.example', version: '1.0.0' };
const only = (fields) => ({ componentRefs: [{ ...component, ...fields }] });

async function post(recipe, query = '', allowlists = {}) {
  const options = readBundleQuery(new URLSearchParams(query));
  if ('status' in options) return options;
  const body = Buffer.from(typeof recipe === 'string' ? recipe : JSON.stringify(recipe));
  return makeBundle(
    { body, options },
    { files, allowlists, forbidden: forbiddenMarksOf(catalog, allowlists) },
  );
}

describe('a posted recipe', () => {
  it.each(['helm', 'argocd', 'argocd-helm', 'flux'])("gives the library's files for %s", async (deployer) => {
    const repo = 'https://git.example/a/b.git';
    const { zip } = await post(h100, `deployer=${deployer}&repo=${repo}`);
    const { recipe } = parseRecipe(JSON.stringify(h100), 'recipe.json', catalog.registry);
    const bundle = await buildBundle(recipe, catalog, { deployer, repo });
    const unzipped = Object.entries(unzipSync(zip)).filter(([path]) => !path.endsWith('/'));
    expect(unzipped.map(([path, bytes]) => [path, Buffer.from(bytes).toString()])).toEqual(
      bundle.files.map(({ path, content }) => [path, content]),
    );
  });

  it('can name every file of the built-in components', () => {
    const paths = readdirSync('recipes/components', { recursive: true }).filter((path) =>
      path.endsWith('.yaml'),
    );
    const absent = paths
      .map((path) => `components/${path.replaceAll('\\', '/')}`)
      .filter((path) => !files.values.get(path) && !files.texts.get(path));
    expect(absent).toEqual([]);
  });

  it.each([
    ['set=oops', 'Invalid set parameter'],
    ['set=nobody:a=b', 'Invalid set parameter'],
    ['dynamic=oops', 'Invalid dynamic parameter'],
    ['deployer=ansible', 'Invalid deployer parameter'],
    ['deployer=helm&deployer=flux', 'Invalid deployer parameter'],
    ['nodes=8x', 'Invalid nodes parameter'],
    ['repo=nowhere', 'Invalid repo parameter'],
    ['workload-gate=a', 'Invalid workload-gate parameter'],
    ['system-node-selector=a', 'Invalid system-node-selector parameter'],
    ['set-file=gpuoperator:a=values.yaml', 'Unknown query parameter'],
    ['__proto__=1', 'Unknown query parameter'],
  ])('is refused with ?%s', async (query, message) => {
    expect(await post(h100, query)).toMatchObject({ status: 400, message });
  });

  it('is refused with too many values in its query', async () => {
    const query = `dynamic=${Array(501).fill('gpuoperator:a').join()}`;
    expect(await post(h100, query)).toMatchObject({ status: 400, message: 'Too many query parameters' });
  });

  const nested = (depth, inner) =>
    JSON.parse(`${'{"a":'.repeat(depth)}${JSON.stringify(inner)}${'}'.repeat(depth)}`);
  it.each([
    ['nothing', '', 400],
    ['a list', '[1]', 400],
    ['cut JSON', '{"componentRefs": [', 400],
    ['deep nesting', '['.repeat(5000), 400],
    ['many values', `[${'0,'.repeat(30_000)}0]`, 413],
    ['many nested items', `${'- '.repeat(50)}0\n`.repeat(1000), 413],
    ['many components', { componentRefs: Array.from({ length: 5000 }, (_, n) => ({ name: `c${n}` })) }, 413],
    ['many manifests', only({ manifestFiles: Array(501).fill('a.yaml') }), 413],
    ['a deep, long list', only({ overrides: nested(90, Array(20_000).fill(0)) }), 413],
    ['deep, many lines', only({ overrides: nested(90, 'a\n'.repeat(20_000)) }), 413],
    ['repeated aliases', `a: &a ${'x'.repeat(100_000)}\nb: [${Array(50).fill('*a').join()}]`, 413],
  ])('is refused if it is %s', async (_, body, status) => {
    expect((await post(body)).status).toBe(status);
  });

  it.each([{}, { componentRefs: [] }])('needs a component: %j', async (recipe) => {
    expect((await post(recipe)).message).toBe('Recipe must contain at least one component reference');
  });
});

describe('the allowlists', () => {
  const bare = (recipe) => ({ componentRefs: recipe.componentRefs });
  const gb200 = recipeFor({ service: 'eks', accelerator: 'gb200', intent: 'training' });
  const refOf = (recipe, name) => recipe.componentRefs.find((ref) => ref.name === name);

  it.each([
    ['criteria', gb200, ''],
    ['overlays', { ...h100, metadata: gb200.metadata }, ''],
    ['overrides', bare(gb200), ''],
    ['overrides and false criteria', { ...bare(gb200), criteria: h100.criteria }, ''],
    ['set', h100, 'set=skyhook-customizations:accelerator=gb200'],
  ])('find a forbidden accelerator in %s', async (_, recipe, query) => {
    expect(await post(recipe, query, { accelerator: ['h100'] })).toMatchObject({
      status: 400,
      message: 'accelerator type not allowed',
      details: { requested: 'gb200', allowed: ['h100'] },
    });
  });

  it.each([
    ['component aws-efa', { name: 'aws-efa' }],
    [
      'chart aws-ebs-csi-driver',
      { ...refOf(h100, 'aws-ebs-csi-driver'), name: 'disks', valuesFile: undefined },
    ],
    [
      'file components/gpu-operator/values-aks.yaml',
      { valuesFile: 'components/gpu-operator/values-aks.yaml' },
    ],
  ])('find a forbidden service in %s', async (mark, fields) => {
    expect(await post(only(fields), '', { service: ['gke'] })).toMatchObject({
      message: 'service type not allowed',
      details: { error: expect.stringContaining(mark) },
    });
  });

  it("refuse none of the server's own recipes", () => {
    const all = [...catalog.overlays.values()].flatMap(({ criteria }) => criteria ?? []);
    const recipes = all.flatMap((criteria) => [recipeFor(criteria), recipeFor({ os: 'talos', ...criteria })]);
    for (const criteria of all) {
      const names = ['accelerator', 'service', 'intent', 'os'];
      const allowlists = Object.fromEntries(names.map((name) => [name, [criteria[name] ?? 'any']]));
      const forbidden = forbiddenMarksOf(catalog, allowlists);
      for (const recipe of recipes.filter((recipe) => !refusalOf(recipe.criteria, allowlists))) {
        const values = recipe.componentRefs.flatMap((ref) => valueMarks(componentValues(ref, catalog)));
        expect([...recipeMarks(recipe, catalog), ...values].filter((mark) => forbidden.has(mark))).toEqual(
          [],
        );
      }
    }
  });
});

it('sends warnings as bounded, printable JSON', () => {
  const warnings = ['a\r\nSet-Cookie: é😀\x7f', ...Array(100).fill('x'.repeat(5000))];
  const headers = bundleHeaders({ files: 1, bytes: 1, milliseconds: 1, digest: '', warnings });
  expect(headers['x-bundle-warnings']).toMatch(/^[ -~]{300,2048}$/);
  expect(JSON.parse(headers['x-bundle-warnings'])[0]).toBe(warnings[0]);
  expect(headers['x-bundle-warning-count']).toBe('101');
});
