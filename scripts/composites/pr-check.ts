import type { OptionTable } from '../../src/commands/options.ts';
import { runCommand } from '../../src/commands/run.ts';
import { optionsOf } from '../actions.ts';
import { actionStep, expression, outputsFrom, scriptStep, type Composite } from './composite.ts';

/** By commit: a tag can be moved, which would undo the pin of whoever uses this action. */
export const uploads = {
  artifact: 'actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f', // v7.0.0
  sarif: 'github/codeql-action/upload-sarif@8aad20d150bbac5944a9f9d289da16a4b0d87c1e', // v4.36.2
};

const runOptions = optionsOf(runCommand);

const options: OptionTable = {
  ...runOptions,
  comment: { type: 'boolean', description: runOptions.comment?.description ?? '', default: 'true' },
  uploadSarif: {
    type: 'boolean',
    default: 'true',
    description: 'Send the findings to code scanning. It needs `security-events: write`',
  },
  uploadArtifact: {
    type: 'boolean',
    default: 'true',
    description: 'Keep the reports, the recipe and any bundle as an artifact of the run',
  },
  artifactName: {
    type: 'string',
    description: "The artifact's name. Default: aicr, or aicr-NAME with `cluster-name`",
  },
};

/** After a failed validation too. A run that could not finish has no outputs, and so uploads no old file. */
const upload = (input: string) => ({
  if: expression(`!cancelled() && inputs.${input} != 'false' && steps.run.outputs.sarif != ''`),
  'continue-on-error': true,
});

const warnIfFailed = (id: string, message: string) => ({
  name: `Explain a failed ${id} upload`,
  if: expression(`!cancelled() && steps.${id}.outcome == 'failure'`),
  shell: 'bash',
  run: `echo '::warning title=aicr-actions pr-check::${message} The verdict stands.'`,
});

export const prCheck: Composite = {
  folder: 'actions/pr-check',
  description: 'Validate a cluster, and report in a pull request comment, code scanning and an artifact',
  options,
  outputs: outputsFrom(runCommand),
  steps: [
    actionStep(runCommand, options),
    {
      name: 'Remove what a killed run left in the cluster',
      if: expression("always() && steps.run.outputs.saved-runs != ''"),
      ...scriptStep('post'),
      env: { SAVED_RUNS: expression('steps.run.outputs.saved-runs') },
    },
    {
      id: 'artifact',
      ...upload('upload-artifact'),
      uses: uploads.artifact,
      with: {
        name: expression(
          "inputs.artifact-name || (inputs.cluster-name && format('aicr-{0}', inputs.cluster-name)) || 'aicr'",
        ),
        // Not the snapshot: whoever can read the repository can download an artifact.
        path: ['ctrf', 'sarif', 'junit', 'summary', 'recipe', 'bundle']
          .map((name) => `${expression(`steps.run.outputs.${name}`)}\n`)
          .join(''),
        'include-hidden-files': true,
      },
    },
    warnIfFailed(
      'artifact',
      'The artifact was not uploaded. Each use in a run needs its own cluster-name or artifact-name. On GitHub Enterprise Server, set upload-artifact: false.',
    ),
    {
      id: 'sarif',
      ...upload('upload-sarif'),
      uses: uploads.sarif,
      with: { sarif_file: expression('steps.run.outputs.sarif') },
    },
    warnIfFailed(
      'sarif',
      'The findings did not reach code scanning. It needs "security-events: write", and in a private repository "actions: read" and GitHub Code Security. Without those, set upload-sarif: false.',
    ),
  ],
};
