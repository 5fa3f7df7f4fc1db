import { join } from 'node:path';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { fileValue } from '../../../src/bundle/structured.ts';
import { silentLogger as log } from '../../../src/core/logger.ts';
import { readTextFile as read } from '../../../src/documents/read.ts';
import { parseEvents } from '../../../src/events/read-events.ts';
import { readValidation } from '../../../src/gitops/validation.ts';
import { parseConditionRules } from '../../../src/health/analyzers/rules.ts';
import { readPolicies } from '../../../src/health/policies/read.ts';
import { readObjects } from '../../../src/health/read-objects.ts';
import { tokenFileSource } from '../../../src/kube/credentials/token-file.ts';
import { mergeKubeconfigs } from '../../../src/kube/kubeconfig/merge.ts';
import { readKubeconfigs } from '../../../src/kube/kubeconfig/sources.ts';
import { readPreflightConfig } from '../../../src/preflight/values/read.ts';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { loadData } from '../../../src/recipe/catalog/data.ts';
import { parseCriteriaFile } from '../../../src/recipe/read-criteria.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { readTokens } from '../../../src/server/tokens.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { scratch } from '../../support/files.ts';
import { encodings, spellings } from '../../support/saved-forms.ts';

const note = 'Größe ≥ 8 🚀';
const data = (folder) => loadData(folder, builtinCatalog()).catalog;
const criteria = (file) => parseCriteriaFile(read(file), file, builtinCatalog());
const constraints = `constraints:\n    - name: OS.release.VERSION_ID\n      value: '>= 24.10'\n      remediation: ${note}\n`;
const constraint = { name: 'OS.release.VERSION_ID', value: '>= 24.10', remediation: note };
const report = `reportFormat: CTRF
results:
  tool: { name: aicr }
  summary: { start: 1, stop: 2 }
  tests:
    - name: driver
      status: failed
      message: ${note}
`;

/** `slip` is a field and its misspelling. */
const readers = {
  snapshot: {
    text: `kind: Snapshot\nmeasurements:\n  - type: OS\n    subtypes:\n      - subtype: release\n        data:\n          VERSION_ID: '24.10'\n          NAME: ${note}\n`,
    read: (file) => parseSnapshot(read(file), file).measurements[0].subtypes[0].data,
    value: { VERSION_ID: '24.10', NAME: note },
    slip: ['subtypes', 'subtyps'],
  },
  recipe: {
    text: `kind: RecipeResult\n${constraints}`,
    read: (file) => parseRecipe(read(file), file).recipe.constraints,
    value: [constraint],
    slip: ['remediation', 'remedation'],
  },
  criteria: {
    text: 'kind: RecipeCriteria\nspec:\n  service: eks\n  accelerator: h100\n  nodes: 8\n',
    read: criteria,
    value: { service: 'eks', accelerator: 'h100', nodes: 8 },
    slip: ['accelerator', 'acelerator'],
  },
  overlay: {
    path: 'overlays/ours',
    text: `kind: RecipeMetadata\nmetadata:\n  name: ours\nspec:\n  criteria:\n    service: ours\n  ${constraints}`,
    read: (_, folder) => data(folder).overlays.get('ours').constraints,
    value: [constraint],
    slip: ['constraints', 'constrants'],
  },
  'overlay outside its folder': {
    path: 'team/ours',
    text: `kind: RecipeMetadata\nmetadata:\n  name: ours\nspec:\n  criteria:\n    service: ours\n  ${constraints}`,
    read: (_, folder) => data(folder).overlays.get('ours').constraints,
    value: [constraint],
    slip: ['constraints', 'constrants'],
  },
  mixin: {
    path: 'mixins/ours',
    text: `kind: RecipeMixin\nmetadata:\n  name: ours\nspec:\n  ${constraints}`,
    read: (_, folder) => data(folder).mixins.get('ours').constraints,
    value: [constraint],
    slip: ['constraints', 'constrants'],
  },
  registry: {
    path: 'registry',
    text: `kind: ComponentRegistry\ncomponents:\n  - name: ours\n    displayName: ${note}\n    helm:\n      defaultRepository: https://charts.example.com\n      defaultChart: ours\n      defaultVersion: '1.10'\n`,
    read: (_, folder) => data(folder).registry.get('ours'),
    value: { displayName: note, helm: { defaultVersion: '1.10' } },
    slip: ['defaultVersion', 'defaultVerison'],
  },
  values: {
    path: 'components/gpu-operator/values',
    text: `driver:\n  version: '580.10'\n  note: ${note}\n`,
    read: (_, folder) => data(folder).values('components/gpu-operator/values.yaml').driver,
    value: { version: '580.10', note },
    suffixes: ['.yml', '.YAML'],
  },
  validators: {
    path: 'validators/catalog',
    text: 'kind: ValidatorCatalog\nvalidators:\n  - name: ours\n    phase: deployment\n    image: example.com/check:1.10\n',
    read: (_, folder) => data(folder).checks.find(({ name }) => name === 'ours'),
    value: { phase: 'deployment', image: 'example.com/check:1.10' },
    slip: ['phase', 'phaze'],
  },
  policy: {
    text: `policies:\n  - name: ours\n    resource: { version: v1, kind: Node }\n    predicate:\n      expression: has(resource.spec.unschedulable)\n    healthEvent:\n      componentClass: Node\n      message: ${note}\n`,
    read: async (file) => (await readPolicies([file], { log })).policies,
    value: [{ name: 'ours', event: { message: note } }],
    slip: ['predicate', 'predicat'],
  },
  'analyzer rules': {
    text: 'kind: ConditionRules\nrules:\n  - group: example.com\n    kind: Widget\n    reversed: [Broken]\n',
    read: (file) =>
      parseConditionRules(read(file), file).map((rule) =>
        rule.supports({ group: 'example.com', kind: 'Widget' }),
      ),
    value: [true],
    slip: ['reversed', 'reversd'],
  },
  objects: {
    text: `apiVersion: v1\nkind: Pod\nmetadata:\n  name: ours\nstatus:\n  message: ${note}\n`,
    read: (file) => readObjects([{ file, text: read(file) }])[0].raw.status,
    value: { message: note },
    isStream: true,
  },
  kubeconfig: {
    text: 'kind: Config\nclusters:\n  - name: ours\n    cluster:\n      server: https://cluster.example.com\n',
    read: (file) => mergeKubeconfigs(readKubeconfigs(file, {}, log)).clusters.get('ours')(v.any()).config,
    value: { server: 'https://cluster.example.com' },
  },
  'preflight values': {
    text: 'gpuResourceNames:\n  - example.com/gpu\ninitContainerPlacement: prepend\n',
    read: (file) => readPreflightConfig(file, { log, image: 'example.com/aicr:1' }),
    value: { gpuResourceNames: ['example.com/gpu'], placement: 'prepend' },
    slip: ['initContainerPlacement', 'initContainerPlacment'],
  },
  '--set-file': {
    text: `env:\n  - name: NOTE\n    value: ${note}\n`,
    read: (file) => fileValue(read(file), file),
    value: { env: [{ name: 'NOTE', value: note }] },
  },
  'validation report': {
    text: report,
    read: async (file) => (await readValidation(file)).findings,
    value: [{ name: 'driver', status: 'failed', message: note }],
  },
};

