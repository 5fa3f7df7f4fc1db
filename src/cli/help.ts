import type { Command } from '../commands/command.ts';
import type { Option, OptionTable } from '../commands/options.ts';
import { argumentName, longName } from '../commands/parse-options.ts';
import { globalOptions } from './arguments.ts';

const width = 100;
const termWidth = 32;

export function generalHelp(commands: readonly Command[]): string {
  return page([
    'Snapshot, validate and bundle GPU Kubernetes clusters.',
    'Usage: aicr COMMAND [FLAGS]',
    section(
      'Commands',
      commands.map(({ name, summary }) => row(name, summary)),
    ),
    section('Flags', flagRows(globalOptions)),
    'Run "aicr COMMAND --help" for the flags of a command.',
  ]);
}

type Described = Pick<Command, 'name' | 'summary' | 'options' | 'examples'>;

export function commandHelp(command: Command): string {
  const { debug, logJson, help } = globalOptions;
  return helpPage({ ...command, name: `aicr ${command.name}` }, { debug, logJson, help });
}

/** For a program that has no commands. */
export function programHelp(program: Described): string {
  const { help, version } = globalOptions;
  return helpPage(program, { help, version });
}

function helpPage({ name, summary, options, examples }: Described, common: OptionTable): string {
  return page([
    `${summary}.`,
    ['Usage:', name, ...argumentSyntax(options), '[FLAGS]'].join(' '),
    section('Flags', flagRows({ ...options, ...common })),
    section(
      'Examples',
      examples.map((example) => `  ${example}`),
    ),
  ]);
}

/** `BASELINE [TARGET]`, `[KIND/NAME...]` */
function argumentSyntax(table: OptionTable): string[] {
  return Object.entries(table).flatMap(([key, option]) => {
    if (!option.positional) return [];
    const name = argumentName(key, option) + (option.type === 'list' ? '...' : '');
    return option.required ? name : `[${name}]`;
  });
}

/** `-o, --output FILE` */
export function flagSyntax(key: string, option: Option): string {
  const longs = [longName(key), ...(option.aliases ?? [])].map((name) => `--${name}`);
  const names = [...(option.short ? [`-${option.short}`] : []), ...longs].join(', ');
  if (option.type === 'boolean') return option.default === 'true' ? `${names}[=false]` : names;
  const fallback = { string: 'VALUE', list: 'VALUE', integer: 'N', duration: 'DURATION' }[option.type];
  if (option.positional) return `[${names}] ${argumentName(key, option)}`;
  return `${names} ${option.placeholder ?? fallback}`;
}

/** The description, with what an option accepts as a flag and as an input alike. */
export function describeOption({ description, choices, required }: Option): string {
  const values = choices ? ` Values: ${choices.join(', ')}.` : '';
  return `${description}.${values}${required ? ' Required.' : ''}`;
}

function flagRows(table: OptionTable): string[] {
  return Object.entries(table).map(([key, option]) => {
    const notes = [
      describeOption(option),
      option.type === 'list' && (option.commaSeparated ? 'Repeat it, or use commas.' : 'Repeatable.'),
      option.default !== undefined && `[default: ${option.default}]`,
      option.env && `[env: ${option.env}]`,
    ];
    return row(flagSyntax(key, option), notes.filter(Boolean).join(' '));
  });
}

function row(term: string, text: string): string {
  const margin = `\n${' '.repeat(termWidth)}`;
  const lines = text.match(new RegExp(`\\S.{0,${width - termWidth - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  const head = `  ${term}`;
  return (head.length + 2 > termWidth ? head + margin : head.padEnd(termWidth)) + lines.join(margin);
}

function section(title: string, rows: string[]): string {
  return [`${title}:`, ...rows].join('\n');
}

function page(paragraphs: string[]): string {
  return `${paragraphs.join('\n\n')}\n`;
}
