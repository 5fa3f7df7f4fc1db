import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';

export const person = { name: 'reviewer', email: 'reviewer@example.com' };

/** Runs git in a folder, apart from the user's own configuration. Gives bytes. */
export function gitBytes(cwd, args, { input, env } = {}) {
  const isolated = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
  const options = { cwd, input, stdio: 'pipe', maxBuffer: Infinity };
  return execFileSync('git', args, { ...options, env: { ...isolated, ...env } });
}

const answers = new Map();

/** What is read of objects by their ids never changes. */
const isLasting = ([command, ...args]) =>
  ['rev-parse', 'ls-tree', 'log', 'merge-base', 'rev-list', 'diff-tree'].includes(command) &&
  args.every((arg) => /^(?:-|[\da-f]{40}(?:$|[:^]|\.\.[\da-f]{40}$))/.test(arg));

/** Gives text. Starting git is most of what these tests cost, so a lasting answer is asked for once. */
export function git(cwd, args, options) {
  const key = JSON.stringify([cwd, args]);
  const answer = answers.get(key) ?? String(gitBytes(cwd, args, options)).replace(/\n$/, '');
  if (isLasting(args)) answers.set(key, answer);
  return answer;
}

/** Undefined where git says no. */
export function tryGit(cwd, args) {
  try {
    return git(cwd, args);
  } catch (error) {
    if (typeof error.status !== 'number') throw error;
    return undefined;
  }
}

/** The id of the object of this type that a name leads to. */
export const resolve = (cwd, name, type = 'commit') =>
  tryGit(cwd, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{${type}}`]);

export const isAncestor = (cwd, older, newer) =>
  tryGit(cwd, ['merge-base', '--is-ancestor', older, newer]) !== undefined;

/** Writes a loose object into a bare repository, which spares a start of git for each file. */
export function writeBlob(cwd, content) {
  const object = Buffer.concat([Buffer.from(`blob ${Buffer.byteLength(content)}\0`), Buffer.from(content)]);
  const sha = hash('sha1', object);
  const folder = join(cwd, 'objects', sha.slice(0, 2));
  const file = join(folder, sha.slice(2));
  mkdirSync(folder, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, deflateSync(object));
  return sha;
}

export function listTree(cwd, tree, flags = []) {
  const lines = git(cwd, ['ls-tree', '-z', '-l', ...flags, tree]).split('\0');
  return lines.filter(Boolean).map((line) => {
    const [, mode, type, sha, size, path] = /^(\d+) (\w+) (\w+) +(\S+)\t(.*)$/s.exec(line);
    return { path, mode, type, sha, ...(type === 'blob' && { size: Number(size) }) };
  });
}

/** The tree `base` with `{ path, mode, sha }` entries put in, in order. A null sha takes the path out. */
export function writeTree(cwd, base, entries) {
  const key = JSON.stringify([cwd, base, entries]);
  if (!answers.has(key)) answers.set(key, buildTree(cwd, base, entries));
  return answers.get(key);
}

function buildTree(cwd, base, entries) {
  let files = base ? listTree(cwd, base, ['-r']) : [];
  for (const entry of entries) {
    const inside = (file) => ({ ...file, path: `${entry.path}/${file.path}` });
    files = files.filter(({ path }) => path !== entry.path && !path.startsWith(`${entry.path}/`));
    if (entry.sha === null) continue;
    files.push(...(entry.mode === '040000' ? listTree(cwd, entry.sha, ['-r']).map(inside) : [entry]));
  }
  const env = { GIT_INDEX_FILE: join(cwd, 'next-tree') };
  rmSync(env.GIT_INDEX_FILE, { force: true });
  const input = files.map(({ mode, sha, path }) => `${mode} ${sha}\t${path}\0`).join('');
  git(cwd, ['update-index', '-z', '--index-info'], { input, env });
  return git(cwd, ['write-tree'], { env });
}

export function writeCommit(cwd, { tree, parents, message, author = person, committer = author }) {
  const env = {};
  for (const [role, who] of Object.entries({ AUTHOR: author, COMMITTER: committer })) {
    env[`GIT_${role}_NAME`] = who.name;
    env[`GIT_${role}_EMAIL`] = who.email;
    env[`GIT_${role}_DATE`] = who.date;
  }
  return git(cwd, ['commit-tree', tree, ...parents.flatMap((sha) => ['-p', sha])], { input: message, env });
}

/** Commits as `git log` selects them, newest first. */
export function readCommits(cwd, selection) {
  const format = '--format=%H%n%T%n%P%n%an%n%ae%n%aI%n%cn%n%ce%n%cI%n%B';
  const records = git(cwd, ['log', '-z', '--topo-order', format, ...selection]).split('\0');
  return records.filter(Boolean).map((record) => {
    const [sha, tree, parents, ...lines] = record.split('\n');
    const identity = ([name, email, date]) => ({ name, email, date });
    return {
      sha,
      tree,
      parents: parents.split(' ').filter(Boolean),
      author: identity(lines),
      committer: identity(lines.slice(3)),
      message: lines.slice(6).join('\n').trimEnd(),
    };
  });
}
