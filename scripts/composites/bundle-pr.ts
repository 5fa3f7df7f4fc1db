import { bundleCommand } from '../../src/commands/bundle.ts';
import { gitopsPrCommand } from '../../src/commands/gitops-pr.ts';
import type { OptionTable } from '../../src/commands/options.ts';
import { recipeCommand } from '../../src/commands/recipe.ts';
import { options as runOptions, runCommand } from '../../src/commands/run.ts';
import * as shared from '../../src/commands/shared-options.ts';
import { verifyCommand } from '../../src/commands/verify.ts';
import { criterionNames } from '../../src/recipe/recipe.ts';
import { actionStep, expression, inputValue, outputsFrom, type Composite } from './composite.ts';

/** Earlier steps supply these two. */
const pullRequestOptions = Object.fromEntries(
  Object.entries(gitopsPrCommand.options).filter(([key]) => key !== 'bundle' && key !== 'validation'),
);

const options: OptionTable = {
  recipe: runOptions.recipe,
  ...shared.criteriaOptions,
  snapshot: {
    ...shared.snapshotOption,
    description: 'Validate against this snapshot first. With none, the pull request says "Not validated"',
  },
  allowFallback: runOptions.allowFallback,
  ...shared.fitOptions,
  output: {
    ...runOptions.output,
    description: 'Folder on the runner for the recipe, the reports and the bundle',
  },
  deployer: { ...shared.deployerOption, default: 'helm' },
  ...shared.bundleOptions,
  repo: {
    ...shared.bundleOptions.repo,
    description: 'The URL that Argo CD or Flux reads. Default: that of `repository`',
  },
  repoRevision: {
    ...shared.bundleOptions.repoRevision,
    description: 'Its branch, tag or commit. Default: `base`, else main',
  },
  repoPath: { ...shared.bundleOptions.repoPath, description: "The bundle's folder in it. Default: `path`" },
  ...pullRequestOptions,
  path: { type: 'string', required: true, description: "The repository's folder for the bundle" },
  ...shared.dataOptions,
  ...shared.clusterOptions,
};

const inOutput = (name: string) => `${expression(inputValue(options, 'output'))}/${name}`;
const firstOutput = (name: string, ...ids: string[]) =>
  expression(ids.map((id) => `steps.${id}.outputs.${name}`).join(' || '));
const bundle = firstOutput('bundle', 'run', 'bundle');
const digest = firstOutput('digest', 'run', 'bundle');

/** Argo CD and Flux bundles name the place that they are read from, which is where the pull request puts them. */
const forGitOps = (input: string, fallback: string) =>
  expression(`inputs.${input} || (inputs.deployer && inputs.deployer != 'helm' && ${fallback}) || ''`);
const source = {
  repo: forGitOps(
    'repo',
    "!inputs.api-url && format('{0}/{1}.git', github.server_url, inputs.repository || github.repository)",
  ),
  repoRevision: forGitOps('repo-revision', 'inputs.base'),
  repoPath: forGitOps('repo-path', 'inputs.path'),
};

const anyCriterion = [...criterionNames, 'criteria'].map((name) => `inputs.${name}`).join(' || ');

export const bundlePr: Composite = {
  folder: 'actions/bundle-pr',
  description:
    'Resolve a recipe, validate it, bundle it, verify the bundle and keep one pull request with it',
  options,
  outputs: {
    ...outputsFrom(gitopsPrCommand),
    status: {
      description: 'That of the last step that ran: `passed`, `failed` or `error`',
      value: firstOutput('status', 'gitops-pr', 'verify', 'bundle', 'recipe', 'run', 'refuse'),
    },
    bundle: { description: shared.bundleOutputs.bundle, value: bundle },
    digest: { description: shared.bundleOutputs.digest, value: digest },
    ...outputsFrom(runCommand, ['ctrf', 'sarif', 'summary']),
  },
  steps: [
    {
      id: 'refuse',
      name: 'Refuse criteria beside a recipe',
      if: expression(`inputs.recipe && (${anyCriterion})`),
      shell: 'bash',
      run: `echo '::error title=aicr-actions bundle-pr::Criteria cannot change the recipe that the input "recipe" names. Leave out one of the two.'
echo 'status=error' >>"$GITHUB_OUTPUT"
exit 2
`,
    },
    {
      // Unlike `recipe` followed by `validate`, this fails a cluster that only fits a weaker recipe.
      ...actionStep(runCommand, options, {
        ...source,
        // What is about to be proposed is not deployed yet.
        phase: 'readiness',
        noCluster: 'true',
        failOnError: expression("inputs.allow-failed != 'true'"),
        token: '',
      }),
      if: expression("inputs.snapshot != ''"),
    },
    {
      ...actionStep(recipeCommand, options, { output: inOutput('recipe.yaml') }),
      if: expression("inputs.snapshot == '' && inputs.recipe == ''"),
    },
    {
      ...actionStep(bundleCommand, options, {
        ...source,
        recipe: expression('inputs.recipe || steps.recipe.outputs.recipe'),
        output: inOutput('bundle'),
        token: '',
      }),
      if: expression("inputs.snapshot == ''"),
    },
    actionStep(verifyCommand, options, { bundle, digest, data: '', dataOnly: '', token: '' }),
    actionStep(gitopsPrCommand, options, { bundle, validation: firstOutput('ctrf', 'run') }),
  ],
};
