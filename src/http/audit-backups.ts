import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join, parse } from 'node:path';
import { systemCodeOf } from '../core/errors.ts';
import { MiB } from '../documents/limits.ts';
import type { AuditSettings } from './audit-settings.ts';

const dayMs = 24 * 60 * 60 * 1000;

/** Renames `pod-audit.log` to `pod-audit-2026-04-22T12-00-00.000.log`, never over an earlier backup. */
export function moveToBackup(file: string): void {
  let time = Date.now();
  while (existsSync(backupPath(file, time)) || existsSync(`${backupPath(file, time)}.gz`)) time++;
  renameSync(file, backupPath(file, time));
}

/** Removes the backups that are too many or too old, and compresses the rest. */
export function tidyBackups({ file, maxBackups, maxAgeDays, compress }: AuditSettings): void {
  for (const [newer, time] of backupTimes(file).entries()) {
    const backup = backupPath(file, time);
    const tooMany = maxBackups > 0 && newer >= maxBackups;
    const tooOld = maxAgeDays > 0 && Date.now() - time > maxAgeDays * dayMs;
    if (tooMany || tooOld) for (const path of [backup, `${backup}.gz`]) rmSync(path, { force: true });
    else if (compress) gzip(backup);
  }
}

function backupPath(file: string, time: number): string {
  const { dir, name, ext } = parse(file);
  return join(dir, `${name}-${new Date(time).toISOString().slice(0, -1).replaceAll(':', '-')}${ext}`);
}

/** Newest first. */
function backupTimes(file: string): number[] {
  const { dir, name } = parse(file);
  const times = new Set<number>();
  for (const entry of readdirSync(dir)) {
    const stamp = /^-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3})/.exec(entry.slice(name.length));
    const time = stamp ? Date.parse(`${stamp.slice(1).join(':')}Z`) : NaN;
    if (Number.isNaN(time)) continue;
    const backup = backupPath(file, time);
    if ([backup, `${backup}.gz`].includes(join(dir, entry))) times.add(time);
  }
  return [...times].sort((a, b) => b - a);
}

function gzip(backup: string): void {
  let source: number;
  try {
    source = openSync(backup, 'r');
  } catch (error) {
    // Already compressed, perhaps just now by another process.
    if (systemCodeOf(error) === 'ENOENT') return;
    throw error;
  }
  const temporary = `${backup}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    const { gzipSync } = process.getBuiltinModule('node:zlib');
    // A gzip file may be a series of members, which keeps memory small.
    const chunk = Buffer.allocUnsafe(4 * MiB);
    let length: number;
    do {
      length = readSync(source, chunk);
      appendFileSync(temporary, gzipSync(chunk.subarray(0, length)), { mode: 0o600 });
    } while (length > 0);
    renameSync(temporary, `${backup}.gz`);
    rmSync(backup, { force: true });
  } finally {
    closeSync(source);
    rmSync(temporary, { force: true });
  }
}
