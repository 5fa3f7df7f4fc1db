import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sortedBy } from '../src/core/order.ts';

export interface BundledPackage {
  name: string;
  version: string;
  license: string;
  author?: string;
  folder: string;
}

/** The packages that `sources` lie in, each version once. */
export function bundledPackages(sources: string[]): BundledPackage[] {
  const packageFolder = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
  const packages = new Map<string, BundledPackage>();
  for (const folder of new Set(sources.flatMap((path) => packageFolder.exec(path)?.[0] ?? []))) {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    if (typeof license !== 'string') throw new Error(`${name} is bundled, but declares no licence`);
    packages.set(`${name} ${version}`, { name, version, license, author: author?.name ?? author, folder });
  }
  return sortedBy([...packages.values()], ({ name, version }) => `${name} ${version}`);
}
