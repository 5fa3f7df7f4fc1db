import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildAs, buildBundle } from '../../../src/bundle/build.ts';
import { formatChecksums, sha256 } from '../../../src/bundle/files.ts';
import { verifyBundle } from '../../../src/bundle/verify/verify.ts';
import { writeBundle } from '../../../src/bundle/write.ts';
import { deployerOption } from '../../../src/commands/shared-options.ts';
import { toYaml } from '../../../src/documents/serialize.ts';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { chart, recipeOf } from '../../support/bundles.ts';
import { readTree, scratch } from '../../support/files.ts';

const catalogOf = (files) => ({ registry: new Map(), values: (path) => files[path], text: () => undefined });
const catalog = catalogOf({ 'one.yaml': { replicas: 1 } });
const components = [
  chart('one', { valuesFile: 'one.yaml', overrides: { id: 2n ** 62n + 1n, tag: '1.10' } }),
  chart('two'),
];
const { recipe } = parseRecipe(toYaml(recipeOf(components)), 'recipe.yaml');

async function written(options = {}) {
  const bundle = await buildBundle(recipe, catalog, options);
  const folder = scratch();
  writeBundle(bundle, folder);
  const at = (path) => join(folder, path);
  const edit = (path, change) => writeFileSync(at(path), change(readFileSync(at(path), 'utf8')));
  const relist = () => {
    const files = Object.entries(readTree(folder)).filter(([path]) => path !== 'checksums.txt');
    writeFileSync(at('checksums.txt'), formatChecksums(files.map(([path, content]) => ({ path, content }))));
  };
  const editRecord = (change) => {
    edit('provenance.json', (text) => {
      const statement = JSON.parse(text);
      change(statement.predicate, statement);
      return JSON.stringify(statement);
    });
    relist();
  };
  const failures = async (settings) =>
    (await verifyBundle(folder, settings)).findings.filter(({ status }) => status === 'failed');
  const messages = async (settings) => (await failures(settings)).map(({ message }) => message);
  return { bundle, folder, at, edit, relist, editRecord, failures, messages };
}

describe('the provenance', () => {
  const recordOf = async (options) =>
    (await buildBundle(recipe, catalog, options)).files.find(({ path }) => path === 'provenance.json')
      .content;

  it('has every other file as a subject, and the inputs', async () => {
    const options = {
      set: ['two:enabled=false'],
      dynamic: [],
      nodes: 0,
      kubeconfig: 'secret',
      output: '/out',
    };
    const { bundle, at } = await written(options);
    const { _type, predicateType, subject, predicate } = JSON.parse(
      readFileSync(at('provenance.json'), 'utf8'),
    );
    expect([_type, predicateType]).toEqual([
      'https://in-toto.io/Statement/v1',
      'https://slsa.dev/provenance/v1',
    ]);
    const others = bundle.files.filter(({ path }) => !['checksums.txt', 'provenance.json'].includes(path));
    expect(subject).toMatchObject(
      others.map(({ path, content }) => ({ name: path, digest: { sha256: sha256(content) } })),
    );
    expect(predicate.buildDefinition.externalParameters).toEqual({
      recipe: toYaml(recipe),
      options: { deployer: 'helm', set: options.set },
    });
    expect(predicate.buildDefinition.resolvedDependencies).toMatchObject([
      { name: 'one.yaml', annotations: { origin: 'data' } },
    ]);
    expect(
      [predicate.buildDefinition.buildType, predicate.runDetails.builder.id].every((uri) =>
        URL.canParse(uri),
      ),
    ).toBe(true);
  });

  it('holds the content of --set-file, wherever the file was', async () => {
    const from = (path) => recordOf({ setFile: [`one:extra=${path}`], fileTexts: { [path]: 'a: marker' } });
    expect(await from('/home/me/a.yaml')).toBe(await from('b.yaml'));
    expect(await from('b.yaml')).toContain('a: marker');
  });
});

