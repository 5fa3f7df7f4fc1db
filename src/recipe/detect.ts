import { getEntry } from '../documents/value.ts';
import { listSome } from '../report/phrases.ts';
import { releaseOfImage } from '../snapshot/cluster/os-release.ts';
import { findReading, type Measurement, type Snapshot } from '../snapshot/snapshot.ts';
import type { Catalog } from './catalog/catalog.ts';
import { legalValues, normalizeCriterion, standardValues } from './criteria.ts';
import { labelValues } from './node-labels.ts';
import type { Criteria } from './recipe.ts';

/** The values that a criterion may take. */
type Known = readonly string[];

interface Detection {
  value?: string;
  warning?: string;
}

/** The service, accelerator and OS that a snapshot shows. Those in `stated` are not looked for; those of `catalog` are. Warnings are whole sentences. */
export function detectCriteria(
  snapshot: Snapshot,
  stated: Partial<Criteria> = {},
  catalog?: Catalog,
): { criteria: Partial<Criteria>; warnings: string[] } {
  const detectors = [
    ['service', detectService],
    ['accelerator', detectAccelerator],
    ['os', detectOs],
  ] as const;
  const criteria: Partial<Criteria> = {};
  const warnings: string[] = [];
  for (const [name, detect] of detectors) {
    if (stated[name] !== undefined) continue;
    const known = catalog
      ? legalValues(name, catalog).filter((value) => value !== 'any')
      : standardValues[name];
    const { value, warning } = detect(snapshot, known);
    if (value) criteria[name] = value;
    if (warning) warnings.push(warning);
  }
  return { criteria, warnings };
}

const servicesByProvider: Record<string, string> = {
  aws: 'eks',
  gce: 'gke',
  azure: 'aks',
  oci: 'oke',
  linode: 'lke',
};

function detectService({ measurements }: Snapshot, known: Known): Detection {
  const version = findReading(measurements, 'K8s', 'server', 'version');
  // Such as v1.33.5-eks-3025e55, v1.31.4+k3s1 and v1.31.4+rke2r1.
  const marks = (version ?? '').split(/[-+]/).slice(1);
  const marked = known.find((name) =>
    marks.some((mark) => mark.startsWith(name) && /^(?:$|r?\d|[^a-z])/.test(mark.slice(name.length))),
  );
  if (marked) return { value: marked };
  const named = normalizeCriterion('service', findReading(measurements, 'K8s', 'server', 'service') ?? '');
  if (known.includes(named)) return { value: named };

  const id = findReading(measurements, 'K8s', 'node', 'provider-id') ?? '';
  const scheme = findReading(measurements, 'K8s', 'node', 'provider') ?? id.split(':')[0] ?? '';
  const provider = scheme.startsWith('ocid1.') ? 'oci' : scheme.trim().toLowerCase();
  const value = getEntry(servicesByProvider, provider) ?? provider;
  if (!known.includes(value)) return {};
  // These two always mark their versions, so this is likely a self-managed cluster on that cloud's machines.
  if (!version || (value !== 'eks' && value !== 'gke')) return { value };
  return {
    value,
    warning: `The nodes' provider suggests ${value}, but Kubernetes ${version} has no -${value} suffix. If the cluster is self-managed, give --service any.`,
  };
}

/** Every GPU model that the snapshot names, and the one of the nodes that its `measurements` describe. */
export function gpuProducts(snapshot: Snapshot): { measured?: string; products: string[] } {
  const measured = ['smi', 'device', 'hardware']
    .flatMap((subtype) =>
      ['gpu.model', 'model'].map((key) => findReading(snapshot.measurements, 'GPU', subtype, key)),
    )
    .find(Boolean);
  const labelled = ['nvidia.com/gpu.product', 'cloud.google.com/gke-accelerator']
    .map((key) =>
      labelValues(snapshot, key)
        .map(({ value }) => value)
        .filter(Boolean),
    )
    .find((values) => values.length > 0);
  // Groups also know the GPUs of nodes that have no label yet.
  const grouped = snapshot.nodeGroups?.flatMap(
    ({ measurements }) => findReading(measurements, 'GPU', 'smi', 'gpu.model') ?? [],
  );
  const others = grouped?.length ? grouped : (labelled ?? []).sort();
  return { measured, products: [...new Set([...(measured ? [measured] : []), ...others])] };
}

