import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { scratch } from './files.ts';
import { readEnvironmentFile, workflowCommands } from './runner-protocol.ts';

const product = inject('product');

/** A fresh build, laid out as a runner checks it out: action.yml, actions/, dist/ and examples/. */
export const productRoot = product.root;

/** For `describe.each(runtimes)('on $name', ({ node }) => ...)`. */
export const runtimes = product.runtimes;

/**
 * Starts a program with only PATH, an empty HOME and `env`. `result` gives `{ code, stdout, stderr }`.
 * With `input: null`, standard input stays open.
 */
export function start(program, args, { cwd = scratch(), env = {}, input = '' } = {}) {
  const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH, HOME: scratch(), ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  // A program may exit without reading its input.
  child.stdin.on('error', () => undefined);
  if (input !== null) child.stdin.end(input);
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (chunk) => (text[name] += chunk));
  const result = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...text }));
  });
  return { child, result };
}

/** Starts the built CLI and gives `{ child, result }`, for tests that signal it. */
export function startAicr(args, { node = process.execPath, ...options } = {}) {
  return start(node, [join(productRoot, 'dist/aicr.cjs'), ...args], options);
}

export function aicr(args, options = {}) {
  return startAicr(args, options).result;
}

/** The root action is named `run`. */
export function actionFolder(name) {
  return name === 'run' ? productRoot : join(productRoot, 'actions', name);
}

export function actionMetadata(name) {
  return parse(readFileSync(join(actionFolder(name), 'action.yml'), 'utf8'));
}

/** Starts an action as the runner does, in the workspace `cwd`. An array input is one item on each line. */
export function startAction(name, inputs = {}, options = {}) {
  const { inputs: declared, runs } = actionMetadata(name);
  const unknown = Object.keys(inputs).filter((input) => !(input in declared));
  if (unknown.length > 0) throw new Error(`the ${name} action has no input ${unknown.join(', ')}`);
  const variables = Object.entries(declared).map(([input, { default: fallback = '' }]) => [
    `INPUT_${input.toUpperCase()}`,
    [inputs[input] ?? (fallback === '${{ toJson(matrix) }}' ? 'null' : fallback)].flat().join('\n'),
  ]);
  const { node = process.execPath, env, ...rest } = options;
  const main = join(actionFolder(name), runs.main);
  return startStep(node, [main], { ...rest, env: { ...Object.fromEntries(variables), ...env } });
}

/** Gives `{ code, stdout, stderr, outputs, state, exported, path, summary, commands, annotations }`. */
export function runAction(name, inputs = {}, options = {}) {
  return startAction(name, inputs, options).result;
}

/** Starts a program as a step of a job, with the runner's environment files. */
export function startStep(program, args, { cwd = scratch(), env = {} } = {}) {
  const names = ['GITHUB_OUTPUT', 'GITHUB_STATE', 'GITHUB_ENV', 'GITHUB_PATH', 'GITHUB_STEP_SUMMARY'];
  const temp = scratch(Object.fromEntries(names.map((name) => [name, ''])));
  const files = Object.fromEntries(names.map((name) => [name, join(temp, name)]));
  const runner = { CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: cwd, RUNNER_TEMP: temp, ...files };
  const { child, result } = start(program, args, { cwd, env: { ...runner, ...env } });
  const read = (name) => readFileSync(files[name], 'utf8');
  const collect = (ended) => {
    const commands = workflowCommands(`${ended.stdout}\n${ended.stderr}`);
    return {
      ...ended,
      outputs: readEnvironmentFile(read('GITHUB_OUTPUT')),
      state: readEnvironmentFile(read('GITHUB_STATE')),
      exported: readEnvironmentFile(read('GITHUB_ENV')),
      path: read('GITHUB_PATH').split('\n').filter(Boolean),
      summary: read('GITHUB_STEP_SUMMARY'),
      commands,
      // Each is { level, message } and any of title, file and line.
      annotations: commands
        .filter(({ name }) => ['error', 'warning', 'notice'].includes(name))
        .map(({ name, properties: { line, ...properties }, message }) => ({
          level: name,
          message,
          ...properties,
          ...(line && { line: Number(line) }),
        })),
    };
  };
  return { child, result: result.then(collect) };
}