describe('verifying', () => {
  const values = 'one/values.yaml';

  it.each([
    ['a change', ({ at }) => appendFileSync(at('recipe.yaml'), '#'), 'recipe.yaml was changed.'],
    ['a loss', ({ at }) => rmSync(at(values)), `${values} is missing.`],
    [
      'an added file',
      ({ at }) => writeFileSync(at('one/.x'), ''),
      'one/.x is a file that checksums.txt does not list.',
    ],
    [
      'an added folder',
      ({ at }) => mkdirSync(at('new')),
      'new is a folder that checksums.txt does not list.',
    ],
    [
      'an added link',
      ({ at }) => symlinkSync('nowhere', at('x')),
      'x is a link that checksums.txt does not list.',
    ],
    [
      'a pipe',
      ({ at }) => (rmSync(at(values)), execFileSync('mkfifo', [at(values)])),
      `${values} was replaced by a special file.`,
    ],
    [
      'a lost mode',
      ({ at }) => chmodSync(at('deploy.sh'), 0o644),
      '1 script lost the executable bit: deploy.sh.',
    ],
    [
      'CRLF',
      ({ edit }) => edit(values, (text) => text.replaceAll('\n', '\r\n')),
      `${values} was given Windows line ends.`,
    ],
    [
      'CRLF in the list',
      ({ edit }) => edit('checksums.txt', (text) => text.replaceAll('\n', '\r\n')),
      'checksums.txt was given Windows line ends.',
    ],
    ['no list', ({ at }) => rmSync(at('checksums.txt')), 'There is no checksums.txt'],
    ['an empty list', ({ edit }) => edit('checksums.txt', () => '\n'), 'checksums.txt is empty.'],
    [
      'a path that leads out',
      ({ edit }) => edit('checksums.txt', (text) => `${sha256('')}  ../x\n${text}`),
      'Line 1 of checksums.txt is not',
    ],
    [
      'a path listed twice',
      ({ edit }) => edit('checksums.txt', (text) => `${sha256('')}  deploy.sh\n${text}`),
      'lists deploy.sh again',
    ],
    [
      'a relisted change',
      ({ at, relist }) => (appendFileSync(at(values), '#'), relist()),
      `rewritten to match a changed ${values}`,
    ],
    [
      'a relisted loss',
      ({ at, relist }) => (rmSync(at(values)), relist()),
      `rewritten to leave out ${values}`,
    ],
    ['a relisted addition', ({ at, relist }) => (writeFileSync(at('x'), ''), relist()), 'rewritten to add x'],
    [
      'no provenance',
      ({ at, relist }) => (rmSync(at('provenance.json')), relist()),
      'has no provenance.json',
    ],
    [
      'a broken provenance',
      ({ edit, relist }) => (edit('provenance.json', () => '{'), relist()),
      'not a JSON object',
    ],
    [
      'a foreign provenance',
      ({ editRecord }) => editRecord((record) => (record.buildDefinition.buildType = 'x')),
      'buildType',
    ],
  ])('fails on %s, and only on that', async (_, damage, message) => {
    const bundle = await written();
    expect(await bundle.messages()).toEqual([]);
    damage(bundle);
    expect(await bundle.messages()).toEqual([expect.stringContaining(message)]);
  });

  it.each([values, 'one', 'checksums.txt'])(
    'follows no link at %s, even to the same content',
    async (path) => {
      const { at, messages } = await written();
      const moved = join(scratch(), 'moved');
      renameSync(at(path), moved);
      symlinkSync(moved, at(path));
      expect(await messages()).toContainEqual(expect.stringMatching(/a link|not a plain file/));
    },
  );

  it('says that modes were skipped, if asked to', async () => {
    const { at, folder } = await written();
    chmodSync(at('deploy.sh'), 0o644);
    const { findings } = await verifyBundle(folder, { ignoreModes: true });
    expect(findings.map(({ status }) => status)).toEqual(['passed', 'passed', 'skipped']);
  });

  it("explains why a bundle in AICR's layout fails", async () => {
    const folder = scratch({
      'deploy.sh': '#!',
      'recipe.yaml': '',
      'checksums.txt': `${sha256('#!')}  deploy.sh\n`,
    });
    expect((await verifyBundle(folder)).findings).toMatchObject([
      { status: 'failed', name: 'recipe.yaml' },
      { status: 'failed', remedy: expect.stringContaining("AICR's own bundles") },
    ]);
  });

  it('catches a change that both records hide, by the digest and by a rebuild', async () => {
    const { bundle, at, edit, editRecord, failures, messages } = await written();
    expect(await messages({ digest: `sha256:${bundle.digest.toUpperCase()}` })).toEqual([]);
    edit(values, (text) => text.replace('replicas: 1', 'replicas: 9'));
    editRecord(
      (_, { subject }) =>
        (subject.find(({ name }) => name === values).digest.sha256 = sha256(readFileSync(at(values)))),
    );
    expect(await messages()).toEqual([]);
    expect(await messages({ digest: bundle.digest })).toEqual(['This is not the expected bundle.']);
    expect(await failures({ reproduceFrom: catalog })).toMatchObject([
      {
        name: values,
        evidence: [expect.stringMatching(/^@@ -\d+,1 \+\d+,1 @@$/), '-replicas: 1', '+replicas: 9'],
      },
    ]);
  });
});

