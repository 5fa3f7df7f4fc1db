import { sortedBy } from '../core/order.ts';

/** Integers beyond 2^53 are `bigint`, so that no digit is lost. */
export type Scalar = string | number | bigint | boolean | null;
export type Value = Scalar | Value[] | ValueMap;
export interface ValueMap {
  [key: string]: Value;
}

/** Keys and list indexes from the top of a document down to one value. */
export type Path = readonly (string | number)[];

export function isMap(value: Value | undefined): value is ValueMap;
export function isMap(value: unknown): value is Record<string, unknown>;
export function isMap(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a key that a user chose, so `constructor` finds nothing inherited. */
export function getEntry<T>(map: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(map, key) ? map[key] : undefined;
}

/** Writes a key that a user chose, so `__proto__` is a key like any other. */
export function setEntry<T>(map: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') map[key] = value;
  else Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true });
}

export function valueAt(root: Value | undefined, path: Path): Value | undefined {
  return path.reduce<Value | undefined>((value, step) => {
    if (typeof step === 'number') return Array.isArray(value) ? value[step] : undefined;
    return isMap(value) ? getEntry(value, step) : undefined;
  }, root);
}

export function formatPath(path: Path): string {
  return path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at ? `.${step}` : step)).join('');
}

/** A deep copy with every map's keys in order, for output that must not depend on how it was merged. */
export function withSortedKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isMap(value)) return value;
  const entries = sortedBy(Object.entries(value), ([key]) => key);
  return Object.fromEntries(entries.map(([key, item]) => [key, withSortedKeys(item)]));
}

/** A document that was read holds `undefined` for a field that its file left empty. */
export function withoutUnset<T>(fields: Readonly<Record<string, T | undefined>> = {}): Record<string, T> {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])),
  );
}

/** `valueAt` for data that has not been checked, through maps alone. */
export function entryAt(root: unknown, keys: readonly string[]): unknown {
  return keys.reduce((value, key) => (isMap(value) ? getEntry(value, key) : undefined), root);
}
