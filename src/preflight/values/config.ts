import type { GangDiscovery } from '../gang/identity.ts';
import type { ChartValues, CheckValues, GlobalValues } from './schema.ts';

export type Template = Omit<CheckValues, 'defaultEnabled' | 'image'> & { image: string };

export interface CheckTemplate {
  container: Template;
  /** It runs in a pod that has no annotation. */
  defaultEnabled: boolean;
  needsGang: boolean;
}

export interface ExtraMount {
  name: string;
  mountPath: string;
  readOnly?: boolean;
}

export interface GangCoordination {
  enabled: boolean;
  timeoutSeconds: number;
  masterPort: number;
  configMapMountPath: string;
  ncclTopoConfigMap?: string;
  extraHostPathMounts: (ExtraMount & { hostPath: string; hostPathType?: string })[];
  extraVolumeMounts: ExtraMount[];
  mirrorResourceClaims: boolean;
}

/** The values, checked, with every default that injection and coordination need filled in. */
export interface PreflightConfig {
  checks: CheckTemplate[];
  placement: 'append' | 'prepend';
  gpuResourceNames: string[];
  networkResourceNames: string[];
  envPatterns: RegExp[];
  mountPatterns: RegExp[];
  /** Empty if there is none. */
  connectorSocket: string;
  processingStrategy: 'EXECUTE_REMEDIATION' | 'STORE_ONLY';
  imagePullSecrets: { name: string }[];
  /** Absent for Kubernetes' own gangs. */
  gangDiscovery?: GangDiscovery;
  gangCoordination: GangCoordination;
  /** As given, less what belongs to other charts. The settings of the deployment are read from here. */
  values: { global: GlobalValues; preflight: ChartValues };
}
