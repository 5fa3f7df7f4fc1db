import { messageOf } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import type { Cluster } from '../../kube/cluster.ts';
import { hasStatus } from '../../kube/errors.ts';
import { createObject } from '../../kube/objects.ts';
import { configMaps, skeleton } from './config-map.ts';
import type { Gang } from './identity.ts';

const requestMs = 2000;
const rememberMs = 5000;
/** Whoever reaches the webhook can ask, and a ConfigMap that no pod mounts stays for ten minutes. */
const budget = { creations: 500, ms: 10 * 60_000 };

/**
 * Gives the function that admission calls for a gang's pod, except on a dry run. Pods that arrive together
 * share one request. It never rejects, since the controller creates a ConfigMap that is missing.
 */
export function skeletonCreator(
  cluster: Cluster,
  { masterPort, log }: { masterPort: number; log: Logger },
): (gang: Gang) => Promise<void> {
  const recent = new Map<string, Promise<void>>();
  let spent = 0;

  async function create({ id, namespace, configMapName }: Gang): Promise<void> {
    try {
      const object = skeleton(configMapName, id, masterPort);
      await createObject(cluster, { ...configMaps, namespace }, object, { timeoutMs: requestMs });
    } catch (error) {
      if (hasStatus(error, 409)) return;
      log.warn(`cannot create the ConfigMap ${namespace}/${configMapName} yet: ${messageOf(error)}`);
    }
  }

  return (gang) => {
    const key = `${gang.namespace}/${gang.configMapName}`;
    let creation = recent.get(key);
    if (!creation) {
      if (spent >= budget.creations) return Promise.resolve();
      spent += 1;
      setTimeout(() => (spent -= 1), budget.ms).unref();
      creation = create(gang);
      recent.set(key, creation);
      setTimeout(() => recent.delete(key), rememberMs).unref();
    }
    return creation;
  };
}
