import { parseArgs } from 'node:util';
import type { Command } from '../commands/command.ts';
import type { Option, OptionTable, OptionValues } from '../commands/options.ts';
import { argumentName, isBlank, longName, parseOptions, type RawOption } from '../commands/parse-options.ts';
import { invalid, type AicrError } from '../core/errors.ts';
import { nearest, suggest } from '../core/nearest.ts';

const logOptions = {
  debug: { type: 'boolean', env: 'AICR_DEBUG', description: 'Log in detail, with times and stack traces' },
  logJson: { type: 'boolean', env: 'AICR_LOG_JSON', description: 'Log one JSON object on each line' },
} as const satisfies OptionTable;

export const globalOptions = {
  ...logOptions,
  help: { type: 'boolean', short: 'h', description: 'Show help' },
  version: { type: 'boolean', short: 'v', description: 'Show the version' },
} as const satisfies OptionTable;

export type Request =
  | { kind: 'help'; command?: Command }
  | { kind: 'version' }
  | { kind: 'run'; command: Command; values: OptionValues<OptionTable> };

type Flags = Map<string, string[]>;

/** Read apart from the rest, so that an error in the rest is logged in the mode that was asked for. */
export function readLogMode(
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): { debug: boolean; json: boolean } {
  const own = args.filter((arg) => /^--(debug|log-json)(=|$)/.test(arg));
  const flags = readFlags([...new Set(own)], logOptions, 'aicr');
  const { debug, logJson } = parseOptions(logOptions, (name, option) =>
    flagOrVariable(name, option, flags, env),
  );
  return { debug: debug === true, json: logJson === true };
}

export function readRequest(
  args: readonly string[],
  commands: readonly Command[],
  env: NodeJS.ProcessEnv,
): Request {
  const start = args.findIndex((arg) => !arg.startsWith('-'));
  const leading = readFlags(start < 0 ? args : args.slice(0, start), globalOptions, 'aicr');
  if (leading.has('version')) return { kind: 'version' };
  if (start < 0) {
    if (leading.has('help')) return { kind: 'help' };
    const names = commands.map(({ name }) => name).join(', ');
    throw invalid('no command is given', { remedy: `Use one of: ${names}. See "aicr --help".` });
  }

  const words = args.slice(start);
  if (words[0] === 'help')
    return { kind: 'help', command: words.length > 1 ? findCommand(words.slice(1), commands) : undefined };
  const command = findCommand(words, commands);
  const rest = words.slice(command.name.split(' ').length);
  if (leading.has('help') || rest.includes('--help') || rest.includes('-h')) return { kind: 'help', command };

  for (const [flag, remedy] of Object.entries(command.refusedFlags ?? {})) {
    if (rest.some((arg) => arg.split('=')[0] === flag)) throw invalid(`${flag} is not supported`, { remedy });
  }
  const flags = readFlags(rest, { ...logOptions, ...command.options }, `aicr ${command.name}`);
  const values = parseOptions(command.options, (name, option) => flagOrVariable(name, option, flags, env));
  return { kind: 'run', command, values };
}

/** The flags of a program that has no commands. */
export function readOptions<Table extends OptionTable>(
  args: readonly string[],
  table: Table,
  env: NodeJS.ProcessEnv,
  program: string,
): OptionValues<Table>;
export function readOptions(
  args: readonly string[],
  table: OptionTable,
  env: NodeJS.ProcessEnv,
  program: string,
): OptionValues<OptionTable> {
  const flags = readFlags(args, table, program);
  return parseOptions(table, (name, option) => flagOrVariable(name, option, flags, env));
}

/** The longest name wins: `recipe list` over `recipe`. */
function findCommand(words: readonly string[], commands: readonly Command[]): Command {
  const [first = '', second = ''] = words;
  const named = (name: string): Command | undefined => commands.find((command) => command.name === name);
  const command = named(`${first} ${second}`) ?? (first.includes(' ') ? undefined : named(first));
  if (command) return command;
  const names = commands.map(({ name }) => name);
  throw invalid(`unknown command "${first}"`, { remedy: suggest(first, names) });
}

