import type { Command } from '../commands/command.ts';
import type { Option, OptionTable } from '../commands/options.ts';
import { longName } from '../commands/parse-options.ts';
import { globalOptions } from './arguments.ts';

interface Completion {
  /** Paths are left to the shell, which knows its own quoting. */
  paths?: 'files' | 'folders';
  words: { word: string; description?: string }[];
}

/**
 * What may stand in place of the last of `args`. The first line is `files`, `folders` or `words`; each
 * other is a word, with any description after a tab. People save the scripts that read this, so it stays.
 */
export function complete(args: readonly string[], commands: readonly Command[]): string {
  const current = args.at(-1) ?? '';
  const { paths = 'words', words } = completionOf(args.slice(0, -1), current, commands);
  const lines = words
    .filter(({ word }) => word.startsWith(current))
    .map(({ word, description }) => (description ? `${word}\t${description}` : word));
  return `${[paths, ...lines].join('\n')}\n`;
}

function completionOf(before: readonly string[], current: string, commands: readonly Command[]): Completion {
  const start = before.findIndex((arg) => !arg.startsWith('-'));
  const typed = start < 0 ? [] : before.slice(start);
  if (typed[0] === 'help') return { words: commandWords(typed.slice(1), commands) };
  const names = commandWords(typed, commands);
  const named = (count: number): Command | undefined =>
    commands.find(({ name }) => name === typed.slice(0, count).join(' '));
  const command = named(2) ?? named(1);
  if (!command) return { words: current.startsWith('-') ? flagWords(globalOptions) : names };

  const { debug, logJson, help } = globalOptions;
  const table = { ...command.options, debug, logJson, help };
  const [, flag, value = ''] = /^(--[^=]+)=(.*)/s.exec(current) ?? [];
  if (flag) return valuesOf(optionNamed(flag, table), value, `${flag}=`);
  const { pending, positional } = nextOptions(typed.slice(command.name.split(' ').length), table);
  if (pending) return valuesOf(pending, current);
  if (current.startsWith('-')) return { words: flagWords(table) };
  if (positional) return valuesOf(positional, current);
  return { words: [...names, ...flagWords(table)] };
}

/** The next word of each command whose name starts with `typed`. */
function commandWords(typed: readonly string[], commands: readonly Command[]): Completion['words'] {
  return commands.flatMap(({ name, summary }) => {
    const word = name.split(' ').at(-1) ?? name;
    return [...typed, word].join(' ') === name ? [{ word, description: summary }] : [];
  });
}

function flagWords(table: OptionTable): Completion['words'] {
  return Object.entries(table).map(([key, { description }]) => ({ word: `--${longName(key)}`, description }));
}

function optionNamed(flag: string, table: OptionTable): Option | undefined {
  return Object.entries(table).find(
    ([key, { short, aliases = [] }]) =>
      (short !== undefined && flag === `-${short}`) ||
      [longName(key), ...aliases].some((name) => flag === `--${name}`),
  )?.[1];
}

/** The flag that still waits for its value, and the option that the next bare argument would fill. */
function nextOptions(args: readonly string[], table: OptionTable): { pending?: Option; positional?: Option } {
  const given = new Set<Option | undefined>();
  let pending: Option | undefined;
  let bare = 0;
  for (const arg of args) {
    if (pending) pending = undefined;
    else if (!/^-./.test(arg)) bare++;
    else {
      const option = optionNamed(arg.replace(/=.*/s, ''), table);
      given.add(option);
      if (option?.type !== 'boolean' && !arg.includes('=')) pending = option;
    }
  }
  const open = Object.values(table).filter((option) => option.positional && !given.has(option));
  return { pending, positional: open[bare] ?? open.find(({ type }) => type === 'list') };
}

function valuesOf(option: Option | undefined, value: string, prefix = ''): Completion {
  const choices = option?.type === 'boolean' ? ['true', 'false'] : (option?.choices ?? []);
  const earlier = option?.commaSeparated ? value.slice(0, value.lastIndexOf(',') + 1) : '';
  return { paths: pathsOf(option), words: choices.map((choice) => ({ word: prefix + earlier + choice })) };
}

function pathsOf(option: Option | undefined): Completion['paths'] {
  if (option?.placeholder === 'DIR') return 'folders';
  return /^(FILE|PATH|PROGRAM|BASELINE|TARGET)$/.test(option?.placeholder ?? '') ? 'files' : undefined;
}
