import type { Position } from '../../core/errors.ts';
import type { Path } from '../../documents/value.ts';
import type { ChartValues, GlobalValues } from './schema.ts';

/** Values of the right shape, and the means to speak of one by its path within the chart's values. */
export interface Given {
  chart: ChartValues;
  global: GlobalValues;
  locate: (path: Path) => Position;
  /** `problem` continues a sentence that starts with the setting's name. */
  refuse: (path: Path, problem: string, remedy: string) => never;
  warn: (path: Path, problem: string) => void;
}

/** The index of the first item that an earlier one equals, or -1. */
export function firstRepeat(items: readonly string[]): number {
  return items.findIndex((item, index) => items.indexOf(item) < index);
}
