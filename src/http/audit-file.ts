import {
  accessSync,
  appendFileSync,
  chmodSync,
  constants,
  lstatSync,
  mkdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { invalid, systemCodeOf } from '../core/errors.ts';
import { fileError } from '../documents/file-errors.ts';
import { moveToBackup, tidyBackups } from './audit-backups.ts';
import type { AuditSettings } from './audit-settings.ts';

const mode = 0o600;
const abandonedLockMs = 3000;

/**
 * Returns the function that appends a line. It is synchronous, so that a line is in the file before
 * the process can exit, and it holds no descriptor, so that another process may rotate the file.
 */
export function openRotatingFile(
  settings: AuditSettings,
  onError: (error: unknown) => void,
): (line: string) => void {
  const { file, rotates } = prepare(settings.file);
  const attempt = <T>(step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      onError(error);
      return undefined;
    }
  };
  const write = (line: string): void => {
    attempt(() => {
      appendFileSync(file, line, { mode });
    });
  };
  if (!rotates) return write;

  const tidy = (): void => {
    tidyBackups({ ...settings, file });
  };
  attempt(tidy);
  return (line) => {
    const lock = `${file}.lock`;
    // The line is written even if the lock or the rotation fails.
    const hasRotated = attempt(() => {
      acquire(lock);
      const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
      const isFull = size > 0 && size + Buffer.byteLength(line) > settings.maxBytes;
      if (isFull) moveToBackup(file);
      return isFull;
    });
    write(line);
    attempt(() => {
      rmSync(lock, { force: true });
      if (hasRotated) tidy();
    });
  };
}

/** Creates the file. A device or a pipe, such as /dev/stderr, is only appended to. */
function prepare(file: string): { file: string; rotates: boolean } {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o755 });
    appendFileSync(file, '', { mode });
    const stats = statSync(file);
    if (!stats.isFile() || file.startsWith('/dev/std')) return { file, rotates: false };
    const target = realpathSync(file);
    accessSync(dirname(target), constants.W_OK);
    if ((stats.mode & 0o777) !== mode) chmodSync(target, mode);
    return { file: target, rotates: true };
  } catch (error) {
    throw invalid(fileError('write', file, error).problem.replace('write it', 'open the audit log'), {
      at: { file },
      remedy: 'Point --audit-log or AUDIT_LOG_BASE_PATH into a folder that you can write to.',
      cause: error,
    });
  }
}

/** The lock is held for one append, so one that outlasts the wait belongs to a process that was killed. */
function acquire(lock: string): void {
  for (;;) {
    try {
      writeFileSync(lock, '', { flag: 'wx', mode });
      return;
    } catch (error) {
      if (systemCodeOf(error) !== 'EEXIST') throw error;
    }
    const since = lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    if (since !== undefined && Math.abs(Date.now() - since) > abandonedLockMs) rmSync(lock, { force: true });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  }
}
