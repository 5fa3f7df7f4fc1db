import { expect, it } from 'vitest';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { loadData } from '../../../src/recipe/catalog/data.ts';
import { parseAllowlists, refusalOf } from '../../../src/server/allowlists.ts';
import { scratch } from '../../support/files.ts';

const parse = (env, catalog = builtinCatalog()) => parseAllowlists(env, catalog);

it('keeps each value once, in its one spelling', () => {
  const env = { AICR_ALLOWED_OS: ' AL2023, amazonlinux,,ubuntu', AICR_ALLOWED_INTENTS: ' ' };
  expect(parse(env)).toEqual({ os: ['amazonlinux', 'ubuntu'] });
});

it.each([
  [{ AICR_ALLOWED_ACCELERATORS: 'h100,gb20' }, 'unknown accelerator "gb20". Did you mean "gb200"?'],
  [{ AICR_ALLOWED_SERVICES: ',' }, 'AICR_ALLOWED_SERVICES has the unknown service ","'],
  [{ AICR_ALLOWED_SERVICE: 'eks' }, 'Did you mean "AICR_ALLOWED_SERVICES"?'],
])('refuses %j', (env, message) => {
  expect(() => parse(env)).toThrow(message);
});

it('takes a value that a data folder adds', () => {
  const env = { AICR_ALLOWED_SERVICES: 'acme' };
  const overlay = 'metadata: { name: acme }\nspec: { criteria: { service: acme } }';
  const { catalog } = loadData(scratch({ 'overlays/acme.yaml': overlay }), builtinCatalog());
  expect(parse(env, catalog)).toEqual({ service: ['acme'] });
  expect(() => parse(env)).toThrow('unknown service "acme"');
});

it('names the accelerator first, then the service, the intent and the OS', () => {
  const lists = { accelerator: ['h100'], service: ['eks'], intent: ['training'], os: ['ubuntu'] };
  const entries = Object.entries({ accelerator: 'A100', service: 'gke', intent: 'inference', os: 'al2' });
  const refusals = entries.map((_, at) => refusalOf(Object.fromEntries(entries.slice(at)), lists));
  expect(refusals.map(({ message, details }) => `${message}: ${details.requested}`)).toEqual([
    'accelerator type not allowed: a100',
    'service type not allowed: gke',
    'intent type not allowed: inference',
    'OS type not allowed: amazonlinux',
  ]);
  expect(refusalOf({ accelerator: 'any', service: 'vanilla', os: 'Ubuntu' }, lists)).toBeUndefined();
});

it('allows nothing specific when the list is only "any"', () => {
  expect(refusalOf({ service: 'eks' }, parse({ AICR_ALLOWED_SERVICES: 'any' }))).toBeDefined();
});
