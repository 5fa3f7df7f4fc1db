import { Registry } from 'prom-client';
import { expect, it } from 'vitest';
import { createAnswerCache } from '../../../src/server/recipes/cache.ts';

const keys = (count, length = 1) => Array.from({ length: count }, (_, at) => String(at).padStart(length));

function kept(all, bodyBytes) {
  const cache = createAnswerCache(new Registry());
  const answer = { body: Buffer.alloc(bodyBytes), headers: { etag: '""' } };
  for (const key of all) {
    cache.build(key, () => answer);
    cache.find(all[0]);
  }
  return all.filter((key) => cache.find(key));
}

it('keeps at most 1,000 answers, and among them the one in use', () => {
  const left = kept(keys(3000), 10);
  expect([left.length, left[0], left.at(-1)]).toEqual([1000, '0', '2999']);
});

it('keeps at most 8 MiB, counting the keys', () => {
  expect(kept(keys(100), 1024 * 1024)).toHaveLength(7);
  expect(kept(keys(200, 64 * 1024), 1)).toHaveLength(63);
});
