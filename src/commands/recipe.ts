import { defineCommand } from './command.ts';
import { clusterOptions, criteriaOutputs, formatOption, resolutionOptions } from './shared-options.ts';

export const options = {
  ...resolutionOptions,
  output: {
    type: 'string',
    short: 'o',
    placeholder: 'FILE',
    actionDefault: 'recipe.yaml',
    description: 'Where to write the recipe: a file or cm://NAMESPACE/NAME',
  },
  format: formatOption,
  selector: {
    type: 'string',
    placeholder: 'SELECTOR',
    description: 'Also read this value, as query does. On standard output it takes the place of the recipe',
  },
  ...clusterOptions,
} as const;

export const recipeCommand = defineCommand({
  name: 'recipe',
  summary: 'Resolve criteria or a snapshot to components, versions and constraints',
  examples: [
    'aicr recipe --service eks --accelerator h100 --os ubuntu --intent training',
    'aicr recipe --snapshot snapshot.yaml --intent inference --output recipe.yaml',
  ],
  options,
  outputs: {
    recipe: 'Path of the recipe',
    ...criteriaOutputs,
    value: 'What `selector` selects: a single value as text, a map or list as JSON',
    components: 'Number of components',
    'excluded-overlays': 'Number of overlays left out because the snapshot fails their constraints',
  },
  run: async (values, context) => (await import('./execute/recipe.ts')).executeRecipe(values, context),
});
