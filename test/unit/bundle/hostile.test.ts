import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { describe, expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { buildBundle } from '../../../src/bundle/build.ts';
import { optionsSchema } from '../../../src/bundle/provenance-options.ts';
import { AicrError } from '../../../src/core/errors.ts';
import { chart, contentsOf, object, recipeOf } from '../../support/bundles.ts';
import { deployRig } from '../../support/deploy-rig.ts';
import { gitOpsDeployers, repo } from '../../support/gitops.ts';

const pieces = [
  `'; echo RAN >>$RIG/calls; '`,
  '"; echo RAN >>$RIG/calls; "',
  '$(echo RAN >>$RIG/calls)',
  '`echo RAN >>$RIG/calls`',
  '\necho RAN >>$RIG/calls\n',
  '{{ fail "ran" }}',
  '\n---\nkind: Injected\n',
  '\n::error::ran\n',
  '<img src=x onerror=ran> --> [ran](https://ran.example)',
  '\n```\n# ran\n| ran |\u2028\x1b[2J\r',
];
const hostile = `x${pieces.join(' ')}x`;

const manifest = object('v1', 'ConfigMap', 'm', '# is configmap/m\ndata:\n  v: {{ quote .Values.a.text }}\n');
const data = {
  registry: new Map([['a', { name: 'a' }]]),
  values: () => ({ size: 1 }),
  text: (path) => (path.startsWith('pre') ? object('v1', 'Secret', 's') : manifest),
};

function soundRecipe() {
  const constraints = () => [{ name: 'n', value: 'v', severity: 's', remediation: 'r', unit: 'u' }];
  const components = [
    chart('a', {
      chart: 'a',
      valuesFile: 'v.yaml',
      overrides: { text: 't' },
      preManifestFiles: ['pre.yaml'],
      manifestFiles: ['m.yaml'],
      dependencyRefs: ['b'],
      expectedResources: [{ kind: 'k', name: 'n', namespace: 'n' }],
      healthCheckAsserts: 'h',
    }),
    { name: 'b', namespace: 'b', type: 'Kustomize', source: 'https://example.com/b', tag: 'v1.0', path: 'p' },
  ];
  return recipeOf(components, {
    metadata: {
      version: 'v',
      appliedOverlays: ['o'],
      excludedOverlays: [{ name: 'n', reason: 'r' }],
      constraintWarnings: [{ overlay: 'o', constraint: 'c', expected: 'e', actual: 'a', reason: 'r' }],
    },
    criteria: { service: 's', accelerator: 'a', intent: 'i', os: 'o', platform: 'p' },
    constraints: constraints(),
    deploymentOrder: ['b', 'a'],
    validation: {
      deployment: { timeout: 't', constraints: constraints(), checks: ['c'], infrastructure: 'i' },
    },
  });
}

const textPaths = (value, path = []) =>
  typeof value === 'string'
    ? [path]
    : Object.entries(value).flatMap(([key, item]) => textPaths(item, [...path, key]));
// The reader admits only the two types.
const fields = textPaths(soundRecipe()).filter((path) => path.at(-1) !== 'type');

function recipeWith(paths, text) {
  const recipe = soundRecipe();
  for (const path of paths) path.slice(0, -1).reduce((from, key) => from[key], recipe)[path.at(-1)] += text;
  return recipe;
}

/** Options that may hold any text, and those that may not. */
const free = (text) => ({
  set: [`a:set=${text}`, `a:${text.replace(/[.=]/g, '')}=1`],
  setString: [`a:string=${text}`],
  setJson: [`a:json=${JSON.stringify({ [text]: [text] })}`],
  setFile: [`a:file=${text}`],
  fileTexts: { [text]: text },
  dynamic: [`a:open${text.replace(/[.=]/g, '')}`],
});
const strict = (text) => ({
  deployer: `helm${text}`,
  repo: repo + text,
  repoRevision: `main${text}`,
  repoPath: `a${text}`,
  bundler: [`a${text}`],
  systemNodeSelector: [`a=b${text}`],
  acceleratedNodeSelector: [`a${text}=b`],
  workloadSelector: [`a=b${text}`],
  systemNodeToleration: [`a=b${text}:NoSchedule`],
  acceleratedNodeToleration: [`a${text}:NoSchedule`],
  workloadGate: `a=b${text}:NoSchedule`,
  nodes: text,
});

const isStrict = (path) =>
  path[0] === 'componentRefs' && /^(name|namespace|chart|version|source|tag|path)$/.test(path[2]);
const freeFields = fields.filter((path) => !isStrict(path));
const hostileBundle = (deployer) =>
  buildBundle(recipeWith(freeFields, hostile), data, {
    ...free(hostile),
    ...(deployer === 'argocd' && { dynamic: [] }),
    deployer,
    repo,
  });

test('no option is left out', () => {
  expect(Object.keys({ ...free(''), ...strict('') }).sort()).toEqual(
    Object.keys(optionsSchema().entries).sort(),
  );
});

test.each(pieces)('%j is refused wherever a command or a controller would get it', async (text) => {
  for (const path of fields.filter(isStrict)) {
    await expect(buildBundle(recipeWith([path], text), data, {}), path.join()).rejects.toThrow(
      'cannot be deployed',
    );
  }
  for (const [name, value] of Object.entries(strict(`${text}x`))) {
    await expect(buildBundle(soundRecipe(), data, { [name]: value }), name).rejects.toBeInstanceOf(AicrError);
  }
});

describe.each(['helm', ...gitOpsDeployers])('in every other field and option of a %s bundle', (deployer) => {
  test('it stays text in YAML, and out of templates', async () => {
    const files = contentsOf(await hostileBundle(deployer));
    for (const [path, content] of Object.entries(files)) {
      expect(path).toMatch(/^[\w./-]+$/);
      if (path.startsWith('templates/')) expect(content).not.toContain('ran');
      else if (path.endsWith('.yaml')) {
        for (const document of parseAllDocuments(content)) {
          expect(document.errors, path).toEqual([]);
          expect(document.get('kind'), path).not.toBe('Injected');
        }
      }
    }
    expect(parse(files[deployer === 'argocd-helm' ? 'static/a.yaml' : 'a/values.yaml'])).toMatchObject({
      text: `t${hostile}`,
      set: hostile,
      string: hostile,
      file: hostile,
      json: { [hostile]: [hostile] },
    });
    const rendered = Object.keys(files).find(
      (path) => path.includes('/manifests/') && files[path].includes('kind: ConfigMap'),
    );
    expect(parse(files[rendered]).data.v).toBe(`t${hostile}`);
    expect(parse(files['recipe.yaml']).constraints).toEqual(recipeWith(freeFields, hostile).constraints);
  });

  test('it makes no markup in a README', async () => {
    const { files } = await hostileBundle(deployer);
    expect(contentsOf({ files })['README.md']).toContain('onerror');
    for (const { path, content } of files.filter(({ path }) => path.endsWith('.md'))) {
      const settings = { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] };
      expect(micromark(content, settings), path).not.toMatch(/<img|href="https:|<h1>ran|<t[dh]>ran/);
      expect(content, path).not.toMatch(/^\s*::|[^\P{Cc}\n]/mu);
    }
  });
});

test('deploy.sh and undeploy.sh run none of it, and print none', async () => {
  const rig = deployRig(await hostileBundle('helm'));
  const env = {
    BEFORE: `[[ $1 != kustomize ]] || printf '# is configmap/b\\nkind: ConfigMap\\n' >kustomized.yaml`,
  };
  for (const [script, releases] of [
    ['deploy.sh', ['release~a']],
    ['undeploy.sh', []],
  ]) {
    for (const args of [['--dry-run'], []]) {
      const { status, stdout, stderr, matching } = rig.run(script, args, env);
      expect([status, matching('^RAN')], stderr).toEqual([0, []]);
      expect(stdout + stderr).not.toMatch(/^RAN|::error::/m);
    }
    expect(rig.objects().filter((name) => name.startsWith('release'))).toEqual(releases);
  }
});
