import { getInput, getMultilineInput } from '@actions/core';
import type { OptionTable, OptionValues } from '../commands/options.ts';
import { isBlank, parseOptions } from '../commands/parse-options.ts';
import { invalid } from '../core/errors.ts';

/** The runner enforces neither `required` nor, for an empty input, the default. */
export function readInputs(table: OptionTable): OptionValues<OptionTable> {
  return parseOptions(table, (name, { type, actionDefault, allowsEmpty }) => {
    const texts = type === 'list' ? getMultilineInput(name) : [getInput(name)];
    // Only the runner can evaluate an expression.
    const fallback = actionDefault === undefined || actionDefault.startsWith('${{') ? [] : [actionDefault];
    const isAbsent =
      allowsEmpty && actionDefault ? !(`INPUT_${name.toUpperCase()}` in process.env) : texts.every(isBlank);
    return { label: `input "${name}"`, texts: isAbsent ? fallback : texts };
  });
}

/** The runner only warns of an input that is not declared, so a demand for a signature would go unmet. */
export function refuseInputs(refusedFlags: Record<string, string> = {}): void {
  for (const [flag, remedy] of Object.entries(refusedFlags)) {
    const name = flag.slice(2);
    if (getInput(name)) throw invalid(`input "${name}" is not supported`, { remedy });
  }
}
