import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { repositoryRoot, scratch } from '../../support/files.ts';

describe('scripts/release.sh', () => {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  let cwd, origin;
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
      cwd,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  const step = (name) =>
    spawnSync('bash', [join(repositoryRoot, 'scripts/release.sh'), name], { cwd, env, encoding: 'utf8' });
  const release = () => ['check', 'tag', 'major'].map((name) => step(name).status);
  const tags = () =>
    Object.fromEntries(
      git('-C', origin, 'for-each-ref', '--format=%(refname:short) %(objectname)', 'refs/tags')
        .split('\n')
        .filter(Boolean)
        .map((line) => line.split(' ')),
    );

  function commit(version, built = version) {
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ version }));
    writeFileSync(join(cwd, 'dist/aicr.cjs'), `console.log('aicr version ${built} (aicr-actions)')`);
    git('add', '.');
    git('commit', '--allow-empty', '--message', version);
    return git('rev-parse', 'HEAD');
  }

  beforeEach(() => {
    [cwd, origin] = [scratch({ 'dist/aicr.cjs': '' }), scratch()];
    git('init', '--bare', origin);
    git('init');
    git('remote', 'add', 'origin', origin);
  });

  it('tags each release, and keeps each major tag on its newest', () => {
    const at = {};
    for (const version of ['1.9.0', '1.10.0', '1.9.1', '10.0.0']) {
      at[`v${version}`] = commit(version);
      expect(release()).toEqual([0, 0, 0]);
    }
    expect(tags()).toEqual({ ...at, v1: at['v1.10.0'], v10: at['v10.0.0'] });
    expect(step('check').stdout).toBe('version=10.0.0\ntag=v10.0.0\n');
  });

  it('finishes a release that is already tagged, also by hand', () => {
    const head = commit('1.0.0');
    git('tag', '--annotate', '--message', 'First', 'v1.0.0');
    git('push', 'origin', 'v1.0.0');
    expect(release()).toEqual([0, 0, 0]);
    expect(tags().v1).toBe(head);
  });

  it('never moves a version to another commit', () => {
    const first = commit('1.0.0');
    release();
    commit('1.0.0');
    expect(release()).toEqual([2, 2, 2]);
    expect(tags()).toEqual({ 'v1.0.0': first, v1: first });
  });

  it.each([
    ['check', '1.1.0', '1.0.0', 'dist/ is not version 1.1.0'],
    ['check', '1.1.0-rc.1', '1.1.0-rc.1', 'Use X.Y.Z'],
    ['major', '1.1.0', '1.1.0', 'not tagged yet'],
  ])('%s refuses %s, built as %s', (name, version, built, message) => {
    commit(version, built);
    expect(step(name)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(tags()).toEqual({});
  });

  it('does not take a remote that it cannot read for one with no tags', () => {
    commit('1.0.0');
    git('remote', 'set-url', 'origin', join(origin, 'missing'));
    expect(step('check').status).not.toBe(0);
  });
});

it.each(readdirSync(join(repositoryRoot, '.github/workflows')))(
  '%s pins every action of others by commit',
  (name) => {
    const uses = readFileSync(join(repositoryRoot, '.github/workflows', name), 'utf8').match(/uses: [^.].*/g);
    expect(uses.filter((line) => !/@[0-9a-f]{40} # v[\d.]+$/.test(line))).toEqual([]);
  },
);
