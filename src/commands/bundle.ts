import { defineCommand } from './command.ts';
import { pushOptions, pushOutputs } from './push-options.ts';
import {
  bundleOptions,
  bundleOutputs,
  deployerOption,
  fitOptions,
  recipeOption,
  snapshotOption,
  clusterOptions,
  dataOptions,
} from './shared-options.ts';

export const options = {
  recipe: { ...recipeOption, required: true },
  output: {
    type: 'string',
    short: 'o',
    placeholder: 'DIR',
    default: '.',
    actionDefault: 'bundle',
    description: 'Folder for the bundle, or oci://REGISTRY/REPOSITORY[:TAG] to push it',
  },
  deployer: { ...deployerOption, default: 'helm' },
  ...bundleOptions,
  nodes: {
    type: 'integer',
    placeholder: 'N',
    description: 'Number of GPU nodes, for components that size themselves by it',
  },
  snapshot: {
    ...snapshotOption,
    description: "Judge the recipe's constraints and the final values against this snapshot first",
  },
  ...fitOptions,
  failOnError: {
    type: 'boolean',
    default: 'true',
    description: 'Write nothing and exit 8 if the snapshot fails',
  },
  ...pushOptions,
  ...dataOptions,
  ...clusterOptions,
} as const;

export const bundleCommand = defineCommand({
  name: 'bundle',
  summary: 'Write the values, manifests and scripts that deploy a recipe',
  examples: [
    'aicr bundle --recipe recipe.yaml --output bundle',
    'aicr bundle -r recipe.yaml -o bundle --set gpuoperator:driver.version=580.105.08 --accelerated-node-selector pool=gpu',
  ],
  options,
  refusedFlags: {
    '--attest':
      "Sign checksums.txt with GitHub's attestation action, as examples/workflows/signed-bundle.yml does.",
  },
  outputs: { ...bundleOutputs, ...pushOutputs, components: 'Number of components', files: 'Number of files' },
  run: async (values, context) => (await import('./execute/bundle.ts')).executeBundle(values, context),
});
