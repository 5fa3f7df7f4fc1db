import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { schemaFiles } from '../../../scripts/schemas.ts';
import { toJson, toYaml } from '../../../src/documents/serialize.ts';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { parseCriteriaFile } from '../../../src/recipe/read-criteria.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { resolveRecipe } from '../../../src/recipe/resolve.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { repositoryRoot } from '../../support/files.ts';
import { hasSamples, listSamples, readSample } from '../../support/samples.ts';

const ajv = new Ajv({ allowUnionTypes: true, strictTypes: true });
for (const [path, text] of schemaFiles()) ajv.addSchema(JSON.parse(text), /(\w+)\.schema/.exec(path)[1]);

function problems(name, text) {
  ajv.validate(name, parse(text, { merge: true }));
  return (ajv.errors ?? []).map(({ instancePath, keyword, params }) =>
    `${instancePath} ${params.additionalProperty ?? params.missingProperty ?? keyword}`.trim(),
  );
}

const read = (path) => readFileSync(join(repositoryRoot, path), 'utf8');

it('accepts every document of the catalog and the examples', () => {
  const names = {
    Snapshot: 'snapshot',
    RecipeResult: 'recipe',
    RecipeCriteria: 'criteria',
    RecipeMetadata: 'overlay',
    RecipeMixin: 'mixin',
    ComponentRegistry: 'registry',
  };
  const documents = ['recipes', 'examples']
    .flatMap((folder) =>
      readdirSync(join(repositoryRoot, folder), { recursive: true }).map((path) => join(folder, path)),
    )
    .filter((path) => path.endsWith('.yaml'))
    .map((path) => ({ path, name: names[/^kind: (\w+)/m.exec(read(path))?.[1]] }))
    .filter(({ path, name }) => name ?? /^recipes\/(?:overlays|mixins)\//.test(path));
  expect(documents.length).toBeGreaterThan(10);
  for (const { path, name } of documents) expect(problems(name, read(path)), path).toEqual([]);
});

it('accepts the recipes and snapshots that we write', () => {
  const catalog = builtinCatalog();
  const snapshot = parseSnapshot(read('examples/snapshots/eks-h100-outdated.yaml'), 'snapshot.yaml');
  for (const { name, criteria = {} } of catalog.overlays.values()) {
    for (const given of [undefined, snapshot])
      expect(problems('recipe', toJson(resolveRecipe(criteria, catalog, given).recipe)), name).toEqual([]);
  }
  const { measurements } = snapshot;
  const notCollected = [{ path: 'SystemD', cause: 'unavailable', reason: 'no systemd' }];
  const nodeGroups = [{ name: 'g', gpu: true, nodes: ['a'], sourceNode: 'a', measurements, notCollected }];
  const whole = {
    ...snapshot,
    nodeGroups,
    nodePools: [{ name: 'p', nodes: ['a'] }],
    host: { name: 'h', measurements },
  };
  expect(problems('snapshot', toYaml(whole))).toEqual([]);
});

it.each([
  ['recipe', 'constraints: [{name: K8s.server.version, value: 1.32, severity: }]\ncriteria:\nvalidation:'],
  ['recipe', 'kind: recipe\nconstraints: {driver: {version: 580.82.07}}'],
  [
    'recipe',
    'metadata: {excludedOverlays: [a, {name: b}]}\ncomponentRefs: [{name: a, type: "", version: 2}]',
  ],
  ['criteria', 'metadata: {name: x}\nspec: {service: EKS, gpu: h100, os: , nodes: 8}'],
])('accepts the %s that its reader does: %j', (name, text) => {
  if (name === 'recipe') parseRecipe(text, 'file.yaml');
  else parseCriteriaFile(text, 'file.yaml', builtinCatalog());
  expect(problems(name, text)).toEqual([]);
});

const layer = (spec) => `metadata: {name: x}\nspec: ${spec}`;
it.each([
  ['overlay', layer('{constraint: []}'), '/spec constraint'],
  ['overlay', layer('{criteria: {acelerator: h100}}'), '/spec/criteria acelerator'],
  ['overlay', layer('{componentRefs: [{name: a, type: helm3}]}'), '/spec/componentRefs/0/type enum'],
  ['overlay', layer('{componentRefs: [{name: a, overrides: [1]}]}'), '/spec/componentRefs/0/overrides type'],
  ['overlay', layer('{componentRefs: [{name: "a b"}]}'), '/spec/componentRefs/0/name pattern'],
  [
    'overlay',
    layer('{validation: {deployment: {checks: [operator-helth]}}}'),
    '/spec/validation/deployment/checks/0 enum',
  ],
  ['overlay', `kind: RecipeMixin\n${layer('{}')}`, '/kind pattern'],
  ['validators', 'validators: [{name: a, phase: deploy}]', '/validators/0/phase enum'],
  ['mixin', layer('{base: eks}'), '/spec base'],
  ['mixin', layer('{constraints: [{name: a}]}'), '/spec/constraints/0 value'],
  ['registry', 'components: [{name: a, helm: {defaultVerison: 1}}]', '/components/0/helm defaultVerison'],
  ['criteria', 'spec: {nodes: -1}', '/spec/nodes minimum'],
  ['criteria', 'apiVersion: v1\nspec: {}', '/apiVersion enum'],
  ['recipe', 'componentRefs: [{name: a, dependencyRefs: b}]', '/componentRefs/0/dependencyRefs type'],
  ['snapshot', 'foo: bar', 'measurements'],
  [
    'snapshot',
    'measurements: [{type: OS, subtypes: [{subtype: a, data: {b: []}}]}]',
    '/measurements/0/subtypes/0/data/b type',
  ],
])('flags the %s %j', (name, text, problem) => {
  expect(problems(name, text)).toEqual([problem]);
});

it('describes a field by its place, and offers its values', () => {
  const { criteria, constraints, componentRefs } = ajv.getSchema('overlay').schema.properties.spec.properties;
  expect(criteria.properties.service.examples).toContain('eks');
  expect(constraints.items.properties.name.description).toContain('reading');
  expect(componentRefs.items.properties.name.description).toContain('component');
});

describe.skipIf(!hasSamples)('the corpus', () => {
  it.each([
    ['snapshot', 'snapshots'],
    ['recipe', 'aicr-output/recipes'],
    ['recipe', 'aicr-output/from-snapshots'],
  ])('has each %s of %s accepted', (name, folder) => {
    const files = listSamples(folder, '.yaml');
    expect(files).not.toEqual([]);
    for (const file of files) expect(problems(name, readSample(folder, file)), file).toEqual([]);
  });
});
