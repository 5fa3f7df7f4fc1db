import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { resolveRecipe } from '../../../src/recipe/resolve.ts';
import { recipeRoutes } from '../../../src/server/recipes/routes.ts';
import { scratch } from '../../support/files.ts';
import { testApp } from '../../support/server.ts';

const start = (options = {}) => testApp({ routes: recipeRoutes, ...options });
const post = (body, type = 'application/json') => ({
  method: 'POST',
  headers: { 'content-type': type },
  body: typeof body === 'string' ? body : JSON.stringify(body),
});
const yaml = (body) => post(body, 'application/x-yaml');
const form = 'application/x-www-form-urlencoded';

async function ask(app, path, init = {}) {
  const response = await app.fetch(path, init);
  return { status: response.status, body: await response.json() };
}

/** Every way to put the same criteria to a route. */
function ways(path, criteria) {
  const lines = Object.entries(criteria).map(([key, value]) => `  ${key}: "${value}"\n`);
  return [
    [`${path}?${new URLSearchParams(criteria).toString()}`, {}],
    [path, post({ criteria })],
    [path, post({ criteria, profile: '' }, form)],
    [path, post(JSON.stringify({ kind: 'RecipeCriteria', spec: criteria }, null, '\t'))],
    [path, yaml(`criteria:\n${lines.join('')}`)],
    [
      path,
      post(`kind: RecipeCriteria\nmetadata: {name: a}\nspec:\n${lines.join('')}`, 'Text/YAML; charset=utf-8'),
    ],
  ];
}

