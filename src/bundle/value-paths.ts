import { invalid } from '../core/errors.ts';
import { nearest } from '../core/nearest.ts';
import { getEntry, isMap, setEntry, valueAt, type Value, type ValueMap } from '../documents/value.ts';

/** Splits at dots. `\.` is a dot inside a key, as in Helm. */
export function splitPath(text: string): string[] {
  return text.split(/(?<!\\)\./).map((key) => key.replaceAll('\\.', '.'));
}

export function joinPath(path: readonly string[]): string {
  return path.map((key) => key.replaceAll('.', '\\.')).join('.');
}

/** A copy with `value` at `path`, since values share parts with the catalog. `subject` starts the error. */
export function withValueAt(
  values: ValueMap,
  path: readonly string[],
  value: Value,
  subject: string,
): ValueMap {
  const copy = { ...values };
  let map = copy;
  for (const [depth, key] of path.entries()) {
    if (depth === path.length - 1) {
      setEntry(map, key, value);
      break;
    }
    const inner = getEntry(map, key) ?? {};
    if (!isMap(inner)) {
      const kind = Array.isArray(inner) ? 'a list' : 'a single value';
      throw invalid(`${subject}: ${joinPath(path.slice(0, depth + 1))} is ${kind}, so it has no keys`, {
        remedy: 'Check the path, or replace the whole value with --set-json.',
      });
    }
    const next = { ...inner };
    setEntry(map, key, next);
    map = next;
  }
  return copy;
}

/** The path with each misspelt key mended, if that one exists. */
export function nearestPath(values: ValueMap, path: string[]): string | undefined {
  const mended: string[] = [];
  for (const key of path) {
    const map = valueAt(values, mended);
    if (!isMap(map)) return undefined;
    const match = Object.hasOwn(map, key) ? key : nearest(key, Object.keys(map));
    if (match === undefined) return undefined;
    mended.push(match);
  }
  return joinPath(mended);
}
