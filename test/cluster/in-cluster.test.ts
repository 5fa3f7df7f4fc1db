import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import {
  accountFromManifests,
  addNodes,
  adminKubeconfig,
  api,
  createNamespace,
  eksNode,
  kubectl,
  loadImage,
  waitFor,
} from '../rig/index.ts';
import { imageContents } from '../rig/our-image.ts';
import { repositoryRoot } from '../support/files.ts';
import { aicr } from '../support/product.ts';

const source = (path) => readFileSync(join(repositoryRoot, path), 'utf8');

async function untilComplete(namespace, job) {
  const { type } = await waitFor(
    `Job ${job}`,
    async () => {
      const { status } = await api('GET', `/apis/batch/v1/namespaces/${namespace}/jobs/${job}`);
      return status.conditions?.find(({ type }) => ['Complete', 'Failed'].includes(type));
    },
    { seconds: 120 },
  );
  expect(type, await kubectl(['logs', '--namespace', namespace, `job/${job}`])).toBe('Complete');
}

it('runs the Job and the CronJob under restricted Pod Security, and a recipe reads their ConfigMap', async () => {
  const labels = {
    'pod-security.kubernetes.io/enforce': 'restricted',
    'pod-security.kubernetes.io/warn': 'restricted',
  };
  const namespace = await createNamespace({ labels });
  const manifest = (name) => source(`deploy/${name}.yaml`).replaceAll('gpu-operator', namespace);
  const create = (input) =>
    kubectl(['create', '--validate=strict', '--warnings-as-errors', '--filename', '-'], { input });
  await addNodes([eksNode('gpu-1', 'h100')]);
  await loadImage(parse(manifest('job')).spec.template.spec.containers[0].image, imageContents());
  await accountFromManifests(manifest('rbac'));
  const configMap = `/api/v1/namespaces/${namespace}/configmaps/aicr-snapshot`;
  const gpuNodes = async () => {
    const snapshot = parse((await api('GET', configMap)).data['snapshot.yaml']);
    return snapshot.nodeGroups.flatMap(({ nodes }) => nodes).filter((name) => name.startsWith('gpu-'));
  };

  await create(manifest('job'));
  await untilComplete(namespace, 'aicr-snapshot');
  expect(await gpuNodes()).toEqual(['gpu-1']);
  expect(await kubectl(['logs', '--namespace', namespace, 'job/aicr-snapshot'])).not.toContain('may not');

  await addNodes([eksNode('gpu-2', 'h100')]);
  await create(manifest('cronjob'));
  await kubectl(['create', 'job', 'nightly', '--namespace', namespace, '--from', 'cronjob/aicr-snapshot']);
  await untilComplete(namespace, 'nightly');
  expect(await gpuNodes()).toEqual(['gpu-1', 'gpu-2']);

  const recipe = await aicr(['recipe', '--snapshot', `cm://${namespace}/aicr-snapshot`], {
    env: { KUBECONFIG: adminKubeconfig },
  });
  expect(recipe.code, recipe.stderr).toBe(0);
  expect(parse(recipe.stdout).criteria.accelerator).toBe('h100');
}, 400_000);