async function readSaved(reader, content, suffix = '.yaml') {
  const path = (reader.path ?? 'input') + suffix;
  const folder = scratch({ [path]: content });
  return reader.read(join(folder, path), folder);
}

describe.each(Object.entries(readers))('the reader of %s', (_, reader) => {
  const { text, value, slip, isStream, suffixes = ['.yml', '.YAML', '.json'] } = reader;
  const lines = text.split('\n');

  it.each(Object.entries({ ...encodings, ...spellings }))('takes %s', async (_, save) => {
    expect(await readSaved(reader, save(text))).toMatchObject(value);
  });

  it.each(suffixes)('takes JSON under the suffix %s', async (suffix) => {
    expect(await readSaved(reader, spellings['JSON with tabs'](text), suffix)).toMatchObject(value);
  });

  const indented = lines.findIndex((line) => line.startsWith(' '));
  const faults = [
    ['a duplicate key', `${text}${lines[0]}\n`, lines.length, /duplicate key|not valid YAML/],
    ['a tab', text.replace(/^ +/m, '\t'), indented + 1, /tab/],
    [
      'a legacy code page',
      Buffer.from(`${text}# Größe\n`.replace(note, ''), 'latin1'),
      lines.length,
      /UTF-8/,
    ],
  ];
  if (!isStream) faults.push(['a second document', `${text}---\n${text}`, lines.length + 1, /second/]);
  if (slip) {
    const line = lines.findIndex((one) => one.includes(`${slip[0]}:`)) + 1;
    faults.push(['a misspelt field', text.replace(...slip), line, new RegExp(`mean "${slip[0]}"`)]);
  }
  it.each(faults)('refuses %s at its line', async (_, content, line, message) => {
    await expect(readSaved(reader, content)).rejects.toMatchObject({
      kind: 'invalid',
      at: { line },
      message: expect.stringMatching(message),
    });
  });
});

const events = (file) => parseEvents({ file, text: read(file) });
const event = { checkName: 'ours', message: note, generatedTimestamp: '2026-01-31T10:30:00Z' };

describe.each([
  ['events', `${JSON.stringify(event)}\n\n${JSON.stringify(event)}\n`, events, [event, event]],
  [
    'a CTRF report',
    spellings['JSON with tabs'](report),
    events,
    [{ message: expect.stringContaining(note) }],
  ],
  ["a cluster's token", 'abc.def\n', (file) => tokenFileSource(file)(), { token: 'abc.def' }],
  ["the server's tokens", '# Ours.\none \ntwo\n', readTokens, ['one', 'two']],
])('the reader of %s', (_, text, read, value) => {
  it.each(Object.entries(encodings))('takes %s', (_, save) => {
    expect(read(join(scratch({ input: save(text) }), 'input'))).toMatchObject(value);
  });
});

it('takes criteria in any letter case and with stray spaces', async () => {
  const text =
    'kind: " recipecriteria"\nspec:\n  service: " EKS "\n  accelerator: H100\u00A0\n  nodes: " 8"\n';
  expect(await readSaved(readers.criteria, text)).toEqual(readers.criteria.value);
});

it('warns of a values.json that is meant to replace values.yaml', () => {
  const folder = scratch({ 'components/gpu-operator/values.json': '{}' });
  expect(loadData(folder, builtinCatalog()).warnings).toEqual([
    expect.stringContaining('Did you mean to name it components/gpu-operator/values.yaml?'),
  ]);
});
