import type { BundleOptions } from '../../bundle/options.ts';
import type { Allowlists } from '../allowlists.ts';
import type { ServedFiles } from './served-files.ts';
import type { ForbiddenMarks } from './marks.ts';

// What the server and its worker send each other. All of it is plain data.

/** Given to a worker once, when it starts. */
export interface Setup {
  files: ServedFiles;
  allowlists: Allowlists;
  forbidden: ForbiddenMarks;
}

export interface Job {
  body: Uint8Array;
  options: BundleOptions;
}

export interface Built {
  zip: Uint8Array;
  files: number;
  /** Of the files, before they were deflated. */
  bytes: number;
  digest: string;
  warnings: string[];
  milliseconds: number;
}

/** The client's fault. */
export interface Refused {
  status: 400 | 413;
  message: string;
  details?: Record<string, unknown>;
}

export type Result = Built | Refused;
