import { invalid } from '../../core/errors.ts';
import { nearest, suggest } from '../../core/nearest.ts';
import { getEntry } from '../../documents/value.ts';
import { measurementTypes } from '../../snapshot/snapshot.ts';
import { parsePath } from './path.ts';

/** Subtypes and their best-known keys. Other tools write more, so only a near miss is an error. */
const knownReadings: Record<string, Record<string, string[]>> = {
  K8s: {
    server: ['version', 'platform', 'goVersion'],
    node: [
      ...['source-node', 'provider', 'provider-id', 'kubelet-version', 'kernel-version'],
      ...['container-runtime-id', 'container-runtime-name', 'container-runtime-version'],
      ...['operating-system', 'os-image'],
    ],
    image: [],
    policy: [],
  },
  GPU: {
    smi: ['driver', 'cuda-version', 'gpu-count', 'gpu.model', 'gpu.product-architecture'],
    hardware: ['model', 'gpu-count', 'driver-loaded'],
  },
  OS: {
    release: ['ID', 'ID_LIKE', 'NAME', 'PRETTY_NAME', 'VERSION', 'VERSION_ID', 'VERSION_CODENAME'],
    sysctl: ['/proc/sys/kernel/osrelease'],
    grub: [],
    kmod: [],
  },
  NodeTopology: {
    summary: ['node-count', 'taint-count', 'label-count'],
    'gpu-nodes': ['label'],
    label: [],
    taint: [],
  },
};

const knownTypes = [...measurementTypes, 'NetworkTopology'];

/** Throws, without a position, if a name is malformed or a misspelling of a well-known path. */
export function checkPath(name: string): void {
  const { type, subtype, key } = parsePath(name);
  const unknown = (remedy: string): Error => invalid(`no snapshot has the reading "${name}"`, { remedy });
  const rightType = nearest(type, knownTypes);
  if (rightType === undefined) throw unknown(suggest(type, knownTypes));
  const subtypes = getEntry(knownReadings, rightType) ?? {};
  const rightSubtype = nearest(subtype, Object.keys(subtypes)) ?? subtype;
  // Each GPU has the keys of the first again, under its number.
  const gpuPrefix = /^gpu\.\d+\./.exec(key)?.[0] ?? 'gpu.';
  const keys = (getEntry(subtypes, rightSubtype) ?? []).map((known) => known.replace(/^gpu\./, gpuPrefix));
  const rightKey = keys.includes(key) ? key : (nearest(key, keys) ?? key);
  if (rightType !== type || rightSubtype !== subtype || rightKey !== key) {
    throw unknown(`Did you mean "${rightType}.${rightSubtype}.${rightKey}"?`);
  }
}
