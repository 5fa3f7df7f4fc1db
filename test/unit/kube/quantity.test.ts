import { expect, it } from 'vitest';
import { parseQuantity } from '../../../src/kube/quantity.ts';

it.each([
  ['8', 8],
  ['100m', 0.1],
  ['.5', 0.5],
  ['1k', 1000],
  ['1.5Ki', 1536],
  ['500Mi', 524288000],
  ['1E3', 1000],
  ['1E', 1e18],
  ['-2', -2],
])('reads %s', (text, size) => expect(parseQuantity(text)).toBe(size));

it.each(['', 'Mi', '1K', '1 Gi', '1GB', '1mi', '0x10'])('refuses "%s"', (text) =>
  expect(parseQuantity(text)).toBeUndefined(),
);
