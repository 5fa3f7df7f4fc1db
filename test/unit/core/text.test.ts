import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { nearest } from '../../../src/core/nearest.ts';
import { printable } from '../../../src/core/printable.ts';
import { productVersion } from '../../../src/core/product.ts';
import { repositoryRoot } from '../../support/files.ts';

it.each([
  ['operator-helth', 'operator-health'],
  ['component_refs', 'componentRefs'],
  ['nmae', 'name'],
  ['note', undefined],
  ['owner', undefined],
])('the nearest to %s is %s', (name, match) => {
  expect(nearest(name, ['operator-health', 'componentRefs', 'name'])).toBe(match);
});

it.each([
  ['a\n::error::b', 'a\\n::error::b'],
  ['  ::set-output name=a::b', '  : :set-output name=a::b'],
  ['x ##[add-mask]y', 'x ## [add-mask]y'],
  ['\u001b[2Jé', '\\u001b[2Jé'],
  ['\u200f\u061c\ud800 😀', '\\u200f\\u061c\\ud800 😀'],
])('prints %j as text', (text, shown) => {
  expect(printable(text)).toBe(shown);
});

it('reports the version of the package', () => {
  expect(productVersion).toBe(JSON.parse(readFileSync(`${repositoryRoot}/package.json`, 'utf8')).version);
});
