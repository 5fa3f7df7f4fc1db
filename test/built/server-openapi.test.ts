import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, it } from 'vitest';
import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { bundleParameters } from '../../src/server/bundle/parameters.ts';
import { criteriaParameters } from '../../src/server/recipes/question.ts';
import { startAicrd } from '../support/server.ts';

const ajv = addFormats(new Ajv({ allowUnionTypes: true }));
const post = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

async function described({ args = [], env = {} } = {}, headers = {}) {
  const app = await startAicrd(args, { env });
  const api = await (await app.fetch('/openapi.json', { headers })).json();
  const problems = (schema, value) => {
    ajv.validate(schema.$ref ? api.components.schemas[schema.$ref.split('/').at(-1)] : schema, value);
    return ajv.errors ?? [];
  };

  /** Sends a request and holds the answer to the document. Gives the status. */
  async function exchange(url, init = {}) {
    const response = await app.fetch(url, init);
    const operation = api.paths[url.split('?')[0]][(init.method ?? 'get').toLowerCase()];
    const { content, headers: listed } = operation.responses[response.status];
    const type = response.headers.get('content-type')?.split(';')[0];
    const text = await response.text();
    if (response.status === 304) expect([content, text]).toEqual([undefined, '']);
    else
      expect(problems(content[type].schema ?? {}, type.endsWith('json') ? JSON.parse(text) : text)).toEqual(
        [],
      );
    if (response.ok && init.body)
      expect(
        problems(operation.requestBody.content['application/json'].schema, JSON.parse(init.body)),
      ).toEqual([]);
    if (listed) {
      const sent = [...response.headers.keys()].filter((name) => name.startsWith('x-'));
      expect(Object.keys(listed).map((name) => name.toLowerCase())).toEqual(expect.arrayContaining(sent));
    }
    return response.status;
  }
  return { app, api, problems, exchange };
}

it('lists exactly the routes and methods that are served', async () => {
  const { app, api } = await described();
  const { routes } = await (await app.fetch('/')).json();
  expect(Object.keys(api.paths).sort()).toEqual([...routes, '/', '/health', '/metrics', '/ready'].sort());
  for (const [path, operations] of Object.entries(api.paths)) {
    const allowed = (await app.fetch(path, { method: 'PUT' })).headers.get('allow');
    expect(Object.keys(operations).join(', ').toUpperCase()).toBe(allowed);
  }
});

it('lists the parameters that the routes read, with the values that this server takes', async () => {
  const { api } = await described({ env: { AICR_ALLOWED_ACCELERATORS: 'h100' } });
  const names = ({ parameters }) =>
    parameters.filter((entry) => entry.in === 'query').map(({ name }) => name);
  const { get } = api.paths['/v1/query'];
  expect(names(get)).toEqual([...criteriaParameters, 'selector']);
  expect(get.parameters.find(({ name }) => name === 'gpu').schema.enum).toEqual(['h100', 'any']);
  expect(names(api.paths['/v1/bundle'].post)).toEqual(Object.keys(bundleParameters));
});

it('describes the recipe of every overlay', async () => {
  const { exchange } = await described();
  for (const { criteria = {} } of builtinCatalog().overlays.values())
    expect(await exchange('/v1/recipe', post({ criteria }))).toBe(200);
}, 60_000);

it('describes the answers and errors of every route', async () => {
  const { app, exchange } = await described({ env: { AICR_ALLOWED_OS: 'rhel' } });
  const recipe = await (await app.fetch('/v1/recipe')).json();
  for (const [status, url, init] of [
    ...['/', '/health', '/ready', '/metrics', '/openapi.json'].map((path) => [200, path]),
    [200, '/v1/recipe?os=rhel&nodes=8'],
    [304, '/v1/recipe', { headers: { 'if-none-match': '*' } }],
    [400, '/v1/recipe?os=cos'],
    [200, '/v1/recipe', post({ kind: 'RecipeCriteria', metadata: { name: 'a' }, spec: { gpu: 'h100' } })],
    [413, '/v1/recipe', post('a'.repeat(20_000))],
    [200, '/v1/query', post({ criteria: { nodes: 2 }, selector: 'kind' })],
    [200, '/v1/query', post({ spec: {}, selector: 'components' })],
    [400, '/v1/query?nodes=8x'],
    [404, '/v1/query?selector=nope'],
    [200, '/v1/bundle', post(recipe)],
    [400, '/v1/bundle', post({})],
  ])
    expect([url, await exchange(url, init)]).toEqual([url, status]);
}, 60_000);

it('describes the refusals of the token and of the rate limit', async () => {
  const headers = { authorization: 'Bearer open' };
  const options = { args: ['--rate-limit', '1', '--rate-burst', '1'], env: { AICR_API_TOKENS: 'open' } };
  const { exchange } = await described(options, headers);
  expect(await exchange('/v1/recipe')).toBe(401);
  expect(await Promise.all([1, 2, 3, 4].map(() => exchange('/v1/query', { headers })))).toContain(429);
});

it.each([
  ['RecipeRequest', { criteria: { servce: 'eks' } }],
  ['RecipeRequest', { criteria: {}, selector: 'kind' }],
  ['QueryRequest', { selector: 'kind' }],
  ['Recipe', { componentRefs: [{}] }],
  ['Error', { code: 'INTERNAL' }],
])('does not take for a %s %j', async (name, value) => {
  const { problems } = await described();
  expect(problems({ $ref: name }, value)).not.toEqual([]);
});
