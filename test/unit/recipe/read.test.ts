import { describe, expect, it } from 'vitest';
import { serialize } from '../../../src/documents/serialize.ts';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { parseCriteriaFile } from '../../../src/recipe/read-criteria.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { resolveRecipe } from '../../../src/recipe/resolve.ts';
import { errorOf, snapshotOf } from './support.ts';

const read = (text) => parseRecipe(text, 'r.yaml').recipe;

describe('parseRecipe', () => {
  it.each(['yaml', 'json'])('reads back every recipe that we write as %s', (format) => {
    for (const { criteria = {} } of builtinCatalog().overlays.values()) {
      for (const snapshot of [undefined, snapshotOf({ 'K8s server': { version: 'v1.31.0' } })]) {
        const { recipe } = resolveRecipe(criteria, builtinCatalog(), snapshot);
        expect(read(serialize(recipe, format))).toEqual(recipe);
      }
    }
  });

  it.each([
    '',
    'kind: Recipe',
    'apiVersion: eidos.nvidia.com/v1alpha1',
    'kind: RecipeResult\napiVersion: aicr.run/v1',
  ])('reads the header "%s"', (header) => {
    expect(read(`${header}\ncomponentRefs: [{ name: a }]`)).toMatchObject({
      kind: 'RecipeResult',
      deploymentOrder: ['a'],
    });
  });

  it('keeps the order of lists, the text of versions and the types of Helm values', () => {
    const { recipe, document } = parseRecipe(
      `constraints:
  - { name: OS.release.VERSION_ID, value: 24.10 }
  - { name: K8s.server.version, value: '>= 1.30' }
criteria: { service: ' EKS ' }
metadata: { excludedOverlays: [a, { name: b, reason: mixin-constraint-failed }] }
componentRefs: [{ name: a, version: 1.20, type: '', overrides: { x: no } }]`,
      'r.yaml',
    );
    expect(recipe).toMatchObject({
      constraints: [{ value: '24.10' }, { value: '>= 1.30' }],
      criteria: { service: 'eks', os: 'any' },
      metadata: {
        excludedOverlays: [
          { name: 'a', reason: 'constraint-failed' },
          { name: 'b', reason: 'mixin-constraint-failed' },
        ],
      },
      componentRefs: [{ version: '1.20', type: 'Helm', overrides: { x: false } }],
    });
    expect(document.locate(['constraints', 1]).line).toBe(3);
  });

  it("reads the shape that AICR's manual shows", () => {
    const recipe = read(`kind: Recipe
componentRefs: [{ name: a, order: 2, repository: 'https://r' }, { name: b, order: 1 }]
constraints: { driver: { version: 570.1 } }`);
    expect(recipe.deploymentOrder).toEqual(['b', 'a']);
    expect(recipe.componentRefs[0].source).toBe('https://r');
    expect(recipe.constraints).toEqual([{ name: 'GPU.smi.driver', value: '570.1' }]);
  });

  it('follows the stated order, but loses no component and breaks no dependency', () => {
    const components =
      'componentRefs: [{ name: a }, { name: b }, { name: c, dependencyRefs: [b] }, { name: d }]';
    expect(read(`${components}\ndeploymentOrder: [d, c, removed, b]`).deploymentOrder).toEqual([
      'd',
      'b',
      'c',
      'a',
    ]);
  });

  it.each([
    ['foo: bar', 1, 'this is not a recipe'],
    ['measurements: []\nkind: Snapshot', 2, 'its kind is "Snapshot"'],
    ['componentRefs: []\nconstraint: []', 2, 'Did you mean "constraints"?'],
    ['constraints:\n  - name: a.b.c\n    value: ">= x"', 3, 'malformed'],
    ['constraints:\n  - name: a.b.c', 2, 'is missing'],
    ['validation:\n  performance:\n    constraints: [{ name: a, value: ">" }]', 3, 'malformed'],
    ['validation:\n  smoke: { checks: [a] }', 2, 'unknown field "validation.smoke"'],
    ['componentRefs:\n  - name: a\n  - name: a', 3, 'listed twice'],
    ['componentRefs:\n  - name: ../a', 2, 'a name of letters'],
    ['componentRefs:\n  - name: a\n    type: Hlem', 3, 'Did you mean "Helm"?'],
    ['componentRefs:\n  - name: a\n    dependencyRefs: [b]', 3, 'depends on b'],
    [
      'componentRefs: []\nmetadata:\n  selectedProfile: { name: gpuStack }',
      3,
      '"metadata.selectedProfile" is not supported',
    ],
    ['componentRefs: []\nconfiguration: { slurm: {} }', 2, '"configuration" is not supported'],
  ])('refuses %j', (text, line, message) => {
    expect(errorOf(() => read(text))).toMatchObject({
      kind: 'invalid',
      at: { file: 'r.yaml', line },
      message: expect.stringContaining(message),
    });
  });
});

describe('parseCriteriaFile', () => {
  const readCriteria = (text) => parseCriteriaFile(text, 'c.yaml', builtinCatalog());

  it('reads criteria as people write them', () => {
    const text =
      'kind: RecipeCriteria\nmetadata: { name: x }\nspec: { service: " EKS", gpu: H100, os: , nodes: "8" }';
    expect(readCriteria(text)).toEqual({ service: 'eks', accelerator: 'h100', nodes: 8 });
  });

  it.each([
    ['spec:\n  os: ubuntu\n  accelerator: h1', 3, 'unknown accelerator "h1"'],
    ['spec:\n  servce: eks', 2, 'Did you mean "service"?'],
    ['spec:\n  cloud: eks', 2, 'unknown field "spec.cloud"'],
    ['spec:\nservice: eks', 1, '"spec" is empty'],
    ['spec: { os: cos }\nservice: eks', 2, 'unknown field "service"'],
    ['spec:\n  nodes: -1', 2, 'a whole number'],
    ['spec:\n  accelerator: h100\n  gpu: a100', 3, 'Keep one'],
    ['kind: RecipeMetadata\nspec: {}', 1, 'not a criteria file'],
  ])('refuses %j', (text, line, message) => {
    expect(errorOf(() => readCriteria(text))).toMatchObject({
      kind: 'invalid',
      at: { line },
      message: expect.stringContaining(message),
    });
  });
});
