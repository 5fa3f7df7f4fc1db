import { invalid } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import type { ClusterAccess } from '../../kube/access.ts';
import { gangController } from '../gang/controller.ts';
import { skeletonCreator } from '../gang/skeletons.ts';
import type { PreflightConfig } from '../values/config.ts';
import type { CreateSkeleton } from './admit.ts';
import type { Metrics } from './metrics.ts';

export interface Gangs {
  createSkeleton: CreateSkeleton;
  run(signal: AbortSignal): Promise<void>;
}

/** All that the webhook needs a cluster for. It sends no request, so the webhook starts while the API is down. */
export async function openGangs(
  access: ClusterAccess,
  { gangCoordination, gangDiscovery, gpuResourceNames }: PreflightConfig,
  metrics: Metrics,
  log: Logger,
): Promise<Gangs> {
  if (!(await access.isConfigured())) {
    throw invalid('gang coordination needs a cluster, and none is configured', {
      remedy: 'Give --kubeconfig, or set gangCoordination.enabled to false in the values.',
    });
  }
  const cluster = await access.connect();
  const { masterPort, timeoutSeconds } = gangCoordination;
  const settings = { discovery: gangDiscovery, masterPort, timeoutSeconds, gpuResourceNames };
  const controller = gangController(cluster, settings, { log, onOutcome: metrics.gangEnded });
  return {
    createSkeleton: skeletonCreator(cluster, { masterPort, log }),
    run: (signal) => controller.run(signal),
  };
}
