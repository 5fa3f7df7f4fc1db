import type { Logger } from '../../core/logger.ts';
import type { Gang } from '../gang/identity.ts';
import { injectionFor } from '../inject/inject.ts';
import type { PreflightConfig } from '../values/config.ts';
import type { Admit } from './mutate.ts';

export type CreateSkeleton = (gang: Gang) => Promise<void>;

export function podAdmitter(
  config: PreflightConfig,
  createSkeleton: CreateSkeleton | undefined,
  log: Logger,
): Admit {
  return async ({ uid, namespace, dryRun, object }, waitMs) => {
    const injection = injectionFor(object, namespace, config);
    if (!injection.allowed) {
      log.info(`refused a pod: ${injection.message}`, { namespace, uid });
      return { denial: injection.message };
    }
    const { patch, warnings, checks, gang } = injection;
    if (gang && createSkeleton && !dryRun) await atMost(waitMs, createSkeleton(gang));
    log.debug('admitted a pod', { namespace, uid, checks: checks.join(','), gang: gang?.id, dryRun });
    return { patch, warnings };
  };
}

/** The work goes on after the wait. The pod's mount is optional, so a late ConfigMap only delays its check. */
async function atMost(waitMs: number, work: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  try {
    await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, waitMs)))]);
  } finally {
    clearTimeout(timer);
  }
}
