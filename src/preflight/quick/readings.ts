import { textAt, type SmiElement } from '../../host/nvidia-smi.ts';
import { clip } from '../../report/phrases.ts';
import { advice, failure, warning, type Fault } from './fault.ts';
import type { GpuProcess } from './processes.ts';

/** Each gives undefined where the GPU has no data, which is never zero and never a fault. */
export interface Readings {
  text: (path: string) => string | undefined;
  /** Without its unit. */
  number: (path: string) => number | undefined;
  /** Whether the value is `yes` rather than `no`. */
  flag: (path: string, yes?: string, no?: string) => boolean | undefined;
  processes?: GpuProcess[];
}

/** A fault, `false` if the readings show none, or undefined if the GPU does not report them. */
export type Verdict = Fault | false | undefined;

/** One thing that is judged on every GPU. */
export interface Item {
  id: string;
  name: string;
  /** What holds of a sound GPU, as a sentence. */
  sound: string;
  judge: (readings: Readings) => Verdict[];
  /** What is worth knowing, and no fault. */
  note?: (readings: Readings) => string | undefined;
}

const noData = /^\[?(?:N\/A|Not Supported|Not Found|Requested functionality has been deprecated)\]?$/i;
// Healthy GPUs give these answers too, as under MIG.
const refused = /^\[?(?:Unknown Error|Insufficient Permissions?|Function Not Found)\]?$/i;

/** `onUnread` is given a fault for each value that is there and says nothing that we understand. */
export function readingsOf(gpu: SmiElement, onUnread: (fault: Fault) => void): Readings {
  const unread = (path: string, value: string): void => {
    const kind = refused.test(value) ? warning : failure;
    const fix = advice('Run "nvidia-smi -q" on the machine, and look at that value.');
    onUnread(kind('GPU_VALUE_UNREADABLE', `answers "${clip(value, 80)}" for ${path}`, fix));
  };
  const text = (path: string): string | undefined => {
    const value = textAt(gpu, path);
    if (value === undefined || noData.test(value)) return undefined;
    if (!refused.test(value)) return value;
    unread(path, value);
    return undefined;
  };
  const parsed = <T>(path: string, parse: (value: string) => T | undefined): T | undefined => {
    const value = text(path);
    if (value === undefined) return undefined;
    const result = parse(value);
    if (result === undefined) unread(path, value);
    return result;
  };
  return {
    text,
    number: (path) =>
      parsed(path, (value) =>
        /^-?\d+(?:\.\d+)? ?(?:x|C|MiB)?$/.test(value) ? parseFloat(value) : undefined,
      ),
    flag: (path, yes = 'Yes', no = 'No') =>
      parsed(path, (value) => (isSame(value, yes) ? true : isSame(value, no) ? false : undefined)),
  };
}

export function isSame(value: string, word: string): boolean {
  return value.toLowerCase() === word.toLowerCase();
}

/** Judges a reading, if there is one. */
export function given<T>(value: T | undefined, judge: (value: T) => Verdict): Verdict {
  return value === undefined ? undefined : judge(value);
}

/** The sum of the counters that are reported, if any is. */
export function total({ number }: Readings, paths: string[]): number | undefined {
  const counts = paths.flatMap((path) => number(path) ?? []);
  return counts.length ? counts.reduce((sum, count) => sum + count) : undefined;
}
