import { realpathSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { invalid } from '../core/errors.ts';
import type { OptionTable } from './options.ts';
import { longName } from './parse-options.ts';

const inputs = [
  'policy',
  'state',
  'filename',
  'rules',
  'snapshot',
  'recipe',
  'criteria',
  'path',
  'baseline',
  'target',
  'from',
];
const reports = ['ctrf', 'sarif', 'junit', 'summary'];

/** Refuses, before any work, an output that would replace an input or that has nowhere to go. */
export function checkOutputPaths(table: OptionTable, values: Readonly<Record<string, unknown>>): void {
  for (const name of ['output', 'imageRefs', ...reports]) {
    const path = values[name];
    if (typeof path !== 'string') continue;
    const flag = `--${longName(name)}`;
    if (/^oci:\/\//i.test(path) && !(name === 'output' && 'plainHttp' in table)) {
      throw invalid(`${flag} cannot be a registry here`, { remedy: 'Push with "aicr bundle --output".' });
    }
    if (path === '-') {
      if (name === 'output' && table[name]?.placeholder !== 'DIR') continue;
      throw invalid(`${flag} cannot be standard output`, { remedy: 'Give a path.' });
    }
    if (name !== 'output' && isInBundle(path, values)) {
      throw invalid(`${flag} is inside the bundle, whose checksums cover every file`, {
        remedy: 'Give a path outside it.',
      });
    }
    const replaced = inputs.find((input) => isSameFile(values[input], path));
    if (replaced) {
      throw invalid(`${flag} would replace ${path}, which --${replaced} reads`, {
        remedy: 'Give the output another path.',
      });
    }
  }
}

function isSameFile(input: unknown, output: string): boolean {
  if (Array.isArray(input)) return input.some((item) => isSameFile(item, output));
  if (typeof input !== 'string') return false;
  try {
    return statSync(input).isFile() && realpathSync(input) === realpathSync(output);
  } catch {
    // A new file replaces nothing, and reading or writing reports any other fault.
    return false;
  }
}

function isInBundle(path: string, { output, deployer }: Readonly<Record<string, unknown>>): boolean {
  if (deployer === undefined || typeof output !== 'string') return false;
  return (resolve(path) + sep).startsWith(resolve(output, 'bundle') + sep);
}
