import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BundledPackage } from './bundled-packages.ts';

export function thirdPartyLicenses(packages: BundledPackage[]): string {
  return packages
    .map(({ name, version, license, author, folder }) => {
      const notices = noticesIn(folder);
      if (notices.length === 0)
        notices.push(
          `${author ? `By ${author}. ` : ''}The package holds no licence file; its package.json names the licence.`,
        );
      return `${[`${name} ${version} (${license})`, ...notices].join('\n\n')}\n`;
    })
    .join(`\n${'-'.repeat(80)}\n\n`);
}

function noticesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim());
}
