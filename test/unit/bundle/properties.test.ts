import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { renderTemplate } from '../../../src/bundle/template/render.ts';
import { diffBundles } from '../../../src/drift/bundles.ts';
import { diffRecipes } from '../../../src/drift/recipes.ts';
import { bundleOf, chart, contentsOf, recipeOf } from '../../support/bundles.ts';
import { check } from '../../support/property.ts';

const key = fc.constantFrom('a', 'b', 'on', '1', 'nvidia.com/gpu', 'a.b', 'name', 'constructor');
const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.constantFrom('no', '1.10', '1', '~', 'a\n', ' a\n\nb'),
);
const mapOf = (item) => fc.dictionary(key, item, { maxKeys: 3, noNullPrototype: true });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.integer(),
    fc.boolean(),
    fc.array(tie('value'), { maxLength: 3 }),
    mapOf(tie('value')),
  ),
}));
const values = mapOf(value);
const read = (yaml) => parse(yaml, { version: '1.1' });

describe('--set and its kin', () => {
  const path = fc.array(key, { minLength: 1, maxLength: 3 });
  const flag = (keys, given) => `a:${keys.map((each) => each.replaceAll('.', '\\.')).join('.')}=${given}`;
  const nested = (keys, leaf) => keys.reduceRight((inner, each) => ({ [each]: inner }), leaf);
  const result = (options, overrides = {}) =>
    read(contentsOf(bundleOf([chart('a', { overrides })], options))['a/values.yaml']);

  test('put any value at any path, and touch nothing else', () => {
    check(
      fc.property(path, value, values, (keys, leaf, other) => {
        const setJson = [flag(keys, JSON.stringify(leaf))];
        expect(result({ setJson }, { other })).toEqual({ other, ...nested(keys, leaf) });
      }),
      100,
    );
  });

  test('keep every character of text whose commas are escaped', () => {
    const typed = fc
      .array(fc.oneof(text, fc.constantFrom(',', '\\', '=', 'a:b=')), { maxLength: 5 })
      .map((parts) => parts.join(''));
    check(
      fc.property(path, typed, (keys, leaf) => {
        expect(result({ setString: [flag(keys, leaf.replaceAll(',', '\\,'))] })).toEqual(nested(keys, leaf));
      }),
      100,
    );
  });

  test('never change the digits of what looks like a number', () => {
    check(
      fc.property(fc.stringMatching(/^[-+]?[\d._exo]{1,20}$/), (typed) => {
        expect(String(bundleOf([chart('a')], { set: [`a:x=${typed}`] }).values.get('a').x)).toBe(typed);
      }),
    );
  });

  test('give the same in any order, repeated, or joined by commas', () => {
    const settings = fc.uniqueArray(fc.tuple(key, key, fc.nat()), {
      minLength: 1,
      selector: ([a, b]) => `${a} ${b}`,
    });
    check(
      fc.property(settings, (list) => {
        const set = list.map(([a, b, leaf]) => flag(['x', a, b], leaf));
        for (const other of [set.toReversed(), [...set, ...set], [set.join()]]) {
          expect(result({ set: other })).toEqual(result({ set }));
        }
      }),
      30,
    );
  });
});

describe('a template', () => {
  const render = (template, Values) => renderTemplate(template, 't.yaml', { Values });

  test('writes any value with toYaml and nindent so that it reads back', () => {
    check(
      fc.property(values, (x) => {
        expect(read(render('a:\n  b: {{- toYaml .Values | nindent 4 }}\nz: 1\n', x))).toEqual({
          a: { b: x },
          z: 1,
        });
      }),
    );
  });

  test('copies its own text, and never runs that of a value', () => {
    const braces = fc
      .array(fc.oneof(text, fc.constantFrom('{{ .Values }}', '{{', '}}', '$&')))
      .map((parts) => parts.join(''));
    const plain = text.map((each) => each.replaceAll('{', ''));
    check(
      fc.property(plain, braces, plain, (before, x, after) => {
        expect(render(`${before}{{ .Values.x }}${after}`, { x })).toBe(before + x + after);
      }),
    );
  });

  test('has one idea of truth', () => {
    const tests = [
      'if .Values.x',
      'with .Values.x',
      'if not (not .Values.x)',
      'if and 1 .Values.x',
      'if or 0 .Values.x',
    ];
    const template = tests.map((each) => `{{ ${each} }}y{{ else }}n{{ end }}`).join('');
    check(
      fc.property(fc.option(value), (x) => {
        const isTrue = x && (typeof x !== 'object' || Object.keys(x).length);
        expect(render(template, { x })).toBe(isTrue ? 'yyyyy' : 'nnnnn');
      }),
    );
  });

  test('ranges over each key once, in order', () => {
    check(
      fc.property(mapOf(fc.nat()), (x) => {
        const expected = Object.keys(x)
          .sort()
          .map((each) => `${each}=${x[each]};`);
        expect(render('{{ range $k, $v := .Values }}{{ $k }}={{ $v }};{{ end }}', x)).toBe(expected.join(''));
      }),
    );
  });
});

describe.each([
  ['recipes', (overrides) => recipeOf([chart('a', { overrides })]), diffRecipes],
  ['bundles', (overrides) => bundleOf([chart('a', { overrides })]).files, diffBundles],
])('a diff of %s', (_, sideOf, diff) => {
  const changes = (from, to) =>
    diff(sideOf(from), sideOf(to)).changes.filter(({ path }) => path.includes('.values'));

  test('is empty for equal sides, and shows any other values both ways', () => {
    check(
      fc.property(values, values, (from, to) => {
        expect(diff(sideOf(from), sideOf(structuredClone(from))).changes).toEqual([]);
        const [forth, back] = [changes(from, to), changes(to, from)];
        expect(forth.length > 0).toBe(!isDeepStrictEqual(from, to));
        expect(back.map(({ path }) => path)).toEqual(forth.map(({ path }) => path));
      }),
      30,
    );
  });
});
