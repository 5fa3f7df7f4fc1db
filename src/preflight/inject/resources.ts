import { getEntry } from '../../documents/value.ts';
import { parseQuantity } from '../../kube/quantity.ts';
import type { Template } from '../values/config.ts';
import type { Container, PodSpec } from './pod.ts';

type Quantities = Record<string, string>;

const defaultRequests = { cpu: '100m', memory: '500Mi' };
const sizeOf = (quantity: string | undefined): number => parseQuantity(quantity ?? '0') ?? 0;

function largest(quantities: readonly (string | undefined)[]): string | undefined {
  return quantities.reduce((most, next) => (sizeOf(next) > sizeOf(most) ? next : most), undefined);
}

/** For each of the named resources that the pod uses, the most that one of its containers asks for. */
export function devicesOf({ containers }: PodSpec, names: readonly string[]): Quantities {
  const devices: Quantities = {};
  for (const name of names) {
    const most = largest(
      containers.flatMap(({ resources }) => [
        getEntry(resources.requests, name),
        getEntry(resources.limits, name),
      ]),
    );
    if (most !== undefined) devices[name] = most;
  }
  return devices;
}

export function resourcesFor(
  { resources: own = {} }: Template,
  spec: PodSpec,
  devices: Quantities,
  claimNames: readonly string[],
  gpuNames: readonly string[],
): object {
  // GPUs that only the template asks for would be other ones than the workload gets.
  const withDevices = (given: Quantities = {}): Quantities => ({
    ...Object.fromEntries(Object.entries(given).filter(([name]) => !gpuNames.includes(name))),
    ...devices,
  });
  const requests = withDevices(own.requests);
  const limits = withDevices(own.limits);
  const keepsGuarantee = [...spec.containers, ...spec.initContainers].every(isGuaranteed);
  for (const [name, usual] of Object.entries(defaultRequests)) {
    // The pod's own budget covers the check, and a request might exceed it.
    if (name in spec.resources.requests || name in spec.resources.limits) continue;
    const podLimits = spec.containers.map(({ resources }) => resources.limits[name]);
    // A quota may demand a limit of every container.
    const limit =
      limits[name] ??
      (podLimits.every(sizeOf) ? largest([...podLimits, requests[name] ?? usual]) : undefined);
    if (limit !== undefined) limits[name] = limit;
    // One container whose request is below its limit costs the whole pod its class, and its pinned CPUs.
    requests[name] ??=
      limit !== undefined && (keepsGuarantee || sizeOf(limit) < sizeOf(usual)) ? limit : usual;
  }
  const ownClaims = (own.claims ?? []).filter(
    ({ name }) => !claimNames.includes(name) && spec.resourceClaims.some((claim) => claim.name === name),
  );
  const claims = [...ownClaims, ...claimNames.map((name) => ({ name }))];
  return { requests, limits, claims: claims.length ? claims : undefined };
}

function isGuaranteed({ resources: { requests, limits } }: Container): boolean {
  return Object.keys(defaultRequests).every(
    (name) => sizeOf(limits[name]) > 0 && sizeOf(requests[name] ?? limits[name]) === sizeOf(limits[name]),
  );
}
