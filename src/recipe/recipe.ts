import type { ValueMap } from '../documents/value.ts';

export const criterionNames = ['service', 'accelerator', 'intent', 'os', 'platform'] as const;
export type CriterionName = (typeof criterionNames)[number];

/** `any` means not stated. */
export type Criteria = Record<CriterionName, string> & { nodes?: number };

export interface Constraint {
  /** The path of a reading, such as `K8s.server.version`. */
  name: string;
  /** An expression, such as `>= 1.32`. */
  value: string;
  severity?: string;
  remediation?: string;
  unit?: string;
}

interface ExpectedResource {
  kind: string;
  name: string;
  namespace?: string;
}

export interface ComponentRef {
  name: string;
  namespace?: string;
  chart?: string;
  type: 'Helm' | 'Kustomize';
  /** Empty for a component that has only manifests. */
  source: string;
  version?: string;
  tag?: string;
  valuesFile?: string;
  overrides?: ValueMap;
  patches?: string[];
  dependencyRefs?: string[];
  preManifestFiles?: string[];
  manifestFiles?: string[];
  path?: string;
  cleanup?: boolean;
  expectedResources?: ExpectedResource[];
  healthCheckAsserts?: string;
}

export const phaseNames = ['readiness', 'deployment', 'performance', 'conformance'] as const;
export type PhaseName = (typeof phaseNames)[number];

export interface Phase {
  timeout?: string;
  constraints?: Constraint[];
  checks?: string[];
  nodeSelection?: ValueMap;
  infrastructure?: string;
}

export interface ExcludedOverlay {
  name: string;
  reason: string;
}

/** A constraint that kept an overlay out of the recipe. */
export interface ConstraintWarning {
  overlay: string;
  constraint: string;
  expected: string;
  actual?: string;
  reason: string;
}

/** Fields stand in the order in which they are written. */
export interface Recipe {
  kind: 'RecipeResult';
  apiVersion: string;
  metadata: {
    version?: string;
    appliedOverlays: string[];
    excludedOverlays?: ExcludedOverlay[];
    constraintWarnings?: ConstraintWarning[];
  };
  criteria?: Criteria;
  constraints: Constraint[];
  componentRefs: ComponentRef[];
  deploymentOrder: string[];
  validation?: Partial<Record<PhaseName, Phase>>;
}