/** The texts given for each flag, by its long name. */
function readFlags(args: readonly string[], table: OptionTable, usage: string): Flags {
  const spellings = new Map<string, { name: string; option: Option }>();
  const options: Record<string, { type: 'string' | 'boolean'; short?: string }> = {};
  for (const [key, option] of Object.entries(table)) {
    const name = longName(key);
    const type = option.type === 'boolean' ? 'boolean' : 'string';
    for (const spelling of [name, ...(option.aliases ?? [])]) {
      spellings.set(spelling, { name, option });
      options[spelling] = option.short && spelling === name ? { type, short: option.short } : { type };
    }
  }

  const flags: Flags = new Map();
  const loose: string[] = [];
  let lastSwitch: string | undefined;
  // Strict mode would refuse `--flag=false`, and its errors offer no mend.
  for (const token of parseArgs({ args: [...args], options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option-terminator') continue;
    if (token.kind === 'positional') {
      if (lastSwitch && /^(true|false)$/i.test(token.value))
        throw strayArgument(token.value, `Write --${lastSwitch}=${token.value}.`);
      loose.push(token.value);
      lastSwitch = undefined;
      continue;
    }
    const known = spellings.get(token.name);
    if (!known) throw unknownFlag(args[token.index] ?? token.rawName, [...spellings.keys()], usage);
    const isSwitch = known.option.type === 'boolean';
    const text = isSwitch ? (token.value ?? 'true') : valueOf(token);
    flags.set(known.name, [...(flags.get(known.name) ?? []), text]);
    lastSwitch = isSwitch ? known.name : undefined;
  }
  return new Map([...flags, ...placeArguments(loose, table, flags, usage)]);
}

/** Hands arguments to the positional options, passing over those that a flag has filled. */
function placeArguments(texts: readonly string[], table: OptionTable, flags: Flags, usage: string): Flags {
  const positionals = Object.entries(table).filter(([, { positional }]) => positional);
  const placed: Flags = new Map();
  const rest = [...texts];
  for (const [key, { type }] of positionals) {
    const name = longName(key);
    if (type === 'list') placed.set(name, [...(flags.get(name) ?? []), ...rest.splice(0)]);
    else if (!flags.has(name)) placed.set(name, rest.splice(0, 1));
  }
  if (rest[0] === undefined) return placed;
  const names = positionals.map(([key, option]) => argumentName(key, option)).join(' and ');
  const rule = names ? `Every value but ${names} follows a flag.` : 'Every value follows a flag.';
  throw strayArgument(rest[0], `${rule} See "${usage} --help".`);
}

function valueOf({
  rawName,
  value,
  inlineValue,
}: {
  rawName: string;
  value?: string;
  inlineValue?: boolean;
}): string {
  // A lone dash is standard input, and a negative number is better refused by the option's type.
  if (value === undefined || (!inlineValue && /^-\D/.test(value)))
    throw invalid(`${rawName} needs a value`, {
      remedy: `Write ${rawName}=VALUE if the value starts with a dash.`,
    });
  const isShort = !rawName.startsWith('--');
  return isShort && inlineValue ? value.replace(/^=/, '') : value;
}

function flagOrVariable(name: string, option: Option, flags: Flags, env: NodeJS.ProcessEnv): RawOption {
  const texts = flags.get(name) ?? [];
  const variable = option.env && env[option.env];
  if (option.env && variable && texts.every(isBlank)) return { label: option.env, texts: [variable] };
  return { label: option.positional ? `${argumentName(name, option)} (--${name})` : `--${name}`, texts };
}

function unknownFlag(arg: string, names: string[], usage: string): AicrError {
  // What follows the sign may be a secret.
  const flag = arg.replace(/=.*/s, '');
  const near = nearest(flag, names);
  return invalid(`unknown flag ${flag}`, {
    remedy: near ? `Did you mean --${near}?` : `See "${usage} --help".`,
  });
}

function strayArgument(text: string, remedy: string): AicrError {
  // A URL may hold credentials or a signed query.
  const shown = text.replace(/:\/\/.*/s, '://...');
  return invalid(`unexpected argument "${shown}"`, { remedy });
}
