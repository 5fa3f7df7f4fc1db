import { describe, expect, it } from 'vitest';
import { complete } from '../../../src/cli/complete.ts';
import { commands } from '../../../src/commands/index.ts';
import { longName } from '../../../src/commands/parse-options.ts';

const answer = (line) => complete(line.split(' '), commands).replace(/\t.*/g, '').trim().split('\n');

describe('completion', () => {
  it.each([
    ['rec', 'words recipe'],
    ['--debug rec', 'words recipe'],
    ['--v', 'words --version'],
    ['recipe l', 'words list'],
    ['help preflight w', 'words webhook'],
    ['recipe list --no-h', 'words --no-health'],
    ['recipe --no-h', 'words'],
    ['bundle -d argo', 'words argocd argocd-helm'],
    ['bundle --deployer=f', 'words --deployer=flux'],
    ['validate --phase readiness,d', 'words readiness,deployment'],
    ['validate --fail-on-error=f', 'words --fail-on-error=false'],
    ['validate --no-cluster --recipe ', 'files'],
    ['bundle --output=', 'folders'],
    ['bundle --set ', 'words'],
    ['diff a.yaml ', 'files'],
    ['export a.json b.json ', 'files'],
    ['diff --baseline a.yaml b.yaml x', 'words'],
    ['completion ', 'words bash zsh fish'],
    ['nonsense ', 'words'],
  ])('of "%s" is %s', (line, expected) => {
    expect(answer(line).join(' ')).toBe(expected);
  });

  it.each(commands)('reaches $name, its flags and their choices', ({ name, options }) => {
    expect(answer(name)).toContain(name.split(' ').at(-1));
    for (const [key, { choices }] of Object.entries(options)) {
      const flag = `--${longName(key)}`;
      expect(answer(`${name} --`)).toContain(flag);
      if (choices) expect(answer(`${name} ${flag} `).slice(1)).toEqual(choices);
    }
  });
});
