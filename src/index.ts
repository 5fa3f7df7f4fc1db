/// <reference types="node" preserve="true" />
export { buildBundle, type Bundle, type BundleOptions } from './bundle/build.ts';
export { verifyBundle, type Verification, type VerifyOptions } from './bundle/verify/verify.ts';
export { writeBundle } from './bundle/write.ts';
export { AicrError, exitCodes, type ErrorKind, type Position } from './core/errors.ts';
export { silentLogger, type Logger } from './core/logger.ts';
export { toJson, toYaml } from './documents/serialize.ts';
export type { Value, ValueMap } from './documents/value.ts';
export { diffBundles, type ComparedFile } from './drift/bundles.ts';
export { diffRecipes } from './drift/recipes.ts';
export { diffVerdict, type Change, type Diff, type Severity } from './drift/change.ts';
export { filterDiff, type DiffFilter } from './drift/filter.ts';
export { diffToMarkdown } from './drift/markdown.ts';
export { diffReport } from './drift/report.ts';
export { diffSnapshots } from './drift/snapshots.ts';
export { toCloudEvent, type EventMetadata } from './events/cloud-event.ts';
export type { HealthEvent } from './events/health-event.ts';
export type { ConditionRules } from './health/analyzers/conditions.ts';
export { conditionAnalyzer, type ConditionAnalyzerOptions } from './health/analyzers/generic.ts';
export { builtinAnalyzers, parseConditionRules } from './health/analyzers/index.ts';
export type {
  Analysis,
  AnalysisContext,
  Analyzer,
  Condition,
  Health,
  KubeObject,
  ObjectHealth,
  Query,
} from './health/analyzer.ts';
export { describeCause, rootCauses, type RootCause } from './health/causes.ts';
export { checkHealth, type CheckOptions, type ClusterHealth } from './health/check.ts';
export { enabledComponents } from './health/components.ts';
export { evaluate as evaluateHealth } from './health/evaluate.ts';
export { evaluatePolicies } from './health/policies/once.ts';
export type { Policy, PolicySet } from './health/policies/policy.ts';
export { readPolicies } from './health/policies/read.ts';
export {
  clusterSource as policySourceOfCluster,
  identifyCluster,
  offlineSource as policySourceOfObjects,
  type PolicySource,
} from './health/policies/source.ts';
export { openState as openPolicyState, type PolicyState } from './health/policies/state.ts';
export type { Target as HealthTarget } from './health/targets.ts';
export { clusterAccess, type ClusterAccess } from './kube/access.ts';
export type { Cluster } from './kube/cluster.ts';
export type { Check as PreflightCheck } from './preflight/check.ts';
export { quickCheck } from './preflight/quick/quick.ts';
export { runPreflight, type Preflight, type PreflightOptions } from './preflight/run-checks.ts';
export { builtinCatalog } from './recipe/builtin.ts';
export { loadData } from './recipe/catalog/data.ts';
export { parseCriteria } from './recipe/criteria.ts';
export { detectCriteria } from './recipe/detect.ts';
export { explainRecipe, type Explanation } from './recipe/explain/explain.ts';
export { listOverlays, type ListedOverlay } from './recipe/list.ts';
export { hydrateRecipe, type HydrateOptions } from './recipe/query/hydrate.ts';
export { selectValue, type Selection } from './recipe/query/select.ts';
export { parseRecipe } from './recipe/read.ts';
export type { ComponentRef, Constraint, Criteria, Recipe } from './recipe/recipe.ts';
export { resolveRecipe, type Resolution } from './recipe/resolve.ts';
export { toCtrf } from './report/ctrf.ts';
export { toJunit } from './report/junit.ts';
export { toMarkdown } from './report/markdown.ts';
export { verdictOf, type Finding, type Report } from './report/report.ts';
export { toSarif } from './report/sarif.ts';
export { collectAgentSnapshot } from './snapshot/agent/collect-agent.ts';
export { collectClusterSnapshot } from './snapshot/collect-cluster.ts';
export { collectHostSnapshot } from './snapshot/collect-host.ts';
export { parseSnapshot } from './snapshot/read.ts';
export type { Measurement, Snapshot } from './snapshot/snapshot.ts';
export { installFindings } from './validate/advice/advise.ts';
export { recipeValues, type FinalValues } from './validate/advice/components.ts';
export type { LiveOptions } from './validate/live/run-checks.ts';
export { validateRecipe, type ValidateOptions } from './validate/validate.ts';
