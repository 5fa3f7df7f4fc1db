import { describe, expect, it } from 'vitest';
import { productVersion } from '../../src/core/product.ts';
import { hasSamples, listSamples, readSample } from '../support/samples.ts';
import { startAicrd } from '../support/server.ts';

const post = (body) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body });

const transport = ['date', 'content-length', 'transfer-encoding'];
const varying = /^x-(request-id|ratelimit-(remaining|reset)|bundle-)/;

function recorded(name) {
  const [head, body] = readSample('aicr-output/api', name).split(/\r?\n\r?\n/);
  const [first, ...lines] = head.split(/\r?\n/);
  const headers = lines.map((line) => line.split(': ')).map(([key, value]) => [key.toLowerCase(), value]);
  return { status: Number(first.split(' ')[1]), headers, body };
}

/** The cause is the CLI's sentence, which also says how to mend it. */
const ourCause = (text) => (body) => ({
  ...body,
  details: { ...body.details, error: expect.stringContaining(text) },
});

/** Our catalog puts two settings under the keys that the chart reads. */
const ourDriver = ({ maxParallelUpgrades, useOpenKernelModules, ...rest }) => ({
  ...rest,
  upgradePolicy: { maxParallelUpgrades },
  kernelModuleType: useOpenKernelModules && 'open',
});

/** Our catalog has remedies and a deployment phase, and asks for no DRA of a cluster as old as 1.28. */
const ourRecipe = ({ metadata, constraints, validation, ...rest }) => ({
  ...rest,
  metadata: { ...metadata, version: productVersion },
  constraints: constraints.map((constraint) => ({ ...constraint, remediation: expect.any(String) })),
  validation: {
    deployment: expect.any(Object),
    conformance: { checks: validation.conformance.checks.filter((check) => check !== 'dra-support') },
  },
});

// Each has the request, and what turns AICR's body into ours where the two differ on purpose.
const exchanges = {
  'bad-criteria.http': ['/v1/recipe?accelerator=zz', {}, ourCause('unknown accelerator "zz"')],
  'bad-selector.http': [
    '/v1/query?service=eks&selector=components.nope',
    {},
    ourCause('components has no "nope"'),
  ],
  'bundle-headers.http': ['/v1/bundle', () => post(recorded('recipe.http').body)],
  'empty-bundle.http': ['/v1/bundle', post('{}')],
  'health.http': ['/health', {}],
  'not-allowed.http': ['/v1/recipe?accelerator=a100', {}],
  'query.http': ['/v1/query?service=eks&selector=components.gpu-operator.values.driver', {}, ourDriver],
  'recipe.http': ['/v1/recipe?service=eks', {}, ourRecipe],
  // The routes are sorted, and the OpenAPI document is one of them.
  'root.http': [
    '/',
    {},
    (body) => ({ ...body, version: productVersion, routes: [...body.routes, '/openapi.json'].sort() }),
  ],
  'wrong-method.http': ['/v1/recipe', { method: 'PUT' }],
};

describe.skipIf(!hasSamples)("AICR's recorded exchanges", () => {
  it('are all compared', () => {
    expect(listSamples('aicr-output/api')).toEqual(Object.keys(exchanges));
  });

  it.each(Object.entries(exchanges))(
    '%s',
    async (name, [path, init, differ = (body) => body]) => {
      const app = await startAicrd([], { env: { AICR_ALLOWED_ACCELERATORS: 'h100,gb200' } });
      const [theirs, ours] = [
        recorded(name),
        await app.fetch(path, typeof init === 'function' ? init() : init),
      ];
      expect(ours.status).toBe(theirs.status);
      for (const [key, value] of theirs.headers.filter(([key]) => !transport.includes(key)))
        expect([key, ours.headers.get(key)]).toEqual([key, varying.test(key) ? expect.any(String) : value]);
      expect(theirs.headers.length).toBeGreaterThan(2);
      if (name === 'bundle-headers.http') return;
      const body = JSON.parse(theirs.body);
      for (const key of ['requestId', 'timestamp']) if (key in body) body[key] = expect.any(String);
      expect(await ours.json()).toEqual(differ(body));
    },
    60_000,
  );
});
