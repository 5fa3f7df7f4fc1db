import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readTree, scratch } from '../support/files.ts';
import { aicr, runtimes } from '../support/product.ts';
import { lacks } from '../support/programs.ts';
import { startAicrd } from '../support/server.ts';

const criteria = ['--service', 'eks', '--accelerator', 'h100', '--intent', 'training', '--os', 'ubuntu'];
const makeRecipe = async (...args) =>
  (await aicr(['recipe', ...criteria, '--format', 'json', ...args])).stdout;

const component = { name: 'app', namespace: 'app', source: 'https://charts.example', version: '1.0.0' };
const only = (fields) => JSON.stringify({ componentRefs: [{ ...component, ...fields }] });

const post = (server, body, query = '', init = {}) =>
  server.fetch(`/v1/bundle?${query}`, { method: 'POST', body, ...init });
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

async function unzip(response) {
  expect(response.status).toBe(200);
  const folder = scratch();
  writeFileSync(join(folder, 'bundles.zip'), await bytesOf(response));
  execFileSync('unzip', ['-q', 'bundles.zip', '-d', 'bundle'], { cwd: folder });
  return join(folder, 'bundle');
}

async function cliBundle(recipe, args) {
  const cwd = scratch({ 'recipe.json': recipe });
  expect(await aicr(['bundle', '-r', 'recipe.json', '-o', 'out', ...args], { cwd })).toMatchObject({
    code: 0,
  });
  return readTree(join(cwd, 'out'));
}

it("takes what AICR's server takes: a client's own parameter, and a type in lower case", async () => {
  const server = await startAicrd();
  const response = await post(server, only({ type: 'helm' }), '_=123');
  expect(response.status).toBe(200);
  expect(response.headers.get('x-bundle-warnings')).toContain('unknown parameters were ignored');
  for (const slip of ['deploer=flux', 'set-file=app:a=values.yaml'])
    expect((await post(server, only({}), slip)).status).toBe(400);
});

describe.each(runtimes)('POST /v1/bundle on $name', ({ node }) => {
  it.skipIf(lacks('unzip'))("gives the CLI's files for each deployer, and they verify", async () => {
    const [server, recipe] = await Promise.all([startAicrd([], { node }), makeRecipe()]);
    for (const deployer of ['helm', 'argocd', 'argocd-helm', 'flux']) {
      const parameters = [
        ['deployer', deployer],
        ['repo', 'https://git.example/org/repo.git'],
        ['set', 'gpuoperator:driver.version=580.105.08'],
        ['set', 'gpuoperator:gds.enabled=true'],
        ['system-node-selector', 'pool=system,zone=a'],
        ['system-node-toleration', 'system:NoSchedule'],
        ['accelerated-node-selector', 'pool=gpu'],
        ['accelerated-node-toleration', 'nvidia.com/gpu=present:NoSchedule'],
        ['workload-gate', 'tuning=pending:NoSchedule'],
        ['workload-selector', 'kind=training'],
        ['nodes', '8'],
        ...(deployer.endsWith('helm') ? [['dynamic', 'gpuoperator:driver.version']] : []),
      ];
      const response = await post(server, recipe, new URLSearchParams(parameters).toString());
      const folder = await unzip(response);
      const files = readTree(folder);
      expect(files).toEqual(
        await cliBundle(
          recipe,
          parameters.map(([name, value]) => `--${name}=${value}`),
        ),
      );
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-type': 'application/zip',
        'content-disposition': 'attachment; filename="bundles.zip"',
        'x-bundle-files': String(Object.keys(files).length),
        'x-bundle-size': String(Buffer.byteLength(Object.values(files).join(''))),
        'x-bundle-duration': expect.stringMatching(/^[\d.]+ms$/),
      });
      expect(await aicr(['verify', folder])).toMatchObject({ code: 0 });
      if (deployer !== 'helm') continue;
      expect(statSync(join(folder, 'deploy.sh')).mode & 0o777).toBe(0o755);
      expect(statSync(join(folder, 'README.md')).mode & 0o777).toBe(0o644);
      expect(JSON.parse(response.headers.get('x-bundle-warnings'))).toContainEqual(
        expect.stringContaining('--repo'),
      );
    }
    const metrics = await (await server.fetch('/metrics')).text();
    expect(metrics).toContain('bundler_make_total{bundler_type="flux",result="success"} 1');
    expect(metrics).toContain('bundler_make_duration_seconds_count{bundler_type="helm"} 1');
  });

  it('gives the same bytes after any other request, and in any time zone', async () => {
    const [server, other, recipe] = await Promise.all([
      startAicrd([], { node }),
      startAicrd([], { node, env: { TZ: 'Pacific/Kiritimati' } }),
      makeRecipe(),
    ]);
    const expected = await bytesOf(await post(other, recipe));
    const changes =
      'set=gpuoperator:driver.enabled=false&set=gpuoperator:__proto__.x=1&system-node-selector=a=b';
    expect((await post(server, recipe, `${changes}&dynamic=gpuoperator:driver.version`)).status).toBe(200);
    expect(await bytesOf(await post(server, recipe))).toEqual(expected);

    const refused = [
      [400, '{"componentRefs":'],
      [400, '['.repeat(5000)],
      [413, ' '.repeat(2_000_000)],
      [413, `{"componentRefs":[${'{},'.repeat(340_000)}{}]}`],
    ];
    for (const [status, body] of refused) expect((await post(server, body)).status).toBe(status);
    expect(await bytesOf(await post(server, recipe))).toEqual(expected);
    expect(await (await server.fetch('/metrics')).text()).toMatch(
      /^bundler_validation_failures_total\S+ 3$/m,
    );
  });
});

