import { PassThrough } from 'node:stream';
import { expect, it } from 'vitest';
import { logSink } from '../../../src/server/log-sink.ts';

it('holds a bounded amount for a slow reader, and counts the rest', async () => {
  const stream = new PassThrough();
  let dropped = 0;
  const sink = logSink(stream, (lines) => (dropped += lines));
  for (let i = 0; i < 50_000; i++) sink.write(`${'x'.repeat(99)}\n`);
  expect(stream.writableLength).toBeLessThan(1_100_000);

  let read = 0;
  stream.on('data', (chunk) => (read += chunk.length / 100));
  await sink.flush();
  await expect.poll(() => read + dropped).toBe(50_000);
});
