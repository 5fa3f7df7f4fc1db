import type { GangDiscovery } from './identity.ts';

export interface GangSettings {
  discovery?: GangDiscovery;
  masterPort: number;
  timeoutSeconds: number;
  /** A pod that asks for none of these, such as a launcher, is no peer. */
  gpuResourceNames: readonly string[];
}