it.skipIf(lacks('unzip'))('reaches no file but those of the catalog, and no URL', async () => {
  const secret = 'apiVersion: v1\nkind: Secret\nmetadata: {name: s}\nstringData: {password: hunter2}\n';
  const outside = join(scratch({ 'secret.yaml': secret }), 'secret.yaml');
  const data = scratch({
    'overlays/team.yaml': JSON.stringify({
      kind: 'RecipeMetadata',
      apiVersion: 'aicr.nvidia.com/v1alpha1',
      metadata: { name: 'team' },
      spec: {
        criteria: { service: 'eks' },
        componentRefs: [
          {
            ...component,
            valuesFile: 'components/app/team.yaml',
            manifestFiles: ['components/app/map.yaml'],
          },
        ],
      },
    }),
    'components/app/team.yaml': 'name: team\n',
    'components/app/map.yaml': 'apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: {{ .Values.app.name }}\n',
    'components/app/stray.yaml': secret,
    'stray.yaml': secret,
  });
  let connections = 0;
  const listener = createServer((socket) => {
    connections++;
    socket.destroy();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void listener.close());
  await once(listener, 'listening');
  const url = `http://127.0.0.1:${listener.address().port}/a.yaml`;

  const [server, recipe] = await Promise.all([
    startAicrd(['--data', data], { cwd: data }),
    makeRecipe('--data', data),
  ]);
  const expected = await cliBundle(recipe, ['--data', data]);
  symlinkSync(outside, join(data, 'components/app/values.yaml'));
  writeFileSync(join(data, 'components/app/team.yaml'), secret);
  expect(readTree(await unzip(await post(server, recipe)))).toEqual(expected);

  const paths = [
    'stray.yaml',
    'components/app/stray.yaml',
    'components/app/values.yaml',
    'overlays/team.yaml',
  ];
  for (const path of [...paths, outside, `../..${outside}`, `file://${outside}`, url]) {
    for (const fields of [{ valuesFile: path }, { manifestFiles: [path] }, { preManifestFiles: [path] }]) {
      const response = await post(server, only(fields));
      const text = await response.text();
      expect(response.status).toBe(400);
      expect(text).not.toContain('hunter2');
      expect(text).not.toContain(data);
    }
  }
  const broken = await post(server, recipe, `set-json=${encodeURIComponent('app:name="a: b: c"')}`);
  expect((await broken.json()).details.error).toMatch(/^components\/app\/map\.yaml:4: /);
  expect((await post(server, url)).status).toBe(400);
  expect((await post(server, only({ source: url }), `deployer=flux&repo=${url}`)).status).toBe(200);
  expect(connections).toBe(0);
});

it('holds the allowlists against a recipe without criteria', async () => {
  const [server, recipe] = await Promise.all([
    startAicrd([], { env: { AICR_ALLOWED_SERVICES: 'gke' } }),
    makeRecipe(),
  ]);
  const response = await post(server, JSON.stringify({ componentRefs: JSON.parse(recipe).componentRefs }));
  expect(await response.json()).toMatchObject({
    code: 'INVALID_REQUEST',
    message: 'service type not allowed',
    details: { requested: 'eks', allowed: ['gke'] },
  });
});

it('turns away what its queue cannot hold, and finishes the rest after SIGTERM', async () => {
  const [server, recipe] = await Promise.all([startAicrd(), makeRecipe()]);
  const requests = Array.from({ length: 150 }, () => post(server, recipe));
  const responses = requests.map(async (request) => {
    const response = await request;
    return {
      status: response.status,
      retry: response.headers.get('retry-after'),
      body: await bytesOf(response),
    };
  });
  await Promise.any(responses.map(async (response) => expect((await response).status).toBe(503)));
  server.child.kill('SIGTERM');
  // Those that had not connected yet are refused.
  const answers = (await Promise.allSettled(responses)).flatMap(({ value }) => value ?? []);
  const built = answers.filter(({ status }) => status === 200);
  expect(built.length).toBeGreaterThan(1);
  expect(new Set(built.map(({ body }) => body.toString('hex'))).size).toBe(1);
  for (const answer of answers)
    if (answer.status !== 200) expect(answer).toMatchObject({ status: 503, retry: '1' });
  expect((await server.result).code).toBe(0);
});
