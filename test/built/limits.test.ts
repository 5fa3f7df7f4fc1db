import { truncateSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/files.ts';
import { aicr, startAicr } from '../support/product.ts';
import { listen } from '../support/servers.ts';

const MiB = 1024 * 1024;
const heap = (size) => ({ NODE_OPTIONS: `--max-old-space-size=${size}` });
const env = heap(128);
const recipe = 'kind: RecipeResult\nconstraints:\n  - { name: K8s.server.version, value: ">= 1.33" }\n';
const validate = ['validate', '--recipe', 'recipe.yaml', '--no-cluster', '--snapshot'];

/** Each gives the command's result for a snapshot made of `chunks`. */
const sources = {
  'a file': (chunks, options = { env }) =>
    aicr([...validate, 'input'], {
      ...options,
      cwd: scratch({ 'recipe.yaml': recipe, input: chunks.join('') }),
    }),
  'standard input': (chunks) => {
    const cwd = scratch({ 'recipe.yaml': recipe });
    const { child, result } = startAicr([...validate, '-'], { env, cwd, input: null });
    send(chunks, child.stdin);
    return result;
  },
  'a URL': async (chunks) => {
    const { host } = await listen(http.createServer((_, response) => send(chunks, response)));
    return aicr([...validate, `http://${host}/input`], { env, cwd: scratch({ 'recipe.yaml': recipe }) });
  },
};

/** The reader hangs up once it has seen enough. */
const send = (chunks, stream) => pipeline(Readable.from(chunks), stream, () => undefined);

const aliases = Array.from(
  { length: 30 },
  (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}, *a${at}]\n`,
);
const tooDeep = 'nests beyond the limit of 100 levels';
const tooDense = 'beyond the memory limit';
const overLimits = [
  ['a document over 64 MiB', Array(65).fill(' '.repeat(MiB)), 'larger than the limit of 64 MiB'],
  ['deep YAML', ['- '.repeat(50_000), 'a\n'], tooDeep],
  ['deep JSON', ['{"a":'.repeat(50_000), '1', '}'.repeat(50_000)], tooDeep],
  ['aliases that multiply', ['a0: &a0 text\n', ...aliases], 'expand the document beyond the limit of 64 MiB'],
  ['more YAML than the heap holds', ['- {}\n'.repeat(MiB)], tooDense],
  ['more JSON than the heap holds', ['[', '0,'.repeat(2 * MiB), '0]'], tooDense],
  [
    'more keys than the heap holds',
    ['{', ...Array.from({ length: 320_000 }, (_, at) => `"k${at}":0,`), '"a":0}'],
    tooDense,
  ],
];

function expectRefusal({ code, stderr }, words) {
  expect(stderr).toContain(words);
  expect(code).toBe(2);
}

describe.each(Object.entries(sources))('from %s, with a small heap', (_, read) => {
  it.each(overLimits)('refuses %s by name', async (_, chunks, words) => {
    expectRefusal(await read(chunks), words);
  });
});

it.each(['overlays/large.yaml', 'components/gpu-operator/large.json'])(
  'refuses %s of a data folder over 10 MiB',
  async (path) => {
    const folder = scratch({ [path]: '' });
    truncateSync(join(folder, path), 10 * MiB + 1);
    const result = await aicr(['recipe', '--service', 'eks', '--data', folder], { env });
    expectRefusal(result, `${path}: it is larger than the limit of 10 MiB`);
  },
);

// Node gives a container of 512 MiB a heap of 256.
it.each([
  ['YAML', 63, 768, 200],
  ['JSON', 63, 768, 200],
  ['YAML', 16, 256, 4],
  ['JSON', 10, 256, 4],
])('judges a snapshot in %s of %i MiB with a heap of %i', async (format, size, heapSize, valueLength) => {
  const [indent, colon, end] = format === 'JSON' ? ['', ':', ','] : ['        ', ': ', '\n'];
  const value = 'x'.repeat(valueLength);
  const reading = (at) => `${indent}"key-${at + 1e6}"${colon}"${value}"${end}`;
  const readings = Array.from({ length: (size * MiB) / reading(0).length }, (_, at) => reading(at));
  const [head, tail] =
    format === 'JSON'
      ? ['{"measurements":[{"type":"K8s","subtypes":[{"subtype":"server","data":{', '"version":"1.32"}}]}]}']
      : [
          'measurements:\n- type: K8s\n  subtypes:\n  - subtype: server\n    data:\n',
          `${indent}version: 1.32\n`,
        ];
  const { code, stdout, stderr } = await sources['a file']([head, readings.join(''), tail], {
    env: heap(heapSize),
  });
  expect(stdout + stderr).toContain('1.32');
  expect(code).toBe(8);
});
