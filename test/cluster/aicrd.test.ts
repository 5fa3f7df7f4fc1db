import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { adminKubeconfig, api, caFile, kubectl, loadImage, run, server, waitFor } from '../rig/index.ts';
import { imageContents } from '../rig/our-image.ts';
import { applyStrictly, createRestrictedNamespace, untilRolledOut } from '../rig/workloads.ts';
import { repositoryRoot, scratch } from '../support/files.ts';
import { aicr } from '../support/product.ts';

const source = (name) => readFileSync(join(repositoryRoot, 'deploy', name), 'utf8');
const objects = parseAllDocuments(source('aicrd.yaml')).map((document) => document.toJS());
const ofKind = (wanted) => objects.find(({ kind }) => kind === wanted);
const recipePath = '/v1/recipe?service=eks&accelerator=h100&intent=training&os=ubuntu';

/** Applies the manifests, and waits for the autoscaler's minimum. The cluster has no Prometheus operator. */
async function deploy() {
  const namespace = await createRestrictedNamespace();
  await loadImage(ofKind('Deployment').spec.template.spec.containers[0].image, imageContents());
  await applyStrictly(source('aicrd.yaml').replaceAll('aicr-system', namespace));
  await waitFor('the autoscaler to set its minimum', async () => {
    const { spec } = await api('GET', `/apis/apps/v1/namespaces/${namespace}/deployments/aicrd`);
    return spec.replicas === ofKind('HorizontalPodAutoscaler').spec.minReplicas;
  });
  const pods = await untilRolledOut(namespace, 'aicrd');
  const proxy = `/api/v1/namespaces/${namespace}/services/aicrd:http/proxy`;
  await waitFor('the Service to have an endpoint', () => api('GET', `${proxy}/ready`));
  return { namespace, pods, proxy };
}

/** With curl, since `api` reads every reply as text. */
async function unpackBundle(proxy, recipe) {
  const folder = scratch();
  const [zip, body, bundle] = ['bundle.zip', 'recipe.json', 'bundle'].map((name) => join(folder, name));
  writeFileSync(body, JSON.stringify(recipe));
  const { token } = parse(readFileSync(adminKubeconfig, 'utf8')).users[0].user;
  await run('curl', [
    ...['--silent', '--show-error', '--fail', '--cacert', caFile, '--oauth2-bearer', token],
    ...['--json', `@${body}`, '--output', zip, `${server}${proxy}/v1/bundle`],
  ]);
  await run('unzip', ['-q', zip, '-d', bundle]);
  return bundle;
}

it('serves a recipe, a bundle and metrics under restricted Pod Security, with no token or volume', async () => {
  const { pods, proxy } = await deploy();
  expect(pods.map(({ spec }) => spec.volumes)).toEqual([undefined, undefined]);

  const recipe = await api('GET', proxy + recipePath);
  expect(recipe.criteria).toMatchObject({ service: 'eks', accelerator: 'h100' });
  const verified = await aicr(['verify', await unpackBundle(proxy, recipe)]);
  expect(verified.code, verified.stdout + verified.stderr).toBe(0);

  const { selector, endpoints } = parse(source('aicrd-service-monitor.yaml')).spec;
  expect(ofKind('Service').metadata.labels).toMatchObject(selector.matchLabels);
  const scraped = proxy.replace(':http/', `:${endpoints[0].port}/`) + endpoints[0].path;
  expect(await api('GET', scraped)).toContain('aicr_http_requests_in_flight');
}, 400_000);

it('answers every request while its pods are replaced', async () => {
  const { namespace, pods, proxy } = await deploy();
  const old = pods.map(({ metadata }) => metadata.name);
  const failures = [];
  await kubectl(['rollout', 'restart', 'deployment/aicrd', '--namespace', namespace]);
  await waitFor(
    'the old pods to end',
    async () => {
      const calls = [1, 2, 3].map(() => api('GET', proxy + recipePath));
      await Promise.all(calls.map((call) => call.catch(({ message }) => failures.push(message))));
      const { items } = await api('GET', `/api/v1/namespaces/${namespace}/pods`);
      return items.every(({ metadata }) => !old.includes(metadata.name));
    },
    { seconds: 150 },
  );
  expect(failures).toEqual([]);
}, 400_000);
