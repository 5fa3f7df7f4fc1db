import { hash } from 'node:crypto';
import { getInput } from '@actions/core';
import { markerFor } from '../github/body.ts';
import { codeSpan } from '../report/markdown-text.ts';
import { clip, oneLine } from '../report/phrases.ts';

export interface Job {
  /** A hidden line that is the same in each run of this step, and in no other step or job. */
  signature: string;
  /** Markdown that tells a reader which job it is. */
  caption: string;
  inMatrix: boolean;
}

/** The job that this step is part of. No variable holds the matrix, so the default of an input brings it. */
export function thisJob(): Job {
  const { GITHUB_WORKFLOW: workflow = '', GITHUB_JOB: job = '', GITHUB_ACTION: step = '' } = process.env;
  const matrix = oneLine(getInput('matrix')).replace(/^(?:null|\{ ?\})$/, '');
  const key = hash('sha256', JSON.stringify([workflow, job, step, matrix])).slice(0, 16);
  const names = [workflow, job, matrix].filter(Boolean).map((name) => codeSpan(clip(name, 200)));
  return { signature: markerFor('job', key), caption: names.join(' / '), inMatrix: matrix !== '' };
}
