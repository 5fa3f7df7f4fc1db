import { describe, expect, it } from 'vitest';
import { parseRecipe } from '../../../src/recipe/read.ts';
import { parseSnapshot } from '../../../src/snapshot/read.ts';
import { validateRecipe } from '../../../src/validate/validate.ts';

const reading = (type, subtype, data) => ({ type, subtypes: [{ subtype, data }] });
const gpu = (data) => reading('GPU', 'smi', data);
const h100 = gpu({ 'gpu.model': 'NVIDIA H100 80GB HBM3' });
const none = gpu({ 'gpu-count': 0 });
const server = (version, provider) => ({
  type: 'K8s',
  subtypes: [
    { subtype: 'server', data: { version } },
    { subtype: 'node', data: { provider } },
  ],
});
const eks = server('v1.34.1-eks-1', 'aws');
const kind = server('v1.34.1', 'kind');
const bare = server('v1.34.1', 'metal');

async function judge(fields, measurements, options = {}) {
  const document = {
    constraints: [{ name: 'K8s.server.version', value: '>= 1.32' }],
    componentRefs: [{ name: 'gpu-operator', type: 'Helm', source: '' }],
    ...fields,
  };
  const { recipe } = parseRecipe(JSON.stringify(document), 'recipe.yaml');
  const snapshot = parseSnapshot(JSON.stringify({ measurements }), 'snapshot.yaml');
  const findings = await validateRecipe(recipe, snapshot, { phases: ['readiness'], ...options });
  return findings.filter(({ suite }) => suite === 'recipe').map(({ name, status }) => `${name} ${status}`);
}

describe.each([
  ['no GPU, on the generic recipe', {}, [eks, none], 'GPUs'],
  ['a driver and no GPU', {}, [bare, none, reading('OS', 'kmod', { nvidia: true })], 'GPUs'],
  ['no GPU reading', { accelerator: 'h100' }, [bare], 'GPUs'],
  ['another GPU', { accelerator: 'gb200' }, [eks, h100], 'criteria.accelerator'],
  [
    'a GPU that no catalog names',
    { accelerator: 'h100' },
    [eks, gpu({ 'gpu.model': 'Quadro P400' })],
    'criteria.accelerator',
  ],
  ['another service', { service: 'gke' }, [eks, h100], 'criteria.service'],
  ['another OS', { os: 'cos' }, [eks, h100, reading('OS', 'release', { ID: 'ubuntu' })], 'criteria.os'],
])('a snapshot with %s', (_, criteria, measurements, name) => {
  it('fails, even where a fallback is allowed', async () => {
    expect(await judge({ criteria }, measurements, { allowFallback: true })).toEqual([`${name} failed`]);
  });

  it('warns where a mismatch is allowed', async () => {
    expect(await judge({ criteria }, measurements, { allowMismatch: true })).toEqual([`${name} warning`]);
  });
});

it.each([
  ['kind with no GPU', {}, [kind, none], ['GPUs warning']],
  ['a recipe for kind, where no service shows', { service: 'kind' }, [bare, none], ['GPUs warning']],
  ['a recipe for kind, on EKS', { service: 'kind' }, [eks, none], ['criteria.service failed', 'GPUs failed']],
  [
    'GPUs of no known model',
    { accelerator: 'h100' },
    [eks, gpu({ 'gpu-count': 8 })],
    ['criteria.accelerator warning'],
  ],
  [
    "an added service on a cloud's machines",
    { service: 'ocp' },
    [server('v1.34.1', 'aws'), h100],
    ['criteria.service warning'],
  ],
  ['an added service on EKS', { service: 'ocp' }, [eks, h100], ['criteria.service failed']],
  [
    "GKE on Amazon's machines",
    { service: 'gke' },
    [server('v1.34.1', 'aws'), h100],
    ['criteria.service failed'],
  ],
  ['the right cluster', { service: 'eks', accelerator: 'h100' }, [eks, h100], []],
  [
    "a CPU node's snapshot that has the GPU nodes' labels",
    { accelerator: 'h100' },
    [eks, none, reading('NodeTopology', 'label', { 'nvidia.com/gpu.product': 'NVIDIA-H100|gpu-1' })],
    [],
  ],
])('judges %s', async (_, criteria, measurements, expected) => {
  expect(await judge({ criteria }, measurements)).toEqual(expected);
});

it('asks for no GPU where the recipe installs nothing for one', async () => {
  const componentRefs = [{ name: 'cert-manager', type: 'Helm', source: '' }];
  expect(await judge({ componentRefs }, [eks, none])).toEqual([]);
});

it.each([
  [{}, 'warning'],
  [{ allowFallback: false, allowMismatch: true }, 'failed'],
  [{ allowFallback: true }, 'warning'],
])('judges a stored fallback recipe with %j as %s', async (options, status) => {
  const metadata = { excludedOverlays: ['h100-eks-training'] };
  expect(await judge({ metadata }, [eks, h100], options)).toEqual([`h100-eks-training ${status}`]);
});
