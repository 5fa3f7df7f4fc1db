import type { Cost } from './measure.ts';

/** Ten times the input may cost this many times the time. */
const maxGrowth = 12;

/** A table row: the name, both times, the growth, its budget and the larger run's memory. */
export function growthRow(name: string, small: Cost, large: Cost): string {
  const growth = large.milliseconds / small.milliseconds;
  const cells = [
    name,
    `${small.milliseconds.toFixed(0)} ms`,
    `${large.milliseconds.toFixed(0)} ms`,
    `${growth.toFixed(1)} ×${growth > maxGrowth ? ' OVER' : ''}`,
    `${maxGrowth} ×`,
    `${large.mebibytes.toFixed(0)} MiB`,
  ];
  return `| ${cells.join(' | ')} |`;
}
