import { invalid } from '../core/errors.ts';
import { typeScalar } from '../documents/scalars.ts';
import { isMap, valueAt, type Value, type ValueMap } from '../documents/value.ts';
import { mergeValues } from '../recipe/values.ts';
import type { Warn } from './options.ts';
import type { Setting } from './settings.ts';
import { joinPath, nearestPath, withValueAt } from './value-paths.ts';

/** `known` are paths that the chart reads, even where the values have none. */
export function applySettings(given: ValueMap, settings: Setting[], known: string[], warn: Warn): ValueMap {
  let values = given;
  const applied = new Map<Setting, Value>();
  for (const setting of settings) {
    const { path, label } = setting;
    const current = valueAt(values, path);
    const value = newValue(setting, current);
    if (current === undefined && !known.some((prefix) => `${joinPath(path)}.`.startsWith(`${prefix}.`))) {
      const meant = nearestPath(values, path);
      const advice = meant ? `Did you mean "${meant}"?` : 'That is fine if the chart reads it.';
      warn(`${label} adds a path that the recipe's values do not have. ${advice}`);
    }
    values = withValueAt(values, path, value, label);

    // Precedence is not the order on the command line, so a setting that lost should not go unnoticed.
    for (const [earlier, was] of applied) {
      if (isMap(was) ? isMap(valueAt(values, earlier.path)) : valueAt(values, earlier.path) === was) continue;
      if (earlier.label !== label) warn(`${label} replaces ${earlier.label}.`);
      applied.delete(earlier);
    }
    applied.set(setting, value);
  }
  return values;
}

function newValue(setting: Setting, current: Value | undefined): Value {
  const { flag, label } = setting;
  const value = setting.value === undefined ? typedValue(setting, current) : setting.value;
  if (isMap(current) && isMap(value)) return mergeValues(current, value);
  // JSON states its type, so it may change that of a value.
  if (flag === '--set-json' || value === null || current === undefined || current === null) return value;
  if (typeof current === 'object' && kindOf(value) !== kindOf(current)) {
    throw invalid(`${label} would replace ${kindOf(current)} with ${kindOf(value)}`, {
      remedy: isMap(current) ? 'Set one of its keys.' : 'Give the whole list with --set-json.',
    });
  }
  // To a chart, the text "no" or "false" is true.
  if (typeof current === 'boolean' && typeof value !== 'boolean') {
    throw invalid(
      `${label} is a switch, and the value is ${flag === '--set-string' ? 'text' : 'neither true nor false'}`,
      {
        remedy: 'Give true or false with --set.',
      },
    );
  }
  return value;
}

function typedValue({ text, label }: Setting, current: Value | undefined): Value {
  if (text === 'null') return null;
  // Text stays text, such as a tag or a variable's value. Kubernetes wants a number in place of "25%".
  if (typeof current === 'string' && !current.endsWith('%')) return text;
  if (/^\{[^{}":]*\}$/.test(text)) {
    throw invalid(`${label} is a list in Helm's notation, which would be stored as text`, {
      remedy: 'Give the list with --set-json, or the text with --set-string.',
    });
  }
  return typeScalar(text, 'plain') ?? text;
}

function kindOf(value: Value): string {
  if (Array.isArray(value)) return 'a list';
  return isMap(value) ? 'a map' : 'a single value';
}
