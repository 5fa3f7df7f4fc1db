import type { Logger } from '../../core/logger.ts';
import type { Cluster } from '../../kube/cluster.ts';
import type { Collection } from '../../kube/paths.ts';
import type { Run } from '../../kube/workloads/run.ts';
import type { PolicyRule } from '../../rbac/rights.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import type { ComponentRef, Constraint, Recipe } from '../../recipe/recipe.ts';
import type { Finding } from '../../report/report.ts';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import type { FinalValues } from '../advice/components.ts';

/** `skipped` is only for what the recipe does not ask for. Anything that a check throws fails it. */
export type CheckResult = Pick<Finding, 'status' | 'message' | 'expected' | 'found' | 'nodes' | 'remedy'>;

export interface CheckContext {
  cluster: Cluster;
  /** May give what another check read a few seconds ago. Whatever waits for a change uses `cluster`. */
  recent: Cluster;
  recipe: Recipe;
  snapshot: Snapshot;
  catalog: Catalog;
  values: FinalValues;
  /** Where the check may create objects. */
  namespace: string;
  /** Spread into the spec of every pod that the check creates. */
  podSettings: { tolerations: object[]; imagePullSecrets: { name: string }[] };
  timeoutMs: number;
  /** Aborted at the check's timeout, and on a cancel. */
  signal: AbortSignal;
  log: Logger;
  /** The recipe's component of this name, an alias or else this chart, if it is enabled. */
  component: (name: string) => ComponentRef | undefined;
  /** A constraint of the check's phase. */
  constraint: (name: string) => Constraint | undefined;
  /** Adds to the report's evidence, which is kept however the check ends. */
  evidence: (text: string) => void;
  /** Runs `work` with the means to create objects of these kinds, and removes them afterwards. */
  withRun: <T>(kinds: Collection[], work: (run: Run) => Promise<T>) => Promise<T>;
}

/** What a check is asked before any cluster is contacted. */
export type CheckPlan = Pick<CheckContext, 'recipe' | 'catalog' | 'namespace' | 'component' | 'constraint'>;

export interface Check {
  timeoutMs: number;
  /** For a check that keeps to the timeout itself: how much longer it has to report. */
  graceMs?: number;
  /** What it creates, such as "a pod on each GPU node". Such checks run one at a time, and not under `--read-only`. */
  creates?: string;
  /** Exactly what it needs for this recipe. No `namespace` means the whole cluster. */
  rights(plan: CheckPlan): { namespace?: string; rule: PolicyRule }[];
  run(context: CheckContext): Promise<CheckResult>;
}
