import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from '../group.ts';

const maxMebibytes = 8;

export function runAlone({ dist }: Bench): void {
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .map((path) => statSync(join(dist, path)))
    .filter((entry) => entry.isFile());
  const mebibytes = files.reduce((sum, { size }) => sum + size, 0) / 2 ** 20;
  const result = `${mebibytes.toFixed(1)} MiB${mebibytes > maxMebibytes ? ' OVER' : ''}`;
  console.log(`\nsize\n\n| What | Size | Budget |\n|${' --- |'.repeat(3)}`);
  console.log(`| \`dist/\`, ${files.length} files | ${result} | ${maxMebibytes} MiB |`);
}
