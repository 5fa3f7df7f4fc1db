import { createHash } from 'node:crypto';
import { productName, productVersion } from '../src/core/product.ts';
import type { BundledPackage } from './bundled-packages.ts';

/** CycloneDX for dist/, in which a scanner finds no package.json to read. */
export function sbom(packages: BundledPackage[]): string {
  const component = (type: string, { name, version, license }: Omit<BundledPackage, 'folder'>) => ({
    type,
    name,
    version,
    purl: `pkg:npm/${name.replace('@', '%40')}@${version}`,
    licenses: [{ expression: license }],
  });
  const content = {
    metadata: {
      component: component('application', {
        name: productName,
        version: productVersion,
        license: 'Apache-2.0',
      }),
    },
    components: packages.map((bundled) => component('library', bundled)),
  };
  // actions/attest wants a serial number. One from the content keeps the build reproducible.
  const uuid = createHash('sha256')
    .update(JSON.stringify(content))
    .digest('hex')
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
  const header = { bomFormat: 'CycloneDX', specVersion: '1.6', serialNumber: `urn:uuid:${uuid}`, version: 1 };
  return `${JSON.stringify({ ...header, ...content }, null, 2)}\n`;
}
