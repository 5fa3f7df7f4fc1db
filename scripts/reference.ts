import { commentInputsOf } from '../src/actions/comment-inputs.ts';
import { globalOptions } from '../src/cli/arguments.ts';
import { describeOption, flagSyntax } from '../src/cli/help.ts';
import type { Command } from '../src/commands/command.ts';
import { commands } from '../src/commands/index.ts';
import type { Option, OptionTable } from '../src/commands/options.ts';
import { serverProgram } from '../src/server/options.ts';
import { actions, inputsOf, outputsOf } from './actions.ts';
import type { Composite } from './composites/composite.ts';
import { composites } from './composites/index.ts';

const conventions = `An action's inputs are its command's long flags: \`--no-cluster\` is \`no-cluster: true\`.

| Kind of value | As a flag | As an input |
| --- | --- | --- |
| Switch | \`--strict\`, \`--fail-on-error=false\` | \`true\` or \`false\` |
| List | Repeat the flag | One item on each line |
| Empty | As if not given | As if not given, so the default applies |
| Relative path | From the working directory | From the workspace, whatever \`working-directory\` is |

Any other flag that is given twice is an error. Environment variables stand in for flags, not for inputs.
The actions need runner 2.327.1 or later, for Node 24.`;

const logs = `Data goes to standard output and logs to standard error. A command that judges also shows a table: on standard
error if its data is piped, else on standard output. \`NO_COLOR\` turns colour off. A JSON log line has \`time\`, \`level\`,
\`msg\`, \`module\` and \`version\`; there is one for each failure and warning, and one for the verdict.
An action logs in detail when the workflow is run with debug logging.`;

const setup = `## actions/setup

Puts \`aicr\` and \`aicrd\` on \`PATH\` for the later steps of the job, and downloads nothing. It needs bash, and Node 20.19 or later on
\`PATH\`; \`aicr\` keeps using that Node if a later step selects another. It has no inputs.

| Output | Description |
| --- | --- |
| \`path\` | Path of the \`aicr\` executable |
| \`version\` | Its version |`;

const exitCodes = [
  ['0', 'Success'],
  ['1', 'A bug in aicr-actions'],
  ['2', 'Bad input or flags'],
  ['3', 'Not found'],
  ['4', 'Not authorised'],
  ['5', 'Timed out'],
  ['6', 'A service is unavailable'],
  ['8', 'The run worked and found failures'],
  ['130, 143', 'Cancelled by SIGINT or SIGTERM, after at most 7 seconds of cleaning up'],
];

export function referencePage(): string {
  const blocks = [
    '<!-- Generated from src/commands by `npm run build`. Do not edit. -->',
    '# Commands and actions',
    table(['Command', 'Action', 'Does'], commands.map(overviewRow)),
    conventions,
    ...commands.flatMap(commandSection),
    '## aicrd',
    `${serverProgram.summary}. It logs JSON to standard error. See [the API](api.md).`,
    ['```sh', ...serverProgram.examples, '```'].join('\n'),
    flagTable(serverProgram.options),
    ...composites.flatMap(compositeSection),
    setup,
    '## Global flags and logs',
    flagTable(globalOptions),
    logs,
    '## Exit codes',
    'An action exits with the same codes, after it has written its outputs, summary and annotations.',
    table(['Code', 'Meaning'], exitCodes),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function overviewRow(command: Command): string[] {
  const folder = actions.find((action) => action.command === command)?.folder;
  const link = `[${code(command.name)}](#aicr-${command.name.replace(' ', '-')})`;
  return [link, folder === '.' ? 'The repository root' : code(folder), command.summary];
}

function commandSection(command: Command): string[] {
  const outputs = Object.entries(outputsOf(command)).map(([name, description]) => [code(name), description]);
  const isAction = actions.some((action) => action.command === command);
  return [
    `## aicr ${command.name}`,
    `${command.summary}.`,
    ['```sh', ...command.examples, '```'].join('\n'),
    flagTable(command.options),
    ...(isAction ? inputTable('Input of the action alone', commentInputsOf(command)) : []),
    ...(isAction ? [table(['Action output', 'Description'], outputs)] : []),
  ];
}

function compositeSection({ folder, description, options, outputs }: Composite): string[] {
  const rows = Object.entries(outputs).map(([name, output]) => [code(name), output.description]);
  return [
    `## ${folder}`,
    `${description}.`,
    ...inputTable('Input', options),
    table(['Output', 'Description'], rows),
  ];
}

function inputTable(title: string, options: OptionTable): string[] {
  const rows = Object.entries(inputsOf(options)).map(([name, input]) => [
    code(name),
    input.description,
    code(input.default),
  ]);
  return rows.length > 0 ? [table([title, 'Description', 'Default'], rows)] : [];
}

function flagTable(options: OptionTable): string {
  const rows = Object.entries(options).map(([key, option]) => {
    const list = option.commaSeparated ? ' A list; commas also separate items.' : ' A list.';
    return [
      code(flagSyntax(key, option)),
      describeOption(option) + (option.type === 'list' ? list : ''),
      defaultOf(option),
    ];
  });
  return table(['Flag', 'Description', 'Default'], rows);
}

function defaultOf({ env, default: value, actionDefault }: Option): string {
  const parts = [
    env && code(`$${env}`),
    code(value),
    actionDefault && `${code(actionDefault)} in the action`,
  ];
  return parts.filter(Boolean).join('; ');
}

function code(text: string | undefined): string {
  return text ? `\`${text}\`` : '';
}

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}
