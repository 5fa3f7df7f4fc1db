import { hash } from 'node:crypto';
import type { Logger } from '../core/logger.ts';
import { buildBody, hasState, markerFor, runUrl, sameBody, type BodyParts } from '../github/body.ts';
import { hasStatus, type GitHub } from '../github/github.ts';
import { addLabels, createPull, editPull, requestReviewers, type Pull } from '../github/pulls.ts';
import { codeSpan } from '../report/markdown-text.ts';
import { clip, listSome, oneLine, printableMidLine } from '../report/phrases.ts';
import type { Proposal } from './proposal.ts';
import { digestOf, versionsOf } from './target.ts';

export interface Wording {
  sections: BodyParts['sections'];
  /** Paths with someone else's change. */
  kept: string[];
}

export const markerOf = ({ path }: Proposal): string => markerFor('proposal', path);

export const titleOf = ({ title }: Proposal): string => clip(printableMidLine(oneLine(title)), 250);

/** In the body, so that a closed pull request still tells which files were turned down. */
export const filesLine = ({ files }: Proposal): string => `<!-- files ${digestOf(versionsOf(files))} -->`;

/** In the body once labels and reviewers were asked for, so that each is asked for once, even after a crash. */
function askedLine({ labels = [], reviewers = [] }: Proposal): string {
  if (!labels.length && !reviewers.length) return '';
  const asked = JSON.stringify([labels.toSorted(), reviewers.toSorted()]);
  return `<!-- asked ${hash('sha256', asked).slice(0, 16)} -->`;
}

export function bodyOf(proposal: Proposal, { sections, kept }: Wording, asked = askedLine(proposal)): string {
  const paths = listSome(kept, 10, (path) => codeSpan(clip(path, 200)));
  const others = kept.length
    ? `> [!WARNING]\n> Other commits on this branch change ${paths}. What follows does not cover those changes.`
    : '';
  const state = filesLine(proposal) + asked;
  return buildBody({ marker: markerOf(proposal), sections: [state, others, ...sections], runUrl: runUrl() });
}

/** Opens the pull request, or edits `open` if it says anything else. */
export async function keepPull(
  github: GitHub,
  proposal: Proposal & { base: string; branch: string },
  { open, ...wording }: Wording & { open: Pull | undefined },
  log: Logger,
): Promise<Pull> {
  const { base, branch: head, draft = false } = proposal;
  const title = titleOf(proposal);
  const pull =
    open ?? (await createPull(github, { head, base, title, draft, body: bodyOf(proposal, wording, '') }));
  if (!hasState(pull.body, askedLine(proposal))) await askFor(github, pull.number, proposal, log);
  const body = bodyOf(proposal, wording);
  if (!sameBody(pull.body, body)) await editPull(github, pull.number, { title, body });
  return pull;
}

/** The reason replaces the body in the same request, so that no crash can part the two. */
export async function closePull(github: GitHub, proposal: Proposal, { number, base }: Pull): Promise<void> {
  const reason = `## No longer needed\n\n${codeSpan(base.ref)} already has what ${codeSpan(proposal.path)} should hold. A new pull request will open when that changes.`;
  const body = buildBody({ marker: markerOf(proposal), sections: [reason], runUrl: runUrl() });
  await editPull(github, number, { state: 'closed', body });
}

async function askFor(github: GitHub, number: number, proposal: Proposal, log: Logger): Promise<void> {
  const { labels = [], reviewers = [] } = proposal;
  const ask = async (what: string, send: typeof addLabels, names: string[]): Promise<void> => {
    try {
      if (names.length) await send(github, number, names);
    } catch (error) {
      if (!hasStatus(error, 403, 404, 422)) throw error;
      // One bad name fails the whole request.
      if (names.length > 1 && error.status === 422) for (const name of names) await ask(what, send, [name]);
      else log.warn(`Could not ${what} ${names.join(', ')}: ${error.message}`);
    }
  };
  await ask('add the label', addLabels, labels);
  await ask(
    'ask for a review from',
    requestReviewers,
    reviewers.map((name) => name.replace(/^@/, '')),
  );
}
