import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { repositoryRoot, scratch } from '../support/files.ts';
import { findRuntimes } from '../support/runtimes.ts';

const runtimes = findRuntimes();
const snapshot = join(repositoryRoot, 'examples/snapshots/eks-h100.yaml');
const folder = mkdtempSync(join(tmpdir(), 'aicr-install-'));
const source = join(folder, 'source');
afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);

const withNode = (node) => ({ ...process.env, PATH: `${dirname(node)}:${process.env.PATH}` });

function run(cwd, program, args, node = runtimes[0].node) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env: withNode(node), encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

// A repository of the working tree, with a fresh dist/.
beforeAll(() => {
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: repositoryRoot,
    encoding: 'utf8',
  });
  for (const path of listed.split('\0').filter((path) => path && existsSync(join(repositoryRoot, path))))
    cpSync(join(repositoryRoot, path), join(source, path));
  run(repositoryRoot, 'node', ['--import', 'tsx', 'scripts/build.ts', '--out', source]);
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgSign=false',
  ];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '--quiet', '--message=Start']])
    run(source, 'git', args);
});

const origins = {
  'npm pack': () => {
    symlinkSync(join(repositoryRoot, 'node_modules'), join(source, 'node_modules'));
    run(source, 'npm', ['pack', '--pack-destination', folder]);
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz')),
    );
  },
  'a git URL': () => `git+${pathToFileURL(source)}`,
};

const program = `import { readFileSync } from 'node:fs';
import * as aicr from 'aicr-actions';

const catalog = aicr.builtinCatalog();
const { recipe }: aicr.Resolution = aicr.resolveRecipe({ service: 'eks', accelerator: 'h100' }, catalog);
const snapshot = aicr.parseSnapshot(readFileSync(process.argv[2] ?? '', 'utf8'), 'snapshot.yaml');
const { policies } = await aicr.readPolicies([], { builtIn: true, log: aicr.silentLogger });
const labels = { 'nvidia.com/gpu-driver-upgrade-state': 'upgrade-failed' };
const node = { apiVersion: 'v1', kind: 'Node', metadata: { name: 'gpu-1', labels }, status: {} };
const { events } = await aicr.evaluatePolicies(policies, aicr.policySourceOfObjects([node]));
// @ts-expect-error The types are not any.
const kind: number = recipe.kind;
console.log(kind, snapshot.kind, events.map((event) => aicr.toCloudEvent(event, { cluster: 'prod' }).source).join());
`;

describe.each(Object.keys(origins))('installed from %s', (origin) => {
  const project = join(folder, origin.replaceAll(' ', '-'));
  const installed = join(project, 'node_modules/aicr-actions');
  const bin = (name) => join(project, 'node_modules/.bin', name);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(project, 'use.ts'), program);
    const { stderr } = run(project, 'npm', [
      'install',
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      origins[origin](),
    ]);
    expect(stderr).not.toContain('EBADENGINE');
    const strict = [
      '--strict',
      '--skipLibCheck',
      'false',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--lib',
      'es2023',
    ];
    run(project, 'node', [join(repositoryRoot, 'node_modules/typescript/bin/tsc'), ...strict, 'use.ts']);
  });

  it('holds the licences, the SBOM and the schemas', () => {
    for (const path of ['LICENSE', 'dist/licenses.txt', 'dist/sbom.cdx.json', 'schemas'])
      expect(existsSync(join(installed, path)), path).toBe(true);
  });

  it('depends on exactly what the library imports', () => {
    const imported = readdirSync(join(installed, 'lib'), { recursive: true })
      .filter((path) => /\.[jt]s$/.test(path))
      .flatMap((path) => [
        ...readFileSync(join(installed, 'lib', path), 'utf8').matchAll(
          /(?:\bfrom |\bimport\()['"]((?:@[\w-]+\/)?[\w-]+)[/'"]/g,
        ),
      ])
      .map(([, name]) => name);
    const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
    expect(new Set(imported)).toEqual(new Set(Object.keys(dependencies)));
  });

  describe.each(runtimes)('on $name', ({ node }) => {
    it('aicr runs', () => {
      const cwd = scratch();
      const flags = ['--intent', 'training', '--no-cluster', '--deployer', 'helm', '--output', 'out'];
      run(cwd, bin('aicr'), ['run', '--snapshot', snapshot, ...flags], node);
      run(cwd, bin('aicr'), ['verify', 'out/bundle'], node);
    });

    it('aicrd serves a recipe and its bundle', async () => {
      const child = spawn(bin('aicrd'), ['--address', '127.0.0.1', '--port', '0'], { env: withNode(node) });
      onTestFinished(() => void child.kill('SIGKILL'));
      let port;
      for await (const line of createInterface(child.stderr)) if ((port = JSON.parse(line).port)) break;
      child.stderr.resume();
      const url = `http://127.0.0.1:${port}/v1`;
      const body = await (await fetch(`${url}/recipe?service=eks&accelerator=h100`)).text();
      const zip = await fetch(`${url}/bundle`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      });
      expect(Object.keys(unzipSync(new Uint8Array(await zip.arrayBuffer())))).toContain(
        'gpu-operator/values.yaml',
      );
      child.kill();
      expect(await once(child, 'exit')).toEqual([0, null]);
    });

    it('a typed program runs', () => {
      expect(run(project, node, ['use.js', snapshot])).toEqual({
        stdout: 'RecipeResult Snapshot nvsentinel://prod/healthevents\n',
        stderr: '',
      });
    });
  });
});
