import { chmodSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { invalid } from '../core/errors.ts';
import { schemeOf } from '../core/scheme.ts';
import { fileError } from './file-errors.ts';

export interface OutputFile {
  path: string;
  content: string | Uint8Array;
}

interface Staged extends OutputFile {
  /** Absent for a device or a pipe, which cannot be replaced and is written in place. */
  temporary?: string;
  target: string;
}

/**
 * Writes every file beside its target and only then moves them all into place, so that a failure
 * leaves the earlier files whole. `alongside` is another write that must succeed first.
 */
export function writeFiles(files: readonly OutputFile[], alongside?: () => void): void {
  const staged: Staged[] = [];
  try {
    for (const file of files)
      attempt(file, () => {
        stage(file, staged);
      });
    refuseClashes(staged);
    alongside?.();
    for (const file of staged) {
      attempt(file, () => {
        if (file.temporary) renameSync(file.temporary, file.target);
        else writeFileSync(file.target, file.content);
      });
    }
  } catch (error) {
    discard(staged);
    throw error;
  }
}

/** Fails as a write would, for work that cannot be taken back once it is done. */
export function checkWritable(path: string): void {
  const file = { path, content: '' };
  const staged: Staged[] = [];
  try {
    attempt(file, () => {
      stage(file, staged);
    });
  } finally {
    discard(staged);
  }
}

function discard(staged: readonly Staged[]): void {
  for (const { temporary } of staged) if (temporary) rmSync(temporary, { force: true });
}

/** Of two different files for one place, only the later would survive. */
function refuseClashes(staged: readonly Staged[]): void {
  const contents = new Map<string, OutputFile['content']>();
  for (const { path, target, temporary, content } of staged) {
    if (!temporary) continue;
    const place = join(realpathSync(dirname(target)), basename(target));
    if ((contents.get(place) ?? content) !== content) {
      throw invalid(`two outputs would be written to ${path}`, { remedy: 'Give each its own path.' });
    }
    contents.set(place, content);
  }
}

function attempt({ path }: OutputFile, step: () => void): void {
  const scheme = schemeOf(path);
  if (scheme)
    throw invalid(`cannot write to a ${scheme}:// location`, { remedy: 'Give the path of a file.' });
  try {
    step();
  } catch (error) {
    throw fileError('write', path, error);
  }
}

function stage(file: OutputFile, staged: Staged[]): void {
  const existing = statSync(file.path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw Object.assign(new Error('is a directory'), { code: 'EISDIR' });
  if (existing && (!existing.isFile() || file.path.startsWith('/dev/std'))) {
    staged.push({ ...file, target: file.path });
    return;
  }
  // Replace what a link points at, not the link.
  const target = existing ? realpathSync(file.path) : file.path;
  mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target)}.${Math.random().toString(36).slice(2)}.tmp`);
  staged.push({ ...file, temporary, target });
  writeFileSync(temporary, file.content, { flag: 'wx', mode: existing?.mode });
  if (existing) chmodSync(temporary, existing.mode);
}
