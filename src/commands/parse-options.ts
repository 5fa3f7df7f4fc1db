import { parseDuration } from '../core/duration.ts';
import { invalid } from '../core/errors.ts';
import { nearest } from '../core/nearest.ts';
import type { Option, OptionTable, OptionValues } from './options.ts';

/** What a user wrote for one option. */
export interface RawOption {
  /** Names it in an error: `--output`, `input "output"` or `AICR_DEBUG`. */
  label: string;
  /** One for each use of a flag, or each line of a list input. */
  texts: readonly string[];
}

type Values = OptionValues<OptionTable>;

/** A timer overflows past 2^31 ms, about 596 hours, and then fires at once. */
const maxHours = 596;

/** The name of an option's flag and input: `hostRoot` is `host-root`. */
export function longName(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** How usage and errors name a positional option: `DIR`. */
export function argumentName(key: string, { placeholder }: Option): string {
  return placeholder ?? longName(key).toUpperCase();
}

/** The flags of `table`, which has no defaults, that were given a value. */
export function givenFlags(table: OptionTable, values: Readonly<Record<string, unknown>>): string[] {
  const isGiven = (value: unknown): boolean =>
    Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  return Object.keys(table)
    .filter((key) => isGiven(values[key]))
    .map((key) => `--${longName(key)}`);
}

export function isBlank(text: string): boolean {
  return text.trim() === '';
}

/** Checks and converts flags and action inputs alike. Empty text counts as not given. */
export function parseOptions(table: OptionTable, read: (name: string, option: Option) => RawOption): Values {
  const values: Record<string, Values[string]> = {};
  for (const [key, option] of Object.entries(table))
    values[key] = parseOption(option, read(longName(key), option));
  return values;
}

function parseOption(option: Option, { label, texts }: RawOption): Values[string] {
  const given = itemsOf(option, texts);
  if (option.required && given.length === 0)
    throw invalid(`${label} is required`, { remedy: `${option.description}.` });
  const items =
    given.length === 0 && option.default !== undefined ? itemsOf(option, [option.default]) : given;
  if (option.type === 'list') return items.map((item) => choose(option, label, item));
  if (items.length > 1) throw invalid(`${label} is given ${items.length} times`, { remedy: 'Give it once.' });

  const [text] = items;
  if (text === undefined) return option.type === 'boolean' && !option.staysUnset ? false : undefined;
  switch (option.type) {
    case 'string':
      return choose(option, label, text);
    case 'boolean':
      return toBoolean(label, text.trim());
    case 'integer':
      return toInteger(label, text.trim());
    case 'duration':
      return toDuration(label, text.trim());
  }
}

function itemsOf({ commaSeparated, allowsEmpty }: Option, texts: readonly string[]): string[] {
  const items = commaSeparated ? texts.flatMap((text) => text.split(',').map((item) => item.trim())) : texts;
  return items.filter((item) => allowsEmpty ?? !isBlank(item));
}

function choose({ choices }: Option, label: string, text: string): string {
  if (!choices) return text;
  const choice = choices.find((candidate) => candidate.toLowerCase() === text.trim().toLowerCase());
  if (choice !== undefined) return choice;
  const near = nearest(text, choices);
  return refuse(label, text, `${near ? `Did you mean "${near}"? ` : ''}Use one of: ${choices.join(', ')}.`);
}

/** Go's spellings, which scripts written for AICR use. */
function toBoolean(label: string, text: string): boolean {
  if (/^(true|t|1)$/i.test(text)) return true;
  if (/^(false|f|0)$/i.test(text)) return false;
  return refuse(label, text, 'Use true or false.');
}

function toInteger(label: string, text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  return refuse(label, text, 'Use a whole number, 0 or more.');
}

function toDuration(label: string, text: string): number {
  const milliseconds = parseDuration(text);
  if (milliseconds === undefined)
    return refuse(label, text, 'Use a duration with units, such as 90s, 5m or 1h30m.');
  if (milliseconds > maxHours * 3_600_000) return refuse(label, text, `Use ${maxHours}h or less.`);
  return milliseconds;
}

function refuse(label: string, text: string, remedy: string): never {
  throw invalid(`${label} cannot be "${text}"`, { remedy });
}
