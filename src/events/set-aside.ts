import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { invalid } from '../core/errors.ts';
import { parseJson } from '../core/json.ts';
import { isMap } from '../documents/value.ts';
import { appendLines, onFile, recoverLines, sizeOf } from './line-file.ts';
import type { Lock } from './lock.ts';

export interface SetAside {
  file: string;
  add(text: string, reason: string): void;
  /** Hands every event to `keep`, and empties the file once that has returned. */
  takeBack(keep: (texts: string[]) => void): void;
  count(): number;
  bytes(): number;
}

/** The events that the sink refused, one on each line with the reason. */
export function openSetAside(folder: string, lock: Lock): SetAside {
  const file = join(folder, 'set-aside.jsonl');
  const earlier = recoverLines(file);
  let [count, bytes] = [earlier.length, sizeOf(earlier)];

  function eventOf(line: string, index: number): string[] {
    if (line.trim() === '') return [];
    const record = parseJson(line);
    if (isMap(record) && isMap(record.event)) return [JSON.stringify(record.event)];
    throw invalid('this line holds no event', {
      at: { file, line: index + 1 },
      remedy: 'Mend or remove it.',
    });
  }

  return {
    file,
    add(text, reason) {
      lock.check();
      const line = JSON.stringify({ time: new Date().toISOString(), reason, event: parseJson(text) ?? text });
      appendLines(file, [line]);
      count++;
      bytes += sizeOf([line]);
    },
    takeBack(keep) {
      // A kill between setting an event aside and saving the resume point sets it aside twice.
      keep([...new Set(recoverLines(file).flatMap(eventOf))]);
      onFile('write', file, () => {
        rmSync(file, { force: true });
      });
      [count, bytes] = [0, 0];
    },
    count: () => count,
    bytes: () => bytes,
  };
}
