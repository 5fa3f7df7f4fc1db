import { buildBody, hasState, markerFor, type BodyParts } from './body.ts';
import { hasStatus, type GitHub } from './github.ts';
import { commentOnIssue, createIssue, distinctIssues, editIssue, findIssues } from './issue-calls.ts';
import type { Issue, NewIssue } from './issue-calls.ts';

/** A lasting problem. Title, labels and assignees are set once, and are then people's to change. */
export interface Problem extends BodyParts, Omit<NewIssue, 'body'> {
  /** The same for as long as the problem is. */
  fingerprint: string;
  /** A page that the sections point to. When only this changes, the body is edited with no comment. */
  link?: string;
  /** Only part of the problem could be seen: enough to open an issue, not to rewrite one. */
  partial?: boolean;
  /** An edit notifies nobody, so each of these events gets a comment. */
  comments: { changed: string; returned: string; stillThere: string };
}

export interface KeptIssue {
  result: 'opened' | 'reopened' | 'updated' | 'unchanged' | 'dismissed' | 'closed';
  number: number;
  url: string;
}

const stateLine = (state: string): string => markerFor('state', state);
const resolvedLine = stateLine('resolved');
const holds = ({ body }: Issue, text: string): boolean => hasState(body, text);
const kept = (result: KeptIssue['result'], { number, html_url: url }: Issue): KeptIssue => ({
  result,
  number,
  url,
});

/** Makes our one issue with this marker tell of the problem. */
export async function raiseIssue(github: GitHub, problem: Problem): Promise<KeptIssue> {
  const { marker, fingerprint, link, partial, comments, title, labels, assignees } = problem;
  const state = stateLine(fingerprint);
  const linkLine = markerFor('link', link ?? '');
  const body = buildBody({ ...problem, sections: [state + linkLine, ...problem.sections] });

  const open = await closeDuplicates(github, await findIssues(github, marker, 'open'));
  if (open) {
    const changed = !holds(open, state);
    if (partial || (!changed && holds(open, linkLine))) return kept('unchanged', open);
    await editIssue(github, open, { body });
    if (changed) await commentOnIssue(github, open, comments.changed);
    return kept('updated', open);
  }

  const closed = (await findIssues(github, marker, 'closed')).at(-1);
  if (closed) {
    const same = holds(closed, state);
    const wasResolved = holds(closed, resolvedLine);
    // "Completed" means that a person thinks it is mended. With the other reasons, they know of it.
    const isKnown = closed.state_reason === 'not_planned' || closed.state_reason === 'duplicate';
    if (isKnown && (same || (partial && !wasResolved))) return kept('dismissed', closed);
    await editIssue(github, closed, { body, state: 'open' });
    const comment = same ? comments.stillThere : wasResolved ? comments.returned : comments.changed;
    await commentOnIssue(github, closed, comment);
    return kept('reopened', closed);
  }

  const created = await createIssue(github, marker, { title, body, labels, assignees });
  const all = distinctIssues([created, ...(await findIssues(github, marker, 'open'))]);
  return kept('opened', (await closeDuplicates(github, all)) ?? created);
}

/** Closes our issue with this marker, if there is one. `note` becomes a comment, and its body. */
export async function resolveIssue(
  github: GitHub,
  { marker, note, runUrl }: { marker: string; note: string; runUrl?: string },
): Promise<KeptIssue | undefined> {
  const body = buildBody({ marker, sections: [resolvedLine, note], runUrl });
  const open = await closeDuplicates(github, await findIssues(github, marker, 'open').catch(ifIssuesAreOff));
  if (open) {
    await editIssue(github, open, { body, state: 'closed', state_reason: 'completed' });
    await commentOnIssue(github, open, note);
    return kept('closed', open);
  }
  // A dismissal ends with the problem, or the same problem could come back unheard.
  const closed = (await findIssues(github, marker, 'closed').catch(ifIssuesAreOff)).at(-1);
  if (closed && !holds(closed, resolvedLine)) await editIssue(github, closed, { body });
  return undefined;
}

/** Two jobs can each open one at the same moment. Both choose the oldest. */
async function closeDuplicates(github: GitHub, [oldest, ...others]: Issue[]): Promise<Issue | undefined> {
  if (!oldest) return undefined;
  // With no marker left, it is never taken for the issue again.
  const body = `Duplicate of #${oldest.number}`;
  for (const other of others)
    await editIssue(github, other, { body, state: 'closed', state_reason: 'not_planned' });
  return oldest;
}

function ifIssuesAreOff(error: unknown): Issue[] {
  if (hasStatus(error, 410)) return [];
  throw error;
}