describe('a question', () => {
  it("may carry a client's own parameters, which are named in a warning", async () => {
    const app = await start();
    const criteria = { service: 'eks', accelerator: 'h100' };
    for (const [path, init] of ways('/v1/recipe', criteria)) {
      const marked = await app.fetch(`${path}${path.includes('?') ? '&' : '?'}_=123`, init);
      const plain = await app.fetch(path, init);
      expect(marked.headers.get('x-recipe-warnings')).toContain('unknown parameters were ignored');
      expect(plain.headers.get('x-recipe-warnings') ?? '').not.toContain('unknown parameters');
      expect(await marked.json()).toEqual(await plain.json());
    }
  });

  it('has one answer, however it is written', async () => {
    const app = await start();
    const { recipe } = resolveRecipe({ service: 'eks', accelerator: 'h100', nodes: 8 }, builtinCatalog());
    const criteria = { service: 'EKS', gpu: 'h100', os: '', nodes: 8 };
    const repeated = ['/v1/recipe?service=eks&service=EKS&gpu=H100&accelerator=h100&nodes=8&profile=', {}];
    for (const [path, init] of [...ways('/v1/recipe', criteria), repeated])
      expect(await ask(app, path, init)).toEqual({ status: 200, body: recipe });
    for (const [path, init] of ways('/v1/query', criteria))
      expect((await ask(app, path, init)).body.deploymentOrder).toEqual(recipe.deploymentOrder);
  });

  it('takes its selector from the URL or from beside either form', async () => {
    const app = await start();
    const [selector, criteria] = ['criteria.service', { service: 'gke' }];
    for (const [path, init] of [
      [`/v1/query?service=gke&selector=${selector}`, {}],
      [`/v1/query?selector=${selector}`, post({ criteria })],
      ['/v1/query', post({ criteria, selector })],
      ['/v1/query', post({ kind: 'RecipeCriteria', spec: criteria, selector })],
      ['/v1/query', post(`criteria: {service: gke}\nselector: ${selector}`, form)],
    ])
      expect(await ask(app, path, init)).toEqual({ status: 200, body: 'gke' });
  });

  const aliases = Array.from(
    { length: 9 },
    (_, at) => `  a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`).join()}]`,
  );
  it.each([
    ['recipe?nodes=8x', {}, 'nodes cannot be "8x"'],
    [`recipe?${Array.from({ length: 101 }, (_, n) => `own${n}`).join('&')}`, {}, 'unknown parameter "own0"'],
    ['recipe?nodes=-1', {}, 'nodes cannot be "-1"'],
    ['recipe?nodes=1e3', {}, 'nodes cannot be "1e3"'],
    ['recipe?servce=eks', {}, 'Did you mean "service"?'],
    ['recipe?service=eks;os=ubuntu', {}, 'unknown service'],
    ['recipe?service=%E0%A4%A', {}, 'unknown service'],
    ['recipe?gpu=h100&accelerator=gb200', {}, 'both "h100" and "gb200"'],
    ['recipe?os=any&os=ubuntu', {}, 'both "any" and "ubuntu"'],
    ['recipe?selector=kind', {}, 'unknown parameter "selector"'],
    ['recipe?profile=small', {}, '"profile" is not supported'],
    ['recipe?service=eks', post({ criteria: {} }), 'in the body'],
    ['recipe', post(''), 'the body is empty'],
    ['recipe', post([]), 'not a map'],
    ['recipe', post({}), '"criteria" is missing'],
    ['recipe', post({ service: 'eks' }), '"criteria" is missing'],
    ['recipe', post({ criteria: {}, service: 'eks' }), 'unknown field "service"'],
    ['recipe', post({ criteria: {}, selector: 'kind' }), 'unknown field "selector"'],
    ['recipe', post({ criteria: {}, spec: {} }), 'unknown field "criteria"'],
    ['recipe', post({ criteria: {}, profile: 'small' }), '"profile" is not supported'],
    ['recipe', post({ criteria: { cloud: 'eks' } }), 'unknown field "criteria.cloud"'],
    ['recipe', post({ criteria: { nodes: 1.5 } }), 'a whole number'],
    ['recipe', post({ criteria: { gpu: 'h100', accelerator: 'gb200' } }), 'another name'],
    ['recipe', post({ kind: 'Snapshot', spec: {} }), 'its kind is "Snapshot"'],
    ['recipe', post('{"criteria":{"os":"cos","os":"rhel"}}'), 'duplicate key "os"'],
    ['recipe', post('{"criteria":{"__proto__":{"os":"cos"}}}'), 'unknown field'],
    ['recipe', post('{"criteria":{},"__proto__":{"spec":{}}}'), 'unknown field'],
    ['recipe', post('criteria: {}', form), 'not JSON'],
    ['recipe', yaml('spec:\n  os: cos\n  intent: trainig'), 'body:3: unknown intent "trainig"'],
    ['recipe', post('['.repeat(8000) + ']'.repeat(8000)), '100 levels'],
    ['query', yaml('- '.repeat(8000)), '100 levels'],
    ['query', yaml(`spec: {}\nmetadata:\n  a0: &a0 x\n${aliases.join('\n')}`), 'aliases'],
    ['query', yaml(`spec: {}\nmetadata: [&* {a: 1}, {<<: [${'** ,'.repeat(17)}]}]`), 'aliases'],
    ['query', post({ spec: {}, metadata: Array(600).fill(0) }), '500 lines and commas'],
    ['query', post({ selector: 'kind' }), '"criteria" is missing'],
    ['query', post({ criteria: null }), '"criteria" is empty'],
    ['query', post({ criteria: {}, selector: ['kind'] }), '"selector" is a list'],
    ['query', post({ criteria: {}, selecter: 'kind' }), 'unknown field "selecter"'],
    ['query', post('criteria: {}'), 'not JSON'],
    ['query?selector=kind', post({ criteria: {}, selector: 'criteria' }), 'different selectors'],
    ['query?selector=a..b', {}, 'cannot be read'],
    ['query', post({ criteria: {}, selector: 'a.'.repeat(5000) }), 'longer than 1024'],
  ])('is refused: %s (%#)', async (path, init, cause) => {
    const { status, body } = await ask(await start(), `/v1/${path}`, init);
    expect([status, body.message]).toEqual([400, `Invalid ${/\w+/.exec(path)[0]} criteria`]);
    expect(body.details.error).toContain(cause);
  });

  it('is not parsed if it is far larger than criteria are', async () => {
    const { status, body } = await ask(await start(), '/v1/query', yaml('- a\n'.repeat(1_000_000)));
    expect([status, body.details.limit]).toEqual([413, 16_384]);
  });

  it.each(['components.nope', '__proto__', 'constructor.name'])('finds nothing at %s', async (selector) => {
    expect(await ask(await start(), `/v1/query?selector=${selector}`)).toMatchObject({
      status: 404,
      body: { code: 'NOT_FOUND', message: 'Selector path not found', details: { selector } },
    });
  });
});

describe.each(['/v1/recipe', '/v1/query'])('%s', (route) => {
  const env = { AICR_ALLOWED_ACCELERATORS: 'h100', AICR_ALLOWED_OS: 'ubuntu' };

  it.each([
    [{ accelerator: 'gb200' }, 'gb200'],
    [{ gpu: ' GB200 ' }, 'gb200'],
    [{ accelerator: '', gpu: 'gb200' }, 'gb200'],
    [{ gpu: 'h100', os: 'AL2023' }, 'amazonlinux'],
  ])('has no way round an allowlist for %j', async (criteria, requested) => {
    const app = await start({ env });
    for (const [path, init] of [...ways(route, criteria), ...ways(route, criteria)])
      expect(await ask(app, path, init)).toMatchObject({ status: 400, body: { details: { requested } } });
  });

  it('takes an omitted field or "any" despite an allowlist', async () => {
    const app = await start({ env });
    for (const [path, init] of ways(route, { os: 'any' }))
      expect((await ask(app, path, init)).status).toBe(200);
  });

  it('warns in a header of a criterion that changed nothing, also from the cache', async () => {
    const app = await start();
    for (const [path, init] of ways(route, { platform: 'dynamo' })) {
      const warnings = JSON.parse((await app.fetch(path, init)).headers.get('x-recipe-warnings'));
      expect(warnings).toEqual([expect.stringContaining('No overlay covers platform dynamo')]);
    }
    expect((await app.fetch(`${route}?service=eks`)).headers.has('x-recipe-warnings')).toBe(false);
  });

  it('answers HEAD, and 304 to a GET that has the ETag', async () => {
    const app = await start();
    const full = await app.fetch(route);
    const etag = full.headers.get('etag');
    const head = await app.fetch(route, { method: 'HEAD' });
    expect([head.headers.get('etag'), Number(head.headers.get('content-length'))]).toEqual([
      etag,
      (await full.arrayBuffer()).byteLength,
    ]);
    for (const tag of [etag, `"other", W/${etag}`, '*']) {
      const { status, headers } = await app.fetch(route, { headers: { 'if-none-match': tag } });
      expect([status, headers.get('etag'), headers.get('cache-control')]).toEqual([
        304,
        etag,
        'public, max-age=600',
      ]);
    }
    const headers = { 'if-none-match': etag };
    expect((await app.fetch(`${route}?nodes=2`, { headers })).status).toBe(200);
    expect((await app.fetch(route, { ...post({ criteria: {} }), headers })).status).toBe(200);
  });
});

it('counts hits, misses and builds', async () => {
  const app = await start();
  for (const [path, init] of [...ways('/v1/recipe', { os: 'cos' }), ['/v1/recipe?os=cos']])
    await ask(app, path, init);
  expect((await (await app.fetch('/metrics')).text()).split('\n')).toEqual(
    expect.arrayContaining([
      'aicr_recipe_cache_hits_total 5',
      'aicr_recipe_cache_misses_total 2',
      'aicr_recipe_build_duration_seconds_count 2',
    ]),
  );
});

it('serves what a data folder adds, with every digit of a large number', async () => {
  const overlay = `metadata: { name: acme }
