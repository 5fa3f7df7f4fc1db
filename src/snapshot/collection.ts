import { AicrError, invalid } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { sortedBy } from '../core/order.ts';
import { productVersion } from '../core/product.ts';
import { timestampOf } from '../core/timestamp.ts';
import { apiVersion } from '../documents/header.ts';
import type { Limits } from '../host/program.ts';
import type { Gap, MeasurementType, Snapshot, Subtype } from './snapshot.ts';

/** The machine that a collector reads, and how long it may take. */
export interface HostSource extends Limits {
  /** `/`, or the real path of the host root. */
  root: string;
  log: Logger;
}

/** What one collector found, and what it could not. */
export interface Collection {
  subtypes: Subtype[];
  gaps: Gap[];
}

export function collectionOf(parts: (Subtype | Gap)[]): Collection {
  return {
    subtypes: parts.filter((part) => 'subtype' in part),
    gaps: parts.filter((part) => 'cause' in part),
  };
}

export function withSortedData({ subtype, data }: Subtype): Subtype {
  return { subtype, data: Object.fromEntries(sortedBy(Object.entries(data), ([key]) => key)) };
}

export function excluded(path: string): Gap {
  return { path, cause: 'excluded', reason: 'left out on request' };
}

export function checkGpuIsWanted({
  types,
  requireGpu,
}: {
  types: MeasurementType[];
  requireGpu?: boolean;
}): void {
  if (requireGpu && !types.includes('GPU')) {
    throw invalid('a GPU is required, but the type GPU is left out', {
      remedy: 'Collect GPU too, or leave out --require-gpu.',
    });
  }
}

/** No command could read such a snapshot, and it would replace one that they can. */
export function refuseEmpty(snapshot: Snapshot): Snapshot {
  const subtypes = snapshot.measurements.flatMap((measurement) => measurement.subtypes);
  if (subtypes.some(({ data }) => Object.keys(data).length)) return snapshot;
  const gaps = snapshot.notCollected?.filter(({ cause }) => cause !== 'excluded') ?? [];
  const reasons = gaps.map(({ path, reason }) => `${path}: ${reason}`).join('; ');
  const hasFailed = gaps.some(({ cause }) => cause === 'failed');
  throw new AicrError(
    hasFailed ? 'unavailable' : 'invalid',
    `nothing was collected${reasons && ` (${reasons})`}`,
    {
      remedy: hasFailed
        ? 'Mend the cause and try again.'
        : 'Check --filter, --exclude, --source and --kubeconfig.',
    },
  );
}

export function headerOf(sourceNode: string): Pick<Snapshot, 'kind' | 'apiVersion' | 'metadata'> {
  const timestamp = timestampOf();
  return {
    kind: 'Snapshot',
    apiVersion,
    metadata: { 'source-node': sourceNode, timestamp, version: productVersion },
  };
}
