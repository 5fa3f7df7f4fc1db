import { invalid } from '../core/errors.ts';
import { MiB } from './limits.ts';

/** Roughly the bytes of heap that reading a text takes. A small text counts as none. */
export function parsingCost(text: string): number {
  if (text.length < MiB) return 0;
  let cost = 2 * text.length;
  let isQuoted = false;
  // Each mark stands for the parser's events, the values, or the pieces of text that come with it.
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '\n') {
      cost += 32;
      isQuoted = false;
    } else if (mark === '\\') {
      cost += 64;
      at++;
    } else if (mark === '"') isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (mark === ':' || mark === '[' || mark === '{') cost += 280;
    else if (mark === ',' || (mark === '-' && text.charCodeAt(at + 1) <= 32)) cost += 140;
  }
  return cost;
}

export function fitsInHeap(bytes: number): boolean {
  return bytes === 0 || bytes < heapLimit();
}

/** A full heap ends the process with no message of ours, so the refusal has to come first. */
export function requireHeap(bytes: number, file: string): void {
  if (fitsInHeap(bytes)) return;
  const [needed, limit] = [Math.ceil(bytes / MiB), Math.round(heapLimit() / MiB)];
  throw invalid(`reading it would take about ${needed} MiB, beyond the memory limit of ${limit} MiB`, {
    at: { file },
    remedy: 'Check that this is the right file, or raise --max-old-space-size in NODE_OPTIONS.',
  });
}

function heapLimit(): number {
  // Loaded only for a large text, as it would slow every start.
  const { heap_size_limit: whole } = process.getBuiltinModule('node:v8').getHeapStatistics();
  // The limit includes the young generation, where nothing stays, and the program needs some too.
  return Math.max(whole - 224 * MiB, whole / 4);
}
