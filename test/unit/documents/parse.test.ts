import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../src/documents/decode.ts';
import { parseDocument } from '../../../src/documents/parse.ts';

const read = (text, typing = {}) => parseDocument(text, 'f.yaml', typing).value;

describe('scalars', () => {
  it.each([
    ['1.30', '1.30', '1.30'],
    ['24.10', '24.10', '24.10'],
    ['13.0', '13.0', '13.0'],
    ['1.32', 1.32, 1.32],
    ['8', 8, 8],
    ['18446744073709551615', 18446744073709551615n, 18446744073709551615n],
    ['no', 'no', false],
    ['on', 'on', true],
    ['"no"', 'no', 'no'],
    ['0644', '0644', 420],
    ['0x1F', '0x1F', 31],
    ['1_000', '1_000', 1000],
    ['12:30', '12:30', '12:30'],
    ['2026-01-02', '2026-01-02', '2026-01-02'],
    ['580.105.08', '580.105.08', '580.105.08'],
    ['!!str 8', '8', '8'],
    ['~', null, null],
  ])('%s is read plainly and as Helm does', (text, plain, helm) => {
    expect(read(`a: ${text}`)).toEqual({ a: plain });
    expect(read(`a: ${text}`, { dialect: 'helm' })).toEqual({ a: helm });
  });

  it("types only what lies under the named key as Helm's", () => {
    expect(read('value: no\noverrides: {a: [no]}', { helmValuesKey: 'overrides' })).toEqual({
      value: 'no',
      overrides: { a: [false] },
    });
  });

  it('keeps the text of keys', () => {
    expect(Object.keys(read('1.30: a\non: b\n__proto__: c', { dialect: 'helm' }))).toEqual([
      '1.30',
      'on',
      '__proto__',
    ]);
  });
});

describe('files as people save them', () => {
  const clean = 'name: é\nlist:\n  - 1\n';
  const utf16 = Buffer.from(`\uFEFF${clean}`, 'utf16le');
  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['UTF-16 without a mark', utf16.subarray(2)],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['comments and markers', Buffer.from(`# note\n---\n${clean}---\n# end\n`)],
    ['JSON with tabs', Buffer.from('{\n\t"name": "\\u00e9",\n\t"list": [1]\n}')],
    ['merge keys', Buffer.from('<<: [{name: é}, {name: other, list: [2]}]\nlist: [1]')],
  ])('%s', (_, bytes) => {
    expect(read(decodeText(bytes, 'f.yaml'))).toEqual({ name: 'é', list: [1] });
  });

  it('refuses a legacy code page at its line', () => {
    expect(() => decodeText(Buffer.from('a: 1\nb: é', 'latin1'), 'f.yaml')).toThrow(
      /^f\.yaml:2: .*Save the file as UTF-8/,
    );
  });

  it('refuses a binary file', () => {
    expect(() => decodeText(Buffer.from([0x1f, 0x8b, 8, 0, 0]), 'f.gz')).toThrow(
      'f.gz: the file is not text',
    );
  });
});

describe('what is ambiguous is refused with its line', () => {
  it.each([
    ['a: 1\nb: 2\na: 3', 'f.yaml:3: duplicate key "a"'],
    ['{"a": 1,\n"a": 2}', 'f.yaml:2: duplicate key "a"'],
    ['a:\n\tb: 1', 'f.yaml:2: a tab is used for indentation. Indent with spaces.'],
    ['a: 1\n---\nb: 2', 'f.yaml:3: a second document starts here'],
    ['a: 1\nvalue: >= 1.32', 'f.yaml:2: a value starts with a character that YAML reserves. Quote it'],
    ['value: != rhel', 'f.yaml:1: the tag != is not supported. Quote'],
    ['```yaml\na: 1\n```', 'f.yaml:1: the file has a Markdown code fence'],
    ['a: 1\nb:\u00A02\nc: 3', 'f.yaml:2: a no-break space'],
    ['a: *b', 'f.yaml:1: the alias *b has no anchor'],
    ['a: &a [*a]', 'f.yaml:1: the alias *a has no anchor'],
    ['a: {{ b }}', 'f.yaml:1: a key is a map or a list'],
    ['a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> x', 'f.yaml:2: the file has a Git conflict marker'],
    ['{"a": [1,', 'f.yaml:1: not valid JSON'],
  ])('%j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('limits', () => {
  it('allows 100 levels and no more', () => {
    const nested = (levels) => `${'['.repeat(levels)}1${']'.repeat(levels)}`;
    expect(JSON.stringify(read(nested(100)))).toBe(nested(100));
    for (const levels of [101, 100_000]) expect(() => read(nested(levels))).toThrow('limit of 100 levels');
  });

  it('counts what aliases would expand to', () => {
    const lines = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`);
    expect(() => read(['a0: &a0 x', ...lines].join('\n'))).toThrow('limit of 64 MiB');
  });

  it('counts the levels that aliases add', () => {
    const lines = Array.from({ length: 120 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}]`);
    expect(() => read(['a0: &a0 x', ...lines].join('\n'))).toThrow('limit of 100 levels');
  });
});

it('locates a key, an item, a merged key and the parent of what is missing', () => {
  const { locate } = parseDocument(
    '# c\na: &a\n  x: 1\nb:\n  <<: *a\n  list:\n    - p\n    - q: 1\n',
    'f.yaml',
  );
  const paths = [[], ['b'], ['b', 'list', 1], ['b', 'x'], ['b', 'list', 9, 'z']];
  expect(paths.map((path) => locate(path).line)).toEqual([2, 4, 8, 3, 6]);
});

it('names a comment in JSON', () => {
  expect(() => parseDocument('// Ours.\n{\n  "a": 1\n}\n', 'f')).toThrow('f:1: JSON has no comments');
});
