import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commands } from '../../src/commands/index.ts';
import { productVersion } from '../../src/core/product.ts';
import { buildFrameProgram, hostileText, signalWhenReady } from '../support/frame.ts';
import { aicr, productRoot, runtimes, start } from '../support/product.ts';
import { lacks } from '../support/programs.ts';
import { workflowCommands } from '../support/runner-protocol.ts';

const program = buildFrameProgram('cli-frame');
const jsonLines = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('the built CLI', () => {
  it('is an executable', () => {
    const banner = execFileSync(join(productRoot, 'dist/aicr.cjs'), ['--version'], { encoding: 'utf8' });
    expect(banner).toBe(`aicr version ${productVersion} (aicr-actions)\n`);
  });

  it.each(commands)('has help for $name', async ({ name, examples }) => {
    expect((await aicr(['--help'])).stdout).toContain(`\n  ${name} `);
    const { code, stdout } = await aicr([...name.split(' '), '--help']);
    expect(code).toBe(0);
    for (const example of examples) expect(stdout).toContain(example);
  });

  it.each([
    [['recpie'], 'unknown command "recpie". Did you mean "recipe"?'],
    [['recipe', '--intnet', 'training'], 'unknown flag --intnet. Did you mean --intent?'],
    [['recipe', '--format', 'xml'], '--format cannot be "xml". Use one of: yaml, json, table.'],
  ])('refuses %j', async (args, message) => {
    expect(await aicr(args)).toEqual({ code: 2, stdout: '', stderr: `error: ${message}\n` });
  });

  it('logs a bad flag in the mode that was asked for', async () => {
    const { stderr } = await aicr(['recipe', '--nope'], { env: { AICR_LOG_JSON: 'true' } });
    expect(jsonLines(stderr)).toMatchObject([{ level: 'ERROR', exitCode: 2, module: 'aicr' }]);
  });
});

describe.each(runtimes)('the CLI frame on $name', ({ node }) => {
  const begin = (behaviour, ...args) => start(node, [program, 'probe', '--do', behaviour, ...args]);
  const probe = (...args) => begin(...args).result;

  it('sends data to stdout and the table to stderr', async () => {
    const { code, stdout, stderr } = await probe('judge', '--data');
    expect({ code, stdout }).toEqual({ code: 8, stdout: '{"data":true}\n' });
    expect(stderr).toContain('too old');
  });

  it('sends the table to stdout when there is no data', async () => {
    expect(await probe('tolerate')).toEqual({
      code: 0,
      stdout: expect.stringContaining('too old'),
      stderr: '',
    });
  });

  it.skipIf(process.platform !== 'linux' || lacks('script'))('shows a terminal only the table', async () => {
    const onTerminal = (env) =>
      start('script', ['-qec', '"$NODE" "$PROGRAM" probe --do judge --data', '/dev/null'], {
        env: { NODE: node, PROGRAM: program, TERM: 'xterm-256color', ...env },
      }).result;
    const { code, stdout } = await onTerminal({});
    expect(code).toBe(8);
    expect(stdout).toContain('too old');
    expect(stdout).toContain('\u001b[');
    expect(stdout).not.toContain('"data"');
    expect((await onTerminal({ NO_COLOR: '1' })).stdout).not.toContain('\u001b[');
  });

  it('logs failures, warnings and the verdict as JSON', async () => {
    expect(jsonLines((await probe('judge', '--data', '--log-json')).stderr)).toMatchObject([
      { level: 'ERROR', msg: 'too old', at: 'recipe.yaml:3' },
      { level: 'WARN', msg: 'odd' },
      { level: 'INFO', verdict: 'failed', failed: 1, passed: 1 },
    ]);
  });

  it.each([[[]], [['--debug']], [['--log-json']]])(
    'keeps foreign text and secrets out of the log with %j',
    async (mode) => {
      const { stderr } = await probe('log', '--text', hostileText, ...mode);
      expect(stderr).toContain('***');
      expect(stderr).not.toContain('s3cret');
      expect(stderr).not.toContain('\u001b');
      expect(workflowCommands(stderr)).toEqual([]);
    },
  );

  it.each([
    ['invalid', 2],
    ['not-found', 3],
    ['unauthorized', 4],
    ['timeout', 5],
    ['unavailable', 6],
  ])('exits with the code for %s', async (kind, code) => {
    const stderr = 'error: recipe.yaml:7: too old. Mend it.\n';
    expect(await probe('refuse', '--kind', kind)).toEqual({ code, stdout: '', stderr });
  });

  it.each(['crash', 'stray', 'stall'])(
    'exits 1 on a %s, with a stack only under --debug',
    async (behaviour) => {
      const { code, stderr } = await probe(behaviour);
      expect(code).toBe(1);
      expect(stderr).toMatch(/^error: internal error: .*\n$/);
      expect((await probe(behaviour, '--debug')).stderr).toMatch(/^ +at /m);
    },
  );

  it('exits though a timer is left running', async () => {
    expect((await probe('leak')).code).toBe(0);
  });

  it('writes all of a large output', async () => {
    const { code, stdout } = await probe('flood');
    expect([code, stdout.length]).toEqual([0, 4_500_000]);
  });

  it('is quiet when the reader leaves', async () => {
    const { child, result } = begin('flood');
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await result).toMatchObject({ code: 0, stderr: '' });
  });

  it.skipIf(!existsSync('/dev/full'))('fails when its output cannot be stored', async () => {
    const { result } = start('sh', ['-c', '"$0" "$1" probe --do flood >/dev/full', node, program]);
    expect(await result).toMatchObject({ code: 2, stderr: expect.stringContaining('the disk is full') });
  });

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('lets the command clean up on %s', async (signal, code) => {
    const stderr = `ready\ncleaned up\nerror: cancelled by ${signal}\n`;
    expect(await signalWhenReady(begin('tidy'), signal)).toEqual({ code, stdout: '', stderr });
  });
});

it('gives up on a command that ignores a signal', async () => {
  const started = start(process.execPath, [program, 'probe', '--do', 'stubborn']);
  expect((await signalWhenReady(started, 'SIGINT')).code).toBe(130);
});
