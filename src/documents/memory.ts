import { invalid } from '../core/errors.ts';
import { MiB } from './limits.ts';

/** Roughly the bytes of heap that reading a text takes. A small text counts as none. */
export function parsingCost(text: string): number {
  if (text.length < MiB) return 0;
  let cost = 2 * text.length;
  let isQuoted = false;
  let isCounted = false;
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
    else if (mark === ':' || mark === '[' || mark === '{') {
      cost += 280;
      isCounted = mark === ':';
    } else if (mark === ',' || (mark === '-' && text.charCodeAt(at + 1) <= 32)) {
      // The colon of a map's entry has paid for most of it.
      cost += mark === ',' && isCounted ? 90 : 140;
      isCounted = false;
    }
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
  // That includes the young generation, where nothing stays. Node makes it a tenth at most, but does not
  // shrink it along with a size that is given.
  const flags = `${process.env.NODE_OPTIONS ?? ''} ${process.execArgv.join(' ')}`;
  const given = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]) * MiB;
  const lasting = given ? Math.min(given, whole) : whole * 0.9;
  // The program needs some too.
  return Math.max(lasting - 32 * MiB, lasting / 4);
}
