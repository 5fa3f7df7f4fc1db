import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  truncateSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { parseJson } from '../core/json.ts';
import { fileError } from '../documents/file-errors.ts';
import { isMap } from '../documents/value.ts';

/** Gives a failure of the file system the name of its file. */
export function onFile<T>(verb: 'read' | 'write', file: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw fileError(verb, file, error);
  }
}

export function sizeOf(lines: readonly string[]): number {
  return lines.reduce((total, line) => total + Buffer.byteLength(line) + 1, 0);
}

/** The lines are on disk when this returns. If it throws, the file is as it was. */
export function appendLines(file: string, lines: readonly string[]): void {
  onFile('write', file, () => {
    const descriptor = openSync(file, 'a', 0o600);
    const { size } = fstatSync(descriptor);
    try {
      appendFileSync(descriptor, `${lines.join('\n')}\n`);
      fsyncSync(descriptor);
      if (size === 0) syncFolder(dirname(file));
    } catch (error) {
      ftruncateSync(descriptor, size);
      throw error;
    } finally {
      closeSync(descriptor);
    }
  });
}

/** The whole lines of a file. One that a kill left unfinished was never confirmed, and is cut off. */
export function recoverLines(file: string): string[] {
  const bytes = onFile('read', file, () => (existsSync(file) ? readFileSync(file) : Buffer.alloc(0)));
  const whole = bytes.lastIndexOf('\n') + 1;
  // An editor may save a complete last line without its line break.
  if (isMap(parseJson(bytes.toString('utf8', whole)))) {
    appendLines(file, ['']);
    return bytes.toString('utf8').split('\n');
  }
  if (whole < bytes.length)
    onFile('write', file, () => {
      truncateSync(file, whole);
    });
  return bytes.toString('utf8', 0, whole).split('\n').slice(0, -1);
}

/** A new file's name survives a power cut only once its folder is synced, which Windows cannot do. */
function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
