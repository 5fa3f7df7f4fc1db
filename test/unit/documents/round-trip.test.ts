import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../src/documents/decode.ts';
import { apiVersion } from '../../../src/documents/header.ts';
import { serialize } from '../../../src/documents/serialize.ts';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { parseCriteriaFile } from '../../../src/recipe/read-criteria.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { check } from '../../support/property.ts';

const versions = ['1.30', '24.10', '13.0', '1.32', '580.105.08', '8', '010', '1e3', '0x1F', '12:30'];
const pieces = [
  ...' \n\r\t\0:#-"\'\\&*!|>[]{},%\x85\u2028\uFEFFé',
  '🚀',
  'no',
  'null',
  '<<',
  '---',
  '__proto__',
];
const text = fc.oneof(
  fc.constantFrom(...versions, ...pieces),
  fc.string({ unit: fc.constantFrom(...pieces, ...versions), maxLength: 6 }),
  fc.string({ unit: 'binary' }),
);
const scalar = fc.oneof(
  text,
  fc.boolean(),
  fc.maxSafeInteger(),
  fc.double({ min: -1e15, max: 1e15, noNaN: true }).filter((number) => !Object.is(number, -0)),
  fc.bigInt(2n ** 53n, 2n ** 64n - 1n),
  fc.bigInt(-(2n ** 63n), -(2n ** 53n)),
);
const mapOf = (values) => fc.dictionary(text, values, { minKeys: 1, maxKeys: 4, noNullPrototype: true });
const words = text.map((inner) => `a${inner}z`);

const measurements = fc
  .record({ subtype: words, data: mapOf(scalar), context: mapOf(scalar) })
  .map((subtype) => [{ type: 'OS', subtypes: [subtype] }]);
const snapshots = fc.record({
  kind: fc.constant('Snapshot'),
  apiVersion: fc.constant(apiVersion),
  metadata: mapOf(scalar),
  measurements,
  notCollected: fc.tuple(fc.record({ path: words, cause: fc.constant('failed'), reason: text })),
  nodeGroups: fc.tuple(fc.record({ name: words, gpu: fc.boolean(), nodes: fc.tuple(words), measurements })),
});

const version = fc.constantFrom(...versions);
const recipes = fc
  .tuple(version, words, mapOf(fc.oneof(scalar, fc.constant(null), fc.array(scalar), mapOf(scalar))))
  .map(([version, remediation, overrides]) => ({
    kind: 'RecipeResult',
    apiVersion,
    metadata: { version, appliedOverlays: ['base'] },
    constraints: [{ name: 'OS.release.VERSION_ID', value: version, remediation }],
    componentRefs: [{ name: 'ours', type: 'Helm', source: 'https://example.com', version, overrides }],
    deploymentOrder: ['ours'],
  }));

const criteria = fc.record(
  {
    service: fc.constantFrom('eks', 'gke', 'kind'),
    accelerator: fc.constantFrom('h100', 'gb200'),
    intent: fc.constantFrom('training', 'inference'),
    os: fc.constantFrom('ubuntu', 'cos'),
    nodes: fc.integer({ min: 1, max: 5000 }),
  },
  { requiredKeys: ['service'] },
);

describe.each(['yaml', 'json'])('in %s', (format) => {
  const stored = (value) => decodeText(Buffer.from(serialize(value, format)), 'f');
  const survives = (values, roundTrip) =>
    check(fc.property(values, (value) => void expect(roundTrip(value)).toEqual(value)));

  it('a snapshot reads back whole', () => {
    survives(snapshots, (snapshot) => parseSnapshot(stored(snapshot), 'f'));
  });

  it('a recipe reads back whole', () => {
    survives(recipes, (recipe) => parseRecipe(stored(recipe), 'f').recipe);
  });

  it('criteria read back whole', () => {
    survives(criteria, (spec) =>
      parseCriteriaFile(stored({ kind: 'RecipeCriteria', spec }), 'f', builtinCatalog()),
    );
  });
});
