import { invalid } from '../core/errors.ts';
import { getEntry, type Value } from '../documents/value.ts';
import type { BundleOptions } from './options.ts';
import { isSwitch, parseReference, type FindComponent, type Reference } from './references.ts';
import { fileValue, jsonValue } from './structured.ts';

/** One `--set`, or one of its kin. */
export interface Setting extends Reference {
  flag: (typeof kinds)[number]['flag'];
  /** What follows the `=`. */
  text: string;
  /** Present if the flag gives the type. That of `--set` depends on what it replaces. */
  value?: Value;
}

/** A later kind beats an earlier one. */
const kinds = [
  { flag: '--set', option: 'set', example: 'driver.version=580.105.08' },
  { flag: '--set-string', option: 'setString', example: 'driver.version=580' },
  { flag: '--set-file', option: 'setFile', example: 'driver.env=env.yaml' },
  { flag: '--set-json', option: 'setJson', example: 'driver.env=[]' },
] as const;

// A comma belongs to the value unless a whole `component:path=` follows it.
const nextSetting = /(?<!\\),(?=[\w-]+:[A-Za-z_][\w.\\/[\]-]*=)/;
const grammar = /^\s*([^\s:=][^:=]*):([^=]+)=(.*)$/s;

/** In the order to apply them: by kind, then shallow before deep, then aliases before names, then as given. */
export function parseSettings(options: BundleOptions, find: FindComponent): Setting[] {
  return kinds.flatMap(({ flag, option, example }) => {
    const isScalar = flag === '--set' || flag === '--set-string';
    const parsed = (options[option] ?? [])
      .flatMap((item) => (isScalar ? item.split(nextSetting) : item))
      .map((item) => {
        const [, prefix, path, given] = grammar.exec(item) ?? [];
        if (!prefix || !path || given === undefined) {
          throw invalid(`${flag} "${item.replace(/=.*/s, '=…')}" is not component:path=value`, {
            remedy: `Write it like gpuoperator:${example}.`,
          });
        }
        const text = isScalar ? given.replaceAll('\\,', ',') : given;
        const setting = { ...parseReference(flag, prefix, path, find), flag, text };
        const rank = setting.path.length * 2 + Number(prefix === setting.component);
        return { rank, setting: { ...setting, value: statedValue(setting, options) } };
      });
    return parsed.sort((a, b) => a.rank - b.rank).map(({ setting }) => setting);
  });
}

/** The files whose text `buildBundle` needs in `fileTexts`. */
export function filesToRead({ setFile = [] }: BundleOptions): string[] {
  return setFile.flatMap((item) => grammar.exec(item)?.[3] || []);
}

function statedValue(setting: Setting, { fileTexts = {} }: BundleOptions): Value | undefined {
  const { flag, text, label, component } = setting;
  if (flag === '--set') return undefined;
  if (isSwitch(setting)) {
    throw invalid(`${label} cannot include or drop a component`, {
      remedy: `Use --set ${component}:enabled=true or false.`,
    });
  }
  if (flag === '--set-string') return text;
  if (flag === '--set-json') return jsonValue(text, label);
  const content = getEntry(fileTexts, text);
  if (content !== undefined) return fileValue(content, text);
  throw invalid(`${label} names no file that was read`, {
    remedy: 'Give a path after the "=", or the value itself with --set-json.',
  });
}
