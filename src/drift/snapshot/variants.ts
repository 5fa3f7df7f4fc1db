import { indexBy } from '../../core/index-by.ts';
import type { Subtype } from '../../snapshot/snapshot.ts';

/** The values of one label or taint, each with its list of nodes as the snapshot writes it. */
export type Variants = { value: string; nodes: string }[];

/** A list that was cut short ends in "(+N more)". */
export function isWhole(variants: Variants): boolean {
  return !variants.some(({ nodes }) => nodes.endsWith(' more)'));
}

export function valuesByNode(variants: Variants): Map<string, string> {
  const values = new Map<string, string>();
  for (const { value, nodes } of variants) {
    for (const node of namesIn(nodes)) {
      // A node may have one taint with several effects.
      const other = values.get(node);
      values.set(node, other === undefined ? value : [other, value].sort().join(', '));
    }
  }
  return values;
}

export function namesIn(list: string): string[] {
  return list
    .replace(/ ?\(\+\d+ more\)$/, '')
    .split(',')
    .filter(Boolean);
}

/** Undoes the encoding in which a key with several values has one entry for each, named after it. */
export function decode({ subtype, data }: Subtype): Map<string, Variants> {
  const entries = Object.entries(data).map(([name, entry]) => {
    const fields = String(entry).split('|');
    const nodes = fields.length > 1 ? (fields.pop() ?? '') : '';
    const [plain = ''] = name.split('=');
    if (subtype === 'label') {
      const value = fields.join('|');
      const stem = name.endsWith(`.${value}`) ? name.slice(0, -value.length - 1) : plain;
      return { name: plain, stem, value, nodes };
    }
    if (fields.length > 1) return { name, stem: name, value: `${fields[1] ?? ''}:${fields[0] ?? ''}`, nodes };
    const [, stem = plain, effect = ''] = /^(.*?)(?:=.*:|\.)(\w+)$/.exec(name) ?? [];
    return { name: stem, stem, value: `${fields[0] ?? ''}:${effect}`, nodes };
  });
  const stems = indexBy(entries, ({ stem }) => stem);
  const keys = indexBy(entries, ({ name, stem }) => ((stems.get(stem)?.length ?? 0) > 1 ? stem : name));
  return new Map(
    [...keys].map(([key, variants]) => [key, variants.map(({ value, nodes }) => ({ value, nodes }))]),
  );
}