function detectAccelerator(snapshot: Snapshot, known: Known): Detection {
  const { measured, products } = gpuProducts(snapshot);
  const [first] = products;
  if (first === undefined) {
    const shown = snapshot.nodeGroups?.some(({ gpu }) => gpu) ? 'GPU nodes but not their model' : 'no GPU';
    return { warning: `The snapshot shows ${shown}, so no accelerator was detected.` };
  }

  const kinds = new Set(products.map((product) => acceleratorOf(product, known) ?? wordsOf(product)));
  if (kinds.size > 1) {
    // The measured model is that of the nodes which the rest of the snapshot describes.
    const value = measured ? acceleratorOf(measured, known) : undefined;
    const result = value ? `${value} was taken as the accelerator` : 'no accelerator was detected';
    return {
      value,
      warning: `The cluster has several kinds of GPU (${products.join(', ')}), and ${result}. ${describeOthers(snapshot, known, value)}`,
    };
  }
  const value = acceleratorOf(first, known);
  return value ? { value } : { warning: unknownValue(`The GPU "${first}"`, 'accelerator', known) };
}

/** What the choice of one accelerator means for the nodes that have another. */
function describeOthers({ nodeGroups = [] }: Snapshot, known: Known, taken?: string): string {
  const nodes = nodeGroups.flatMap(({ measurements, nodes }) => {
    const model = findReading(measurements, 'GPU', 'smi', 'gpu.model');
    return model === undefined || (taken && acceleratorOf(model, known) === taken) ? [] : nodes;
  });
  if (!taken || !nodes.length) return 'Choose with --accelerator.';
  return `The nodes with other GPUs (${listSome(nodes.sort(), 3)}) are judged on this recipe too, but not on what a recipe for their own GPU would add. For that, run again with --accelerator.`;
}

/** Whole words only: GB200 is not B200, L40S is not L40, and an RTX A1000 is not an A100. The longest name wins. */
export function acceleratorOf(product: string, known: Known): string | undefined {
  const words = wordsOf(product);
  return known.filter((name) => words.includes(wordsOf(name))).sort((a, b) => b.length - a.length)[0];
}

function wordsOf(text: string): string {
  return ` ${text.toLowerCase()} `.replace(/[^a-z\d]+/g, ' ');
}

function detectOs({ measurements, nodeGroups = [] }: Snapshot, known: Known): Detection {
  const [shown, value] = osOf(measurements);
  if (!shown) return {};
  if (!known.includes(value))
    return { warning: unknownValue(`The operating system "${shown}"`, 'os', known) };
  const systems = new Set(nodeGroups.filter(({ gpu }) => gpu).map((group) => osOf(group.measurements)[1]));
  systems.delete('');
  if (systems.size < 2) return { value };
  return {
    value,
    warning: `The GPU nodes run several operating systems (${[...systems].join(', ')}), and ${value} was taken. Choose with --os.`,
  };
}

function osOf(measurements: Measurement[]): [shown: string, value: string] {
  const id = findReading(measurements, 'OS', 'release', 'ID');
  const image = findReading(measurements, 'K8s', 'node', 'os-image') ?? '';
  return [id ?? image, normalizeCriterion('os', id ?? releaseOfImage(image).ID ?? '')];
}

function unknownValue(subject: string, name: 'accelerator' | 'os', known: Known): string {
  return `${subject} is none of ${known.join(', ')}, so no ${name} was detected.`;
}
