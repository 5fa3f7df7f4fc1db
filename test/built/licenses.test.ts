import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { repositoryRoot } from '../support/files.ts';
import { productRoot } from '../support/product.ts';

it('the licences and the SBOM name what either bundler took in, and no tool', () => {
  const read = (name) => readFileSync(join(productRoot, 'dist', name), 'utf8');
  const { components } = JSON.parse(read('sbom.cdx.json'));
  const names = components.map(({ name }) => name);
  const { dependencies } = JSON.parse(readFileSync(join(repositoryRoot, 'package.json'), 'utf8'));
  expect(names).toEqual(
    expect.arrayContaining([...Object.keys(dependencies), '@actions/core', 'fastify', 'find-my-way']),
  );
  expect(names).not.toContain('vitest');
  for (const { name, version } of components) expect(read('licenses.txt')).toContain(`${name} ${version} (`);
});
