import type { Command } from '../commands/command.ts';
import { githubOptions } from '../commands/github-options.ts';
import type { OptionTable } from '../commands/options.ts';

const commentInputs = {
  comment: {
    type: 'boolean',
    description: 'Keep the report as one comment on the pull request. It needs `pull-requests: write`',
  },
  token: { ...githubOptions.token, description: 'The GitHub token for the comment' },
  clusterName: {
    type: 'string',
    placeholder: 'NAME',
    description: "Names the cluster in the comment, and keeps it apart from other clusters' comments",
  },
  matrix: {
    type: 'string',
    actionDefault: '${{ toJson(matrix) }}',
    description: 'Leave it as it is. With no `cluster-name`, it gives each job of a matrix its own comment',
  },
} as const satisfies OptionTable;

/** The inputs that the action of a judging command has beside the command's own. */
export function commentInputsOf({ options }: Command): OptionTable {
  if (!('ctrf' in options || 'failOnError' in options)) return {};
  return Object.fromEntries(Object.entries(commentInputs).filter(([key]) => !(key in options)));
}
