import type { Locate } from '../documents/parse.ts';
import type { Catalog } from '../recipe/catalog/catalog.ts';
import { legalValues, standardValues } from '../recipe/criteria.ts';
import { acceleratorOf, detectCriteria, gpuProducts } from '../recipe/detect.ts';
import { labelValues } from '../recipe/node-labels.ts';
import type { Recipe } from '../recipe/recipe.ts';
import type { Finding } from '../report/report.ts';
import { findReading, type Snapshot } from '../snapshot/snapshot.ts';
import { gpuReading } from './advice/gpu-nodes.ts';

interface Fit {
  locate: Locate;
  catalog: Catalog;
  allowMismatch?: boolean;
}

type Misfit = Omit<Finding, 'suite' | 'status'> & { isTolerated?: boolean };

const mismatchRule = {
  id: 'recipe/criteria-mismatch',
  description: 'The recipe was made for what the snapshot shows.',
};

/** Fails a recipe that was made for another cluster, which its constraints alone would let pass. */
export function fitFindings(recipe: Recipe, snapshot: Snapshot, fit: Fit): Finding[] {
  const misfits = [
    ...platformMisfits(recipe, snapshot, fit),
    ...(showsGpu(snapshot) ? acceleratorMisfits(recipe, snapshot, fit) : missingGpus(recipe, snapshot, fit)),
  ];
  return misfits.map(({ isTolerated, remedy = '', ...misfit }) =>
    isTolerated || fit.allowMismatch
      ? { ...misfit, suite: 'recipe', status: 'warning', remedy }
      : {
          ...misfit,
          suite: 'recipe',
          status: 'failed',
          remedy: `${remedy} If it is meant, give --allow-mismatch.`,
        },
  );
}

function platformMisfits({ criteria }: Recipe, snapshot: Snapshot, { locate, catalog }: Fit): Misfit[] {
  const detected = detectCriteria(snapshot, {}, catalog).criteria;
  // In a mixed cluster, a recipe for any of its GPU groups is meant.
  const inGroups = (snapshot.nodeGroups ?? [])
    .filter(({ gpu }) => gpu)
    .map(
      ({ measurements }) =>
        detectCriteria({ ...snapshot, measurements, nodeGroups: [] }, { service: 'any' }, catalog).criteria,
    );
  return (['service', 'os'] as const).flatMap((name) => {
    const [expected = 'any', found = 'any'] = [criteria?.[name], detected[name]];
    if (expected === 'any' || found === 'any' || expected === found) return [];
    if (inGroups.some((group) => group[name] === expected)) return [];
    const isTolerated = name === 'service' && mayRunOnCloud(expected, found, snapshot);
    return { ...mismatch(name, { expected, found, instead: found }, locate), isTolerated };
  });
}

/** A service that a catalog adds, such as OpenShift, can run on a cloud's machines without being its service. */
function mayRunOnCloud(service: string, detected: string, { measurements }: Snapshot): boolean {
  const version = findReading(measurements, 'K8s', 'server', 'version') ?? '';
  return !standardValues.service.includes(service) && !version.includes(detected);
}

function acceleratorMisfits({ criteria }: Recipe, snapshot: Snapshot, { locate, catalog }: Fit): Misfit[] {
  const expected = criteria?.accelerator ?? 'any';
  if (expected === 'any') return [];
  const known = [expected, ...legalValues('accelerator', catalog).filter((name) => name !== 'any')];
  const shown = gpuProducts(snapshot).products.map((product) => acceleratorOf(product, known) ?? product);
  if (shown.includes(expected)) return [];
  if (shown.length) {
    const instead = shown.find((name) => known.includes(name)) ?? 'any';
    return [mismatch('accelerator', { expected, found: [...new Set(shown)].join(', '), instead }, locate)];
  }
  // Before the GPU Operator is installed, the API may show a GPU and not its model.
  return [
    {
      rule: mismatchRule,
      name: 'criteria.accelerator',
      message: `The recipe is for accelerator ${expected}, and the snapshot does not show the model of its GPUs.`,
      at: locate(['criteria', 'accelerator']),
      remedy: 'Capture the snapshot with --source agent.',
      isTolerated: true,
    },
  ];
}

function mismatch(
  name: string,
  { expected, found, instead }: { expected: string; found: string; instead: string },
  locate: Locate,
): Misfit {
  return {
    rule: mismatchRule,
    name: `criteria.${name}`,
    message: `The recipe is for ${name} ${expected}, but the snapshot shows ${found}.`,
    expected,
    found,
    at: locate(['criteria', name]),
    remedy: `Check that this is the right cluster, or make the recipe with --${name} ${instead}.`,
  };
}

/** A snapshot without node groups may have been taken on a CPU node, so the labels of the others count. */
function showsGpu(snapshot: Snapshot): boolean {
  return (
    (snapshot.nodeGroups ?? []).some(({ gpu }) => gpu) ||
    Number(gpuReading(snapshot.measurements, 'gpu-count')) > 0 ||
    gpuProducts(snapshot).products.length > 0 ||
    labelValues(snapshot, 'nvidia.com/gpu.present').some(({ value }) => value === 'true')
  );
}

function missingGpus({ criteria, componentRefs }: Recipe, snapshot: Snapshot, fit: Fit): Misfit[] {
  const isForGpus =
    (criteria?.accelerator ?? 'any') !== 'any' ||
    componentRefs.some(({ name, chart = '' }) => /gpu|nvidia/i.test(`${name} ${chart}`));
  if (!isForGpus) return [];
  const service = detectCriteria(snapshot, {}, fit.catalog).criteria.service ?? criteria?.service;
  return [
    {
      rule: { id: 'recipe/no-gpu', description: 'The cluster of a recipe for GPUs has a GPU.' },
      name: 'GPUs',
      message: 'The recipe is for a GPU cluster, but the snapshot shows no GPU.',
      at: fit.locate(['criteria']),
      remedy:
        'Check that this is the right cluster, and that its GPU nodes have joined. If nothing has labelled them yet, capture with --source agent.',
      // People develop on kind without GPUs.
      isTolerated: service === 'kind',
    },
  ];
}