describe('a rebuild', () => {
  it.each([
    { set: ['one:login=hunter2'] },
    { setString: ['one:login=it\'s "hunter2"'] },
    { setJson: ['one:env=[{"name":"A","value":"a\\nhunter2"}]'] },
    { setFile: ['one:pem=a.pem'], fileTexts: { 'a.pem': 'BEGIN\nhunter2\nEND\n' } },
  ])('shows neither what %j gave, nor what replaced it', async (options) => {
    const { edit, failures } = await written(options);
    edit('one/values.yaml', (text) => `password: hunter4\n${text.replace('hunter2', 'hunter3')}`);
    const report = JSON.stringify(await failures({ reproduceFrom: catalog }));
    expect(report).toContain('+password: [redacted]');
    expect(report).not.toContain('hunter');
  });

  it.each(deployerOption.choices)('for %s gives the same bytes', async (deployer) => {
    const { messages } = await written({ deployer, repo: 'https://git.example.com/a.git', repoPath: 'prod' });
    expect(await messages({ reproduceFrom: catalog })).toEqual([]);
  });

  it('uses every kind of option, and the dropped components', async () => {
    const { folder } = await written({
      set: ['two:enabled=false', 'one:replicas=2'],
      setString: ['one:a=1'],
      setJson: ['one:b=[1]'],
      setFile: ['one:c=c.YML', 'one:d=d', 'one:e=e.txt'],
      fileTexts: { 'c.YML': 'k: [1]', d: 'k: [1]', 'e.txt': '' },
      dynamic: ['one:tag'],
      systemNodeSelector: ['pool=system'],
      nodes: 4,
    });
    const { findings } = await verifyBundle(folder, { reproduceFrom: catalog });
    expect(findings.at(-1)).toMatchObject({ suite: 'reproduce', status: 'passed' });
  });

  it.each([
    ['other data', catalogOf({ 'one.yaml': { replicas: 2 } })],
    ['no data', builtinCatalog()],
  ])('from %s names the catalog', async (_, reproduceFrom) => {
    const { failures } = await written();
    expect(await failures({ reproduceFrom })).toMatchObject([
      { remedy: expect.stringMatching(/one\.yaml.*--data/) },
    ]);
  });

  it('names a later release whose output it cannot write', async () => {
    const { editRecord, failures } = await written();
    editRecord(({ buildDefinition, runDetails }) => {
      runDetails.builder.version['aicr-actions'] = '99.0.0';
      buildDefinition.internalParameters = { revision: 99 };
    });
    expect(await failures({ reproduceFrom: catalog })).toMatchObject([
      {
        message: expect.stringContaining('no revision 99'),
        remedy: expect.stringContaining('Verify it with 99.0.0'),
      },
    ]);
  });

  it.each(deployerOption.choices)("passes an earlier release's %s bundle", async (deployer) => {
    const folder = scratch();
    writeBundle(await buildAs({ version: '0.0.1', revision: 1 }, recipe, catalog, { deployer }), folder);
    const { findings } = await verifyBundle(folder, { reproduceFrom: catalog });
    expect(findings.at(-1)).toMatchObject({ suite: 'reproduce', status: 'passed' });
  });

  it.each([
    ['valuesFile', (path) => ({ recipe: toYaml(recipeOf([chart('one', { valuesFile: path })])) })],
    ['manifestFiles', (path) => ({ recipe: toYaml(recipeOf([chart('one', { manifestFiles: [path] })])) })],
    [
      '--set-file',
      (path) => ({ recipe: toYaml(recipeOf([chart('one')])), options: { setFile: [`one:x=${path}`] } }),
    ],
    ['an unknown option', (path) => ({ options: { data: path } })],
  ])('reads no file that the record names by %s', async (_, parameters) => {
    const { editRecord, failures } = await written();
    const path = join(scratch({ 'private.yaml': 'key: hunter2' }), 'private.yaml');
    editRecord(({ buildDefinition }) => Object.assign(buildDefinition.externalParameters, parameters(path)));
    const found = await failures({ reproduceFrom: builtinCatalog() });
    expect(found).toMatchObject([{ message: expect.stringContaining('cannot be rebuilt') }]);
    expect(JSON.stringify(found)).not.toContain('hunter2');
  });
});
