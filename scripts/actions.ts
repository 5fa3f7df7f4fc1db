import { posix } from 'node:path';
import { stringify } from 'yaml';
import { commentInputsOf } from '../src/actions/comment-inputs.ts';
import { statusOutput } from '../src/actions/outputs.ts';
import { statePrefix } from '../src/actions/saved-runs.ts';
import { describeOption } from '../src/cli/help.ts';
import type { Command } from '../src/commands/command.ts';
import { commands } from '../src/commands/index.ts';
import type { Option, OptionTable } from '../src/commands/options.ts';
import { longName } from '../src/commands/parse-options.ts';

export interface Action {
  command: Command;
  /** Holds action.yml. Relative to the repository, as `entry` is. */
  folder: string;
  entry: string;
}

/** The commands that are also actions, and where each action lives. */
const folders: Record<string, string> = {
  run: '.',
  snapshot: 'actions/snapshot',
  recipe: 'actions/recipe',
  lint: 'actions/lint',
  validate: 'actions/validate',
  bundle: 'actions/bundle',
  verify: 'actions/verify',
  'gitops-pr': 'actions/gitops-pr',
  drift: 'actions/drift',
  export: 'actions/export',
  health: 'actions/health',
  preflight: 'actions/preflight',
};

export const actions: Action[] = commands.flatMap((command) => {
  const folder = folders[command.name];
  return folder ? [{ command, folder, entry: `dist/actions/${command.name.replace(' ', '-')}.cjs` }] : [];
});

/** The post step of every action that can create objects. With no run saved, it loads nothing. */
export const postStep = {
  entry: 'dist/actions/post.cjs',
  source: `if (Object.entries(process.env).some(([name, file]) => name.startsWith('STATE_${statePrefix}') && file))
  require('../chunks/index.js').post();
`,
};

export function actionYaml({ command, folder, entry }: Action): string {
  const outputs = Object.entries(outputsOf(command)).map(([name, description]) => [name, { description }]);
  return metadataYaml(folder, {
    description: folder === '.' ? `GPU Kubernetes clusters: ${command.summary}` : command.summary,
    inputs: inputsOf(optionsOf(command)),
    outputs: Object.fromEntries(outputs),
    runs: {
      using: 'node24',
      main: posix.relative(folder, entry),
      post: 'noCleanup' in command.options ? posix.relative(folder, postStep.entry) : undefined,
    },
  });
}

export function metadataYaml(folder: string, { description, ...rest }: Record<string, unknown>): string {
  const name = folder === '.' ? 'aicr-actions' : `aicr-actions ${posix.basename(folder)}`;
  const metadata = { name, description, branding: { icon: 'cpu', color: 'green' }, ...rest };
  const style = { lineWidth: 0, singleQuote: true, version: '1.1', aliasDuplicateObjects: false } as const;
  const yaml = stringify(metadata, style);
  return `# Generated from src/commands by \`npm run build\`. Do not edit.\n${yaml}`;
}

export function outputsOf(command: Command): Record<string, string> {
  return { ...statusOutput, ...command.outputs };
}

export function optionsOf(command: Command): OptionTable {
  return { ...command.options, ...commentInputsOf(command) };
}

export function inputsOf(options: OptionTable) {
  return Object.fromEntries(Object.entries(options).map(([key, option]) => [longName(key), inputOf(option)]));
}

function inputOf(option: Option) {
  const list = option.commaSeparated ? ' One on each line, or separated by commas.' : ' One on each line.';
  return {
    description: describeOption(option) + (option.type === 'list' ? list : ''),
    required: option.required ?? false,
    default:
      option.actionDefault ??
      option.default ??
      (option.type === 'boolean' && !option.staysUnset ? 'false' : undefined),
  };
}
