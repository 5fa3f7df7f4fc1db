import { readFileSync } from 'node:fs';
import { getInput } from '@actions/core';
import * as v from 'valibot';
import type { MaskingLogger } from '../cli/log.ts';
import { messageOf } from '../core/errors.ts';
import { buildBody, markerFor, runUrl } from '../github/body.ts';
import { keepComment } from '../github/comment.ts';
import { hasStatus } from '../github/github.ts';
import { openAuditLog } from '../http/audit-log.ts';
import { codeSpan } from '../report/markdown-text.ts';
import { toMarkdown } from '../report/markdown.ts';
import { clip } from '../report/phrases.ts';
import type { Report } from '../report/report.ts';
import { thisJob } from './job.ts';

/** How a step ended. `unjudged` is a success with no report, such as a bundle made with no snapshot. */
export type Ending = Report | 'error' | 'unjudged';

const eventSchema = v.object({ pull_request: v.optional(v.object({ number: v.number() })) });

// The verdict is already out, so the job is not held up for long.
const patience = { timeoutMs: 15_000, retryDelaysMs: [500, 2000], maxWaitMs: 65_000 };

/** Keeps the comment of this action and cluster, or else job, true. Whatever goes wrong is a warning. */
export async function comment(command: string, ending: Ending, log: MaskingLogger): Promise<void> {
  try {
    const number = pullRequestNumber();
    if (number === undefined) {
      log.info('No comment is written, as this run is not for a pull request');
      return;
    }
    // Read as they were given, because the step may have failed on another input.
    const cluster = getInput('cluster-name');
    if (![process.env.GITHUB_API_URL, ''].includes(getInput('api-url').replace(/\/+$/, '')))
      throw new Error('the token is for the GitHub that "api-url" names, and the pull request is on another');
    const audit = openAuditLog({ file: getInput('audit-log'), env: process.env, log });
    const { connectGitHub } = await import('../github/client.ts');
    const github = connectGitHub({ token: getInput('token'), log, audit, patience });

    const marker = markerFor('comment', command, cluster);
    const section = (maxBytes: number): string =>
      log.redact(
        typeof ending === 'string'
          ? withoutVerdict(command, cluster, ending)
          : toMarkdown({ ...ending, target: ending.target ?? cluster }, { maxBytes }),
      );
    // With no name to keep them apart, one job's pass would replace another's failure.
    const job = cluster ? undefined : thisJob();
    const caption = job?.caption ? log.redact(`\n\nJob: ${job.caption}`) : '';
    const { signature } = job ?? {};
    const sections = [(room: number) => section(room - Buffer.byteLength(caption)).trimEnd() + caption];
    const body = buildBody({ marker, sections, signature, runUrl: runUrl() });
    const unsignedBecomes = job?.inMatrix
      ? 'Each job of the matrix now has a comment of its own.'
      : undefined;
    const { result, url } = await keepComment(github, { number, marker, signature, body, unsignedBecomes });
    log.info(`Pull request comment ${result}: ${url}`);
  } catch (error) {
    const fork = hasStatus(error, 403) ? ' A run from a fork or from Dependabot has a read-only token.' : '';
    const cause = messageOf(error).replace(/\.?$/, '.');
    log.warn(
      `The pull request comment was not written: ${cause}${fork} The verdict stands: see the summary.`,
    );
  }
}

function pullRequestNumber(): number | undefined {
  const file = process.env.GITHUB_EVENT_PATH;
  return file ? v.parse(eventSchema, JSON.parse(readFileSync(file, 'utf8'))).pull_request?.number : undefined;
}

/** An error can quote an input, and the runner hides secrets in logs but not in comments. So it stays out. */
function withoutVerdict(command: string, cluster: string, ending: 'error' | 'unjudged'): string {
  const subject = codeSpan(`aicr ${command}`) + (cluster && ` on ${codeSpan(clip(cluster, 100))}`);
  return ending === 'error'
    ? `## ❌ Could not finish\n\n${subject} stopped with no verdict. The run's summary says why, and what to do.`
    : `## ⚠️ Nothing was judged\n\n${subject} finished, and had nothing to compare with.`;
}
