import { expect, it } from 'vitest';
import { parseSettings } from '../../../src/bundle/settings.ts';
import { parseNcclTests } from '../../../src/host/nccl.ts';
import { parseNvidiaSmi } from '../../../src/host/nvidia-smi.ts';
import { parseOsRelease } from '../../../src/host/os.ts';
import { parseUnitProperties } from '../../../src/host/systemd.ts';

// At this length, a parser whose work grows with the square of its input would not finish.
const long = (piece) => piece.repeat(2_000_000 / piece.length);
const report = (inner) => `<nvidia_smi_log><gpu>${inner}</gpu></nvidia_smi_log>`;

it.each([
  ['sections that never close', long('<processes>'), 'do not pair up'],
  ['deep nesting', '<a>'.repeat(50_000) + '</a>'.repeat(50_000), 'nested'],
])('refuses XML with %s', (_, inner, words) => {
  expect(() => parseNvidiaSmi(report(inner))).toThrow(words);
});

it('does not expand entities that multiply', () => {
  const levels = Array.from({ length: 9 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`);
  const inner = `<!DOCTYPE a [<!ENTITY e0 "text">${levels.join('')}]><product_name>&e9;</product_name>`;
  expect(parseNvidiaSmi(report(inner)).gpus[0].element.product_name).toBe('&e9;');
});

it.each([
  ['commands that never end', long('ExecStop={ path=\n')],
  ['a command of separators', `ExecStart={ path=${long(' ; argv[]=')}\n`],
  ['one property on every line', long('After=a\n')],
])('reads a unit with %s', (_, text) => {
  expect(parseUnitProperties(`${text}Restart=always\n`).Restart).toBe('always');
});

it('reads os-release with a long gap', () => {
  expect(parseOsRelease(`ID=${long(' ')}a\u2028b`)).toEqual({ ID: 'a\u2028b' });
});

it('finds no result under an endless NCCL header', () => {
  const [test] = parseNcclTests(`# nThread 1\n# size count ${long('a ')}busbw\n${long('1 1 a\n')}`);
  expect(test).toMatchObject({ rows: [], problem: 'stopped before the end of its results' });
});

it('refuses a --set of only spaces', () => {
  expect(() => parseSettings({ set: [long(' ')] }, String)).toThrow('is not component:path=value');
});
