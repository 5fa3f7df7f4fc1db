import type { Work } from './measure.ts';

export interface Row extends Work {
  name: string;
  /** The budgets: a multiple of a bare Node start, and peak memory. */
  maxRatio: number;
  maxMebibytes: number;
}

export interface Bench {
  /** A fresh build's dist/. */
  dist: string;
  /** An empty working directory. */
  cwd: string;
}

/** What each file in groups/ exports as `prepare`. */
export type Prepare = (bench: Bench) => { input: string; rows: Row[] };

export interface Group {
  prepare?: Prepare;
  /** In place of `prepare`, for a group that has its own baseline. */
  runAlone?: (bench: Bench) => void | Promise<void>;
  /** Set by a group that needs the test cluster. Shown where that cannot run. */
  clusterBudget?: string;
}
