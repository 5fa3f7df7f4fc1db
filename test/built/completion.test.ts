import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/files.ts';
import { productRoot, start } from '../support/product.ts';
import { lacks } from '../support/programs.ts';

// What is typed before Tab, and the arguments that the shell then passes.
const cases = [
  ['rec', 'recipe'],
  ['recipe li', 'recipe|list'],
  ['recipe list --no-h', 'recipe|list|--no-health'],
  ['bundle -d fl', 'bundle|-d|flux'],
  ['bundle --deployer=fl', 'bundle|--deployer=flux'],
  ['validate --phase readiness,dep', 'validate|--phase|readiness,deployment'],
  ['validate --recipe my', 'validate|--recipe|my recipe.yaml'],
  ['validate --recipe=my', 'validate|--recipe=my recipe.yaml'],
  ['diff cm://a/b my', 'diff|cm://a/b|my recipe.yaml'],
  ['recipe --data ov', 'recipe|--data|overlays'],
  ['bundle --set my', 'bundle|--set|my'],
];

const shells = {
  bash: ['bash --norc -i', 'source <(aicr completion bash)'],
  zsh: ['zsh -f -i', 'autoload compinit; compinit -u -D; source <(aicr completion zsh)'],
  fish: ['fish -i', 'aicr completion fish | source'],
};

// It completes with the product, and prints any other call.
const standIn = `#!/bin/sh
case $1 in __complete | completion) exec "${process.execPath}" "${join(productRoot, 'dist/aicr.cjs')}" "$@" ;; esac
IFS='|'; echo "called <$*>"
`;

describe.each(Object.entries(shells))('Tab in %s', (shell, [command, load]) => {
  it.skipIf(lacks(shell, 'script'))('completes commands, flags, choices and paths', async () => {
    const cwd = scratch({ 'bin/aicr': standIn, 'my recipe.yaml': '', 'overlays/a': '', 'overview.md': '' });
    // Without this folder, fish reads every manual page in the background.
    const HOME = scratch({
      '.local/share/fish/generated_completions/none': '',
      '.cache/fish/generated_completions/none': '',
    });
    const env = { PATH: `${cwd}/bin:${process.env.PATH}`, TERM: 'dumb', HOME };
    // `script` gives the shell a terminal.
    const { child, result } = start('script', ['-qc', command, '/dev/null'], { cwd, env, input: null });
    let screen = '';
    child.stdout.on('data', (text) => (screen += text));
    const calls = () => [...screen.matchAll(/called <(.*?)\/?>/g)].map(([, words]) => words);

    child.stdin.write(`${load}\n`);
    for (const [index, [typed, expected]] of cases.entries()) {
      child.stdin.write(`aicr ${typed}\t\n`);
      await expect.poll(() => calls()[index], { timeout: 60_000 }).toBeDefined();
      expect(calls()[index]).toBe(expected);
    }
    child.stdin.write('exit\n');
    await result;
  });
});
