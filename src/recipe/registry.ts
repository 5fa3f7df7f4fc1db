import type { Path, ValueMap } from '../documents/value.ts';
import type { CriterionName } from './recipe.ts';

/** Dotted paths in a component's values. */
interface SchedulingPaths {
  nodeSelectorPaths?: string[];
  tolerationPaths?: string[];
  taintStrPaths?: string[];
  /** Printed when a selector is given, for pods that no value can place. */
  selectorNote?: string;
}

/** A bundle-time check of the flags, for recipes that meet `conditions`. */
export interface ComponentValidation {
  function: string;
  severity?: string;
  conditions?: Partial<Record<CriterionName, string[]>>;
  message?: string;
}

/** What `registry.yaml` knows of one component. */
export interface RegistryEntry {
  name: string;
  displayName?: string;
  /** Other names of the component, which work wherever its own does. */
  aliases?: string[];
  /** Further names for `--set`. */
  valueOverrideKeys?: string[];
  /** The dotted paths in its values that a mixin may set. */
  mixinSafeOverridePaths?: string[];
  helm?: {
    defaultRepository?: string;
    defaultChart?: string;
    defaultVersion?: string;
    defaultNamespace?: string;
  };
  kustomize?: { defaultSource?: string; defaultPath?: string; defaultTag?: string };
  nodeScheduling?: { system?: SchedulingPaths; accelerated?: SchedulingPaths; nodeCountPaths?: string[] };
  podScheduling?: { workload?: { workloadSelectorPaths?: string[] } };
  validations?: ComponentValidation[];
  healthCheck?: { assertFile?: string };
}

/** The part of a catalog that bundling needs. Paths are relative to the catalog's root. */
export interface ComponentData {
  registry: ReadonlyMap<string, RegistryEntry>;
  /** A parsed values file, or nothing if there is no such file. Shared between calls: never change it. */
  values(path: string): ValueMap | undefined;
  /** The text of a manifest template, or nothing if there is no such file. */
  text(path: string): string | undefined;
  /** The user's file that a path stands for, if it comes from a data folder. */
  fileOf?(path: string): string | undefined;
}

/** A field of a component's entry, as `Catalog.locate` takes it. */
export function registryPlaceOf(
  name: string,
  field: Path,
  registry: ComponentData['registry'],
): { path: string; field: Path } {
  return { path: 'registry.yaml', field: ['components', [...registry.keys()].indexOf(name), ...field] };
}
