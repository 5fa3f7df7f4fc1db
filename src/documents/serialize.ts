import { sortedBy } from '../core/order.ts';
import { printable, printableJson } from '../core/printable.ts';
import { toYaml } from './emit.ts';
import { formatPath, isMap, type Path } from './value.ts';

export { toYaml };

export type Format = 'yaml' | 'json' | 'table';

/** Keys are written in the order they have; `undefined` entries are left out. */
export function serialize(value: unknown, format: Format): string {
  if (format === 'table') return toTable(value);
  return format === 'json' ? printableJson(toJson(value)) : toYaml(value);
}

export function toJson(value: unknown): string {
  try {
    return `${JSON.stringify(value ?? null, null, 2)}\n`;
  } catch {
    // It holds a bigint.
    return `${jsonText(value, '\n')}\n`;
  }
}

// JSON.stringify cannot write a bigint as a number before Node 21.
function jsonText(value: unknown, newline: string): string {
  if (typeof value === 'bigint') return String(value);
  const inner = `${newline}  `;
  const block = (open: string, parts: string[], close: string): string =>
    parts.length ? `${open}${inner}${parts.join(`,${inner}`)}${newline}${close}` : open + close;
  if (Array.isArray(value)) {
    return block(
      '[',
      value.map((item) => jsonText(item, inner)),
      ']',
    );
  }
  if (!isMap(value)) return JSON.stringify(value ?? null);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return block(
    '{',
    entries.map(([key, item]) => `${JSON.stringify(key)}: ${jsonText(item, inner)}`),
    '}',
  );
}

/** One row for each leaf. For reading only: it cannot be parsed back. */
function toTable(value: unknown): string {
  const rows: [string, string][] = [['FIELD', 'VALUE'], ...leaves(value, [])];
  const width = Math.min(
    80,
    rows.reduce((widest, [field]) => Math.max(widest, field.length), 0),
  );
  return rows.map(([field, text]) => `${`${field.padEnd(width)}  ${text}`.trimEnd()}\n`).join('');
}

function leaves(value: unknown, path: Path): [string, string][] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.length) return value.flatMap((item, at) => leaves(item, [...path, at]));
  if (isMap(value) && Object.keys(value).length) {
    return sortedBy(Object.keys(value), String).flatMap((key) => leaves(value[key], [...path, key]));
  }
  return [[printable(formatPath(path)), printable(typeof value === 'string' ? value : jsonText(value, ''))]];
}
