import { defineCommand } from './command.ts';
import {
  captureOptions,
  fitOptions,
  recipeOption,
  refusedValidationFlags,
  reportOptions,
  reportOutputs,
  snapshotOption,
  validationOptions,
  clusterOptions,
  dataOptions,
} from './shared-options.ts';

export const options = {
  recipe: { ...recipeOption, required: true },
  snapshot: snapshotOption,
  ...fitOptions,
  ...validationOptions,
  output: {
    type: 'string',
    short: 'o',
    placeholder: 'FILE',
    description: 'Where to write the CTRF report: a file or cm://NAMESPACE/NAME',
  },
  ...reportOptions,
  ...captureOptions,
  ...dataOptions,
  ...clusterOptions,
} as const;

export const validateCommand = defineCommand({
  name: 'validate',
  summary: "Judge a cluster or a snapshot against a recipe's constraints and checks",
  examples: [
    'aicr validate --recipe recipe.yaml --snapshot snapshot.yaml --no-cluster --sarif results.sarif',
    'aicr validate --recipe recipe.yaml --phase deployment --read-only',
  ],
  options,
  refusedFlags: refusedValidationFlags,
  outputs: reportOutputs,
  run: async (values, context) => (await import('./execute/validate.ts')).executeValidate(values, context),
});
