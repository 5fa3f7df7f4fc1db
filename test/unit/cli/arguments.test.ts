import { describe, expect, it } from 'vitest';
import { globalOptions, readLogMode, readRequest } from '../../../src/cli/arguments.ts';
import { commands } from '../../../src/commands/index.ts';
import { longName } from '../../../src/commands/parse-options.ts';

const options = {
  output: { type: 'string', short: 'o' },
  accelerator: { type: 'string', aliases: ['gpu'] },
  nodes: { type: 'integer', env: 'NODES' },
  noCluster: { type: 'boolean' },
  failOnError: { type: 'boolean', default: 'true' },
  set: { type: 'list' },
};
const table = [
  { name: 'recipe', options },
  { name: 'recipe list', options: {} },
];
const read = (line, env = {}) => readRequest(line.split(' ').filter(Boolean), table, env);

describe('a command line', () => {
  it.each([
    ['recipe', { noCluster: false, failOnError: true, set: [] }],
    ['recipe --no-cluster --fail-on-error=false', { noCluster: true, failOnError: false }],
    ['recipe -o - --gpu h100', { output: '-', accelerator: 'h100' }],
    ['recipe -o=a=b', { output: 'a=b' }],
    ['recipe --output=-x', { output: '-x' }],
    ['recipe -o list', { output: 'list' }],
    ['--debug recipe --set a=1,2 --log-json --set=b=2', { set: ['a=1,2', 'b=2'] }],
  ])('reads %s', (line, values) => {
    expect(read(line)).toMatchObject({ kind: 'run', command: { name: 'recipe' }, values });
  });

  it.each([
    ['--debug recipe list', { kind: 'run', command: { name: 'recipe list' } }],
    ['-v', { kind: 'version' }],
    ['help', { kind: 'help' }],
    ['help recipe list', { kind: 'help', command: { name: 'recipe list' } }],
    ['recipe --nope -h', { kind: 'help', command: { name: 'recipe' } }],
  ])('understands %s', (line, request) => {
    expect(read(line)).toMatchObject(request);
  });

  it('falls back on the environment', () => {
    expect(read('recipe', { NODES: '4' }).values.nodes).toBe(4);
    expect(read('recipe --nodes 2', { NODES: 'x' }).values.nodes).toBe(2);
    expect(() => read('recipe', { NODES: 'x' })).toThrow('NODES cannot be "x"');
  });

  it.each([
    ['', 'no command is given'],
    ['recipe --gpu a --accelerator b', '--accelerator is given 2 times'],
    ['recipe --output', '--output needs a value'],
    ['recipe -o --no-cluster', '-o needs a value'],
    ['recipe --nodes -1', 'Use a whole number'],
    ['recipe --fail-on-error false', 'Write --fail-on-error=false.'],
    ['recipe --tokn=secret', /^unknown flag --tokn\. See/],
    ['recipe --constructor', 'unknown flag --constructor'],
    ['recipe https://me:secret@host/r', 'unexpected argument "https://..."'],
    ['recipe -- --no-cluster', 'unexpected argument "--no-cluster"'],
    ['recipe list --no-cluster', 'See "aicr recipe list --help".'],
  ])('refuses "%s"', (line, message) => {
    expect(() => read(line)).toThrow(message);
  });

  it('takes the log mode from flags, then the environment', () => {
    expect(readLogMode(['--debug', 'recipe', '--debug', '--log-json'], {})).toEqual({
      debug: true,
      json: true,
    });
    expect(readLogMode(['--debug=false'], { AICR_DEBUG: '1', AICR_LOG_JSON: '1' })).toEqual({
      debug: false,
      json: true,
    });
  });
});

describe.each(commands)('aicr $name', (command) => {
  it('gives no two flags one name', () => {
    const all = [...Object.entries(globalOptions), ...Object.entries(command.options)];
    const names = all
      .flatMap(([key, { short, aliases = [] }]) => [longName(key), short, ...aliases])
      .filter(Boolean);
    expect(names).toEqual([...new Set(names)]);
  });

  it.each(command.examples)('reads its example: %s', (example) => {
    const ours = example.split(/ \| | <\(|\) | >/).find((stage) => stage.startsWith('aicr '));
    expect(readRequest(ours.split(' ').slice(1), commands, {})).toMatchObject({
      kind: 'run',
      command,
    });
  });
});
