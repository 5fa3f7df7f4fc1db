import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { invalid } from '../core/errors.ts';
import { parseJson } from '../core/json.ts';
import { isMap } from '../documents/value.ts';
import { onFile } from './line-file.ts';

const format = 1;
const name = 'position.json';

/** The number of the first event that is not finished. Absent if the file is missing or damaged. */
export function readPosition(folder: string): number | undefined {
  const file = join(folder, name);
  const saved = parseJson(onFile('read', file, () => (existsSync(file) ? readFileSync(file, 'utf8') : '')));
  if (!isMap(saved)) return undefined;
  if (typeof saved.format === 'number' && saved.format !== format) {
    throw invalid(`the event log has format ${saved.format}, and this release reads format ${format}`, {
      at: { file },
      remedy: 'Use the release that wrote it, or another --event-log.',
    });
  }
  return v.is(v.pipe(v.number(), v.safeInteger(), v.minValue(0)), saved.next) ? saved.next : undefined;
}

/** Not synced: losing it only sends events again. */
export function writePosition(folder: string, next: number): void {
  const file = join(folder, name);
  onFile('write', file, () => {
    writeFileSync(`${file}.tmp`, `${JSON.stringify({ format, next })}\n`);
    renameSync(`${file}.tmp`, file);
  });
}
