import { printableJson } from '../core/printable.ts';

export function reportJson(value: unknown): string {
  return `${printableJson(JSON.stringify(value, undefined, 2))}\n`;
}
