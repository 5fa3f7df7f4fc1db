import { existsSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readOptions, readRequest } from '../../src/cli/arguments.ts';
import { commands } from '../../src/commands/index.ts';
import { serverOptions } from '../../src/server/options.ts';
import { scratch } from '../support/files.ts';
import { blocksOf, pages, readPage } from '../support/manual.ts';
import { productRoot, start } from '../support/product.ts';

/** The `aicr` and `aicrd` commands of a block, each as its words. Variables stay as they are written. */
function commandLinesOf(block) {
  const plain = block.replaceAll('\\\n', ' ').replace(/node dist\/(aicrd?)\.cjs/g, '$1');
  const tokens = plain.match(/#.*|[<>]\s*[^\s(]+|[\n|&;()]|(?:'[^'\n]*'|"[^"\n]*"|[^\s|&;()<>])+/g) ?? [];
  const lines = [[]];
  for (const token of tokens) {
    const words = lines.at(-1);
    if (/^[\n|&;()]$/.test(token)) lines.push([]);
    else if (/^[#<>]/.test(token) || (words.length === 0 && /^(\$$|\w+=)/.test(token))) continue;
    else words.push(token.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
  }
  // A bare name defines a shell function.
  return lines.filter(([program, first]) => program === 'aicrd' || (program === 'aicr' && first));
}

function parseLine([program, ...args]) {
  return program === 'aicrd'
    ? readOptions(args, serverOptions, {}, program)
    : readRequest(args, commands, {});
}

describe('documented command lines', () => {
  const lines = pages.flatMap((page) => [
    ...blocksOf(page, 'sh', 'bash').map((block) => ({ page, block })),
    ...blocksOf(page, 'console', 'text').map((block) => ({ page, block: block.replace(/^(?!\$ ).*/gm, '') })),
  ]);
  const cases = lines.flatMap(({ page, block }) =>
    commandLinesOf(block).map((words) => [page, words.join(' '), words]),
  );

  it.each(cases)('%s: %s', (_page, _line, words) => {
    expect(() => parseLine(words)).not.toThrow();
  });

  it('are found in pipes, over several lines and after variables, and can be refused', () => {
    const block = `a | aicr diff 'a b' \\\n  - >out # aicr not\nA=1 aicrd --prot 1\n$ aicr snapsot`;
    const [diff, server, snapshot, ...others] = commandLinesOf(block);
    expect([diff, others]).toEqual([['aicr', 'diff', 'a b', '-'], []]);
    expect(() => parseLine(server)).toThrow('unknown flag --prot');
    expect(() => parseLine(snapshot)).toThrow('unknown command');
  });
});

it('every npm script that the manual names exists', () => {
  const named = pages.flatMap((page) => [...readPage(page).matchAll(/\bnpm (?:run ([\w:-]+)|(test)\b)/g)]);
  const names = new Set(named.map(([, script, test]) => script ?? test));
  expect(Object.keys(JSON.parse(readPage('package.json')).scripts)).toEqual(
    expect.arrayContaining([...names]),
  );
  expect(blocksOf('README.md', 'sh')).toContain('npm ci && npm test\n');
});

describe('in a clone with nothing installed', () => {
  async function follow(script) {
    const cwd = scratch();
    for (const name of ['dist', 'examples']) symlinkSync(join(productRoot, name), join(cwd, name));
    const env = { PATH: `${dirname(process.execPath)}:${process.env.PATH}` };
    const result = await start('bash', ['-ec', script], { cwd, env }).result;
    return { ...result, has: (path) => existsSync(join(cwd, path)) };
  }

  it("the README's command writes what it promises, and fails the outdated cluster", async () => {
    const [command] = blocksOf('README.md', 'sh');
    const { code, stderr, has } = await follow(command);
    expect(code, stderr).toBe(0);
    expect([has('out/summary.md'), has('out/bundle/README.md')]).toEqual([true, true]);
    expect((await follow(command.replace('eks-h100', 'eks-h100-outdated'))).code).toBe(8);
  });

  it('the first step of getting started passes one cluster and fails the other', async () => {
    const [fitting, outdated, ...rest] = blocksOf('docs/getting-started.md', 'sh');
    expect(rest.filter((block) => !block.includes('--kubeconfig'))).toEqual([]);
    const { code, stderr, has } = await follow(fitting + outdated);
    expect(code, stderr).toBe(8);
    const written = ['out/snapshot.yaml', 'out/recipe.yaml', 'out/bundle/deploy.sh', 'old/summary.md'];
    expect(written.filter((path) => !has(path))).toEqual([]);
  });
});
