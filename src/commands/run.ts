import { defineCommand } from './command.ts';
import * as shared from './shared-options.ts';

export const options = {
  snapshot: shared.snapshotOption,
  recipe: { ...shared.recipeOption, description: 'A recipe to read instead of resolving one' },
  ...shared.criteriaOptions,
  allowFallback: {
    type: 'boolean',
    description: "Accept a recipe that is more generic because a snapshot failed an overlay's constraints",
  },
  ...shared.fitOptions,
  ...shared.validationOptions,
  output: {
    type: 'string',
    short: 'o',
    placeholder: 'DIR',
    default: 'aicr-out',
    description: 'Folder for the snapshot, the recipe, the reports and the bundle',
  },
  deployer: {
    ...shared.deployerOption,
    description: 'Also write a bundle for this deployer, if validation passes',
  },
  ...shared.bundleOptions,
  ...shared.reportOptions,
  ...shared.captureOptions,
  ...shared.dataOptions,
  ...shared.clusterOptions,
} as const;

export const runCommand = defineCommand({
  name: 'run',
  summary: 'Snapshot, resolve a recipe, validate it and bundle it, in one step',
  examples: [
    'aicr run --snapshot snapshot.yaml --intent training --no-cluster --deployer helm --output out',
    'aicr run --snapshot snapshot.yaml --recipe clusters/prod/recipe.yaml --no-cluster',
  ],
  options,
  refusedFlags: shared.refusedValidationFlags,
  outputs: {
    snapshot: 'Path of the snapshot',
    recipe: 'Path of the recipe',
    ...shared.criteriaOutputs,
    ...shared.reportOutputs,
    ...shared.bundleOutputs,
  },
  run: async (values, context) => (await import('./execute/run.ts')).executeRun(values, context),
});
