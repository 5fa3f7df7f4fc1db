// What a release stored must still open whole. The fixtures were written by that release: never edit them.
import { cpSync, readFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import {
  builtinCatalog,
  openPolicyState,
  parseRecipe,
  parseSnapshot,
  readPolicies,
  silentLogger,
} from '../../src/index.ts';
import { eventSink } from '../support/event-sink.ts';
import { readTree, repositoryRoot, scratch } from '../support/files.ts';
import { startGitHub } from '../support/github/index.ts';
import { kubeconfigOf } from '../support/kubeconfigs.ts';
import { aicr, runAction } from '../support/product.ts';
import { listen } from '../support/servers.ts';

describe('from 0.1.0', () => {
  const folder = join(repositoryRoot, 'test/fixtures/released/0.1.0');
  const path = (name) => join(folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');

  function copy(name) {
    const target = join(scratch(), name);
    cpSync(path(name), target, { recursive: true });
    return target;
  }

  async function run(args, { code = 0, ...options } = {}) {
    const result = await aicr(args, options);
    expect(result.code, result.stdout + result.stderr).toBe(code);
    return result.stdout;
  }

  it.each(['snapshot-host.json', 'snapshot-cluster.yaml', 'snapshot-agent.yaml'])(
    '%s keeps every reading, and serves as a baseline',
    async (name) => {
      expect(parseSnapshot(read(name), name)).toMatchObject(parse(read(name)));
      const changed = join(scratch({ [name]: read(name).replace(/580\.\d+/g, '590.44') }), name);
      await run(['drift', '--baseline', path(name), '--target', path(name)]);
      expect(await run(['drift', '--baseline', path(name), '--target', changed], { code: 8 })).toContain(
        '590.44',
      );
    },
  );

  it.each(['recipe.yaml', 'recipe-fallback.json'])('%s keeps every field, and bundles', async (name) => {
    expect(parseRecipe(read(name), name, builtinCatalog().registry).recipe).toMatchObject(parse(read(name)));
    await run(['bundle', '--recipe', path(name), '--output', 'bundle']);
  });

  it('criteria all reach the recipe', async () => {
    const { criteria } = parse(await run(['recipe', '--criteria', path('criteria.yaml')]));
    expect(criteria).toEqual(parse(read('criteria.yaml')).spec);
  });

  it.each(['helm', 'argocd', 'argocd-helm', 'flux'])(
    'a bundle for %s verifies, compares and is replaced',
    async (deployer) => {
      const [name, bundle] = [`bundle-${deployer}`, copy(`bundle-${deployer}`)];
      await run(['verify', bundle]);
      const repo = deployer === 'helm' ? [] : ['--repo', 'https://git.example.com/fleet.git'];
      const flags = ['--deployer', deployer, '--set', 'certmanager:replicaCount=3', ...repo];
      await run(['bundle', '--recipe', path(`${name}/recipe.yaml`), '--output', bundle, ...flags]);
      expect((await aicr(['diff', path(name), bundle])).stdout).toContain('replicaCount');
    },
  );

  it('a recipe in a ConfigMap is read', async () => {
    const server = http.createServer(({ url }, response) => {
      const status = url === '/api/v1/namespaces/default/configmaps/recipe' ? 200 : 404;
      response.writeHead(status, { 'content-type': 'application/json' }).end(read('config-map.json'));
    });
    const cluster = { server: `http://${(await listen(server)).host}` };
    const cwd = scratch({ config: kubeconfigOf({ cluster }) });
    await run(['bundle', '--recipe', 'cm://default/recipe', '--kubeconfig', 'config', '--output', 'out'], {
      cwd,
    });
    const { deploymentOrder } = parse(JSON.parse(read('config-map.json')).data['snapshot.yaml']);
    expect(parse(readTree(cwd)['out/recipe.yaml']).deploymentOrder).toEqual(deploymentOrder);
  });

  it('a state file still knows what was unhealthy', async () => {
    const { policies } = await readPolicies([], { builtIn: true, log: silentLogger });
    const state = openPolicyState(
      copy('state.json'),
      JSON.parse(read('state.json')).cluster,
      policies,
      silentLogger,
    );
    const matches = policies.flatMap((policy) =>
      [...state.matchesOf(policy).keys()].map((key) => [policy.name, key]),
    );
    expect(matches).toEqual([['gpu-driver-upgrade-failed', 'gpu-2']]);
  });

  it('an event log resumes at its position, and gives back what was set aside', async () => {
    const sink = await eventSink();
    const stored = read('event-log/events-0000000000000000.jsonl').split('\n');
    const args = ['export', '--sink', sink.url, '--event-log', copy('event-log'), '--export-workers', '1'];
    await run([...args, '--resend']);
    expect(sink.requests.map(({ body }) => body)).toEqual([stored[3], stored[4], stored[1]]);
  });

  it("a CTRF report's failure is exported", async () => {
    const sink = await eventSink();
    await run(['export', path('ctrf.json'), '--sink', sink.url, '--cluster-name', 'prod']);
    expect(sink.accepted).toHaveLength(1);
    expect(JSON.stringify(sink.accepted)).toContain('K8s.server.version');
  });

  it('comments, issues, pull requests, branches and commits are known by the same marks', async () => {
    const baseline = read('snapshot-cluster.yaml');
    const files = { 'baseline.yaml': baseline, 'now.yaml': baseline.replaceAll('6.8.0', '6.9.0') };
    const github = await startGitHub({ repositories: { 'acme/clusters': { files } } });
    const options = {
      cwd: github.repository.clone().folder,
      env: { ...github.environment(), GITHUB_TOKEN: github.token },
    };
    const flags = ['--issue', '--pull-request', '--cluster-name', 'prod eu'];
    await run(['drift', '--baseline', 'baseline.yaml', '--target', 'now.yaml', ...flags], {
      ...options,
      code: 8,
    });
    await run(['gitops-pr', path('bundle-helm'), '--path', 'deploy/prod'], options);
    const inputs = {
      path: path('recipe.yaml'),
      comment: true,
      token: github.token,
      'cluster-name': 'prod eu',
    };
    await runAction('lint', inputs, { env: github.environment({ pull: github.repository.openPull() }) });

    const marksIn = (requests) =>
      requests
        .flatMap(({ body }) => [body?.ref, body?.body, body?.message])
        .flatMap(
          (text) =>
            text?.match(
              /^refs\/.*|^<!-- (aicr-actions (comment|drift|proposal)\/|files ).*? -->|^Aicr-Proposal: .*/gm,
            ) ?? [],
        );
    const released = marksIn(JSON.parse(read('github-requests.json')));
    expect(released).toHaveLength(10);
    expect(marksIn(github.requests)).toEqual(expect.arrayContaining(released));
  });
});
