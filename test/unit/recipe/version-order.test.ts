import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, parseExpression } from '../../../src/recipe/constraints/expression.ts';
import { implies, tighten } from '../../../src/recipe/constraints/tighten.ts';
import { compareVersions, parseVersion } from '../../../src/recipe/constraints/version.ts';
import { check } from '../../support/property.ts';

// Few values, so that ties are common; 9 and 10 differ in order as text, and the last two are one double.
const number = fc.constantFrom('0', '1', '08', '8', '9', '10', '9007199254740992', '9007199254740993');
const numbers = (minLength, maxLength = minLength) => fc.array(number, { minLength, maxLength });
const suffix = fc.constantFrom('', '-eks-3025e55', '+k3s1', '-1024-aws', '-rc.1', '+');
const gkeBuild = fc.constantFrom('', '-gke.0', '-gke.9', '-gke.10');

const compare = (a, b) => compareVersions(parseVersion(a), parseVersion(b));
const holds = (value, found) => evaluate(parseExpression(value), found);

/** The oracle: numbers of equal width sort as text. */
const keyOf = (parts) => parts.map((part) => part.padStart(20, '0')).join();
const byText = (a, b) => Number(a > b) - Number(a < b);
const accepted = { '>=': [0, 1], '>': [1], '<=': [-1, 0], '<': [-1], '==': [0], '!=': [-1, 1] };
const oracle = (found, [operator, bound]) =>
  accepted[operator].includes(byText(keyOf(found.slice(0, bound.length)), keyOf(bound)));

const term = fc.tuple(fc.constantFrom(...Object.keys(accepted)), numbers(2, 3));
const bound = fc.tuple(fc.constantFrom('>=', '>', '<=', '<'), numbers(1, 3));
const range = fc.tuple(bound, fc.array(term, { maxLength: 2 })).map(([first, rest]) => [first, ...rest]);
const ranges = fc.array(range, { minLength: 1, maxLength: 2 });
const textOf = (alternatives) =>
  alternatives
    .map((terms) => terms.map(([operator, parts]) => `${operator} ${parts.join('.')}`).join(' '))
    .join(' || ');
const admits = (alternatives, found) =>
  alternatives.some((terms) => terms.every((one) => oracle(found, one)));

describe('the order of versions', () => {
  it('is that of their numbers, whatever the prefix and suffix', () => {
    const pair = fc.integer({ min: 1, max: 6 }).chain((length) => fc.tuple(numbers(length), numbers(length)));
    check(
      fc.property(pair, fc.constantFrom('', 'v'), suffix, suffix, ([a, b], v, first, second) => {
        expect(compare(v + a.join('.') + first, b.join('.') + second)).toBe(byText(keyOf(a), keyOf(b)));
      }),
      500,
    );
  });

  it('is total over GKE builds, which follow the bare version', () => {
    const version = fc
      .tuple(fc.constantFrom('1.9.10', '1.10.9', '1.10.10'), gkeBuild)
      .map((it) => it.join(''));
    const key = (text) => keyOf(text.match(/\d+/g));
    check(fc.property(version, version, (a, b) => compare(a, b) === byText(key(a), key(b))));
  });

  it('judges a short version on a floor only if every patch release would meet it', () => {
    check(
      fc.property(numbers(2), number, number, (short, wanted, patch) => {
        const floor = `>= ${[...short, wanted].join('.')}`;
        const verdict = holds(floor, short.join('.'));
        expect(verdict).toBe(wanted === '0' ? holds(floor, [...short, patch].join('.')) : undefined);
      }),
    );
  });
});

describe('ranges', () => {
  it('admit what the oracle admits', () => {
    check(
      fc.property(ranges, numbers(3, 4), suffix, (alternatives, found, end) => {
        expect(holds(textOf(alternatives), found.join('.') + end)).toBe(admits(alternatives, found));
      }),
      1000,
    );
  });

  it('never admit what is no version', () => {
    const noVersion = fc.constantFrom('', 'N/A', 'latest', 'containerd://1.8.0', '1..8');
    check(
      fc.property(ranges, noVersion, (alternatives, found) => holds(textOf(alternatives), found) !== true),
    );
  });

  it('imply another only if that admits all that they do', () => {
    check(
      fc.property(range, bound, fc.array(numbers(3, 4), { minLength: 20 }), (strong, weak, versions) => {
        const [first, second] = [[strong], [[weak]]];
        fc.pre(implies(parseExpression(textOf(first)), parseExpression(textOf(second))));
        expect(versions.filter((found) => admits(first, found) && !admits(second, found))).toEqual([]);
      }),
    );
  });

  it('of any number of layers, in any order, merge to what all of them admit', () => {
    const layers = fc.array(ranges, { minLength: 2, maxLength: 4 });
    check(
      fc.property(layers, fc.array(numbers(3, 4), { minLength: 10 }), (all, versions) => {
        const expected = versions.map((found) => all.every((layer) => admits(layer, found)));
        for (const order of [all, all.toReversed()]) {
          const { value } = order.map((layer) => ({ name: 'a.b.c', value: textOf(layer) })).reduce(tighten);
          expect(versions.map((found) => holds(value, found.join('.')))).toEqual(expected);
        }
      }),
    );
  });
});
