import { expect, it } from 'vitest';
import { builtinCatalog } from '../../../src/recipe/builtin.ts';
import { judgeConstraint } from '../../../src/recipe/constraints/judge.ts';
import { detectCriteria } from '../../../src/recipe/detect.ts';
import { fitFindings } from '../../../src/validate/fit.ts';
import { node, snapshotOf } from './support.ts';

const gpuNode = (name, model, driver) =>
  node(name, {
    labels: { 'nvidia.com/gpu.product': `NVIDIA-${model}`, 'nvidia.com/cuda.driver-version.full': driver },
  });
const snapshot = snapshotOf(
  gpuNode('h-1', 'H100', '580.1'),
  gpuNode('h-2', 'H100', '580.1'),
  gpuNode('a-1', 'A100', '535.1'),
);

it('names the nodes whose GPU was not taken', () => {
  const { criteria, warnings } = detectCriteria(snapshot);
  expect(criteria.accelerator).toBe('h100');
  expect(warnings).toContainEqual(expect.stringContaining('other GPUs (a-1) are judged on this recipe too'));
});

it('still judges them', () => {
  const judgement = judgeConstraint({ name: 'GPU.smi.driver', value: '>= 570' }, snapshot);
  expect(judgement).toMatchObject({ outcome: 'unmet', nodes: ['a-1'] });
});

it('accepts a recipe for the smaller pool, and fails one for neither', () => {
  const mismatches = (accelerator) =>
    fitFindings({ criteria: { accelerator } }, snapshot, {
      locate: () => ({ file: 'r' }),
      catalog: builtinCatalog(),
    });
  expect(mismatches('a100')).toEqual([]);
  expect(mismatches('b200')).toHaveLength(1);
});
