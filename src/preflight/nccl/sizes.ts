import { MiB } from '../../documents/limits.ts';

const GiB = 1024 * MiB;

/** Reads `512M`, `4G` or `1.5GB` as bytes. The units are binary, and a size is a whole number of MiB. */
export function parseSize(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d{1,7}(?:\.\d+)?) ?([MG])B?$/i.exec(text.trim()) ?? [];
  const bytes = Number(amount) * (unit.toUpperCase() === 'G' ? GiB : MiB);
  return bytes > 0 && bytes % MiB === 0 ? bytes : undefined;
}

export function formatSize(bytes: number): string {
  if (bytes === 0 || bytes % MiB !== 0) return `${bytes} bytes`;
  return bytes % GiB === 0 ? `${bytes / GiB} GiB` : `${bytes / MiB} MiB`;
}