spec:
  criteria: { service: acme }
  componentRefs: [{ name: gpu-operator, overrides: { id: 9007199254740993 } }]`;
  const app = await start({ args: ['--data', scratch({ 'overlays/acme.yaml': overlay })] });
  const response = await app.fetch('/v1/query?service=acme&selector=components.gpu-operator.values.id');
  expect(await response.text()).toBe('9007199254740993\n');
});

it('gives the same answers in any order', async () => {
  const requests = [
    ...['eks', 'gke', 'kind'].flatMap((service) =>
      ['training', 'inference'].flatMap((intent) => [
        [`/v1/recipe?service=${service}&intent=${intent}&gpu=h100&os=ubuntu`, {}],
        ['/v1/query', post({ criteria: { service, intent, gpu: 'gb200' } })],
      ]),
    ),
    ['/v1/query', {}],
    ['/v1/recipe', post({ criteria: {} })],
    ['/v1/query', post({ criteria: {} })],
    ['/v1/recipe?__proto__[service]=eks', {}],
    ['/v1/recipe', post('{"spec":{},"metadata":{"__proto__":{"service":"eks"}}}')],
    ['/v1/query', yaml('criteria: {<<: {__proto__: {service: eks}}}')],
  ];
  const answersTo = async (order) => {
    const app = await start();
    const answers = [];
    for (const at of [...order, ...order]) {
      const { status, body } = await ask(app, ...requests[at]);
      const answer = status === 200 ? body : body.details;
      expect(answer).toEqual((answers[at] ??= answer));
    }
    return answers;
  };
  const order = [...requests.keys()];
  const first = await answersTo(order);
  const shuffles = fc.sample(fc.shuffledSubarray(order, { minLength: order.length }), {
    seed: 1,
    numRuns: 2,
  });
  for (const shuffled of shuffles) expect(await answersTo(shuffled)).toEqual(first);
  expect(Object.keys(Object.prototype)).toEqual([]);
}, 60_000);
