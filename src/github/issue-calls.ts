import * as v from 'valibot';
import { timestampOf } from '../core/timestamp.ts';
import { onlyOurs } from './author.ts';
import { hasMarker } from './body.ts';
import type { GitHub } from './github.ts';

const permission = 'issues: write';
const issues = '/repos/{owner}/{repo}/issues';

/** The list holds pull requests too, so reading every closed one each night could use up the rate limit. */
const closedWithinMs = 90 * 24 * 3_600_000;

const issueSchema = v.object({
  number: v.number(),
  state: v.string(),
  state_reason: v.nullish(v.string()),
  body: v.nullish(v.string()),
  html_url: v.string(),
  user: v.nullable(v.object({ login: v.string(), type: v.string() })),
  pull_request: v.optional(v.unknown()),
});

export type Issue = v.InferOutput<typeof issueSchema>;

export interface NewIssue {
  title: string;
  body: string;
  labels: string[];
  assignees: string[];
}

interface IssueEdit {
  body?: string;
  state?: 'open' | 'closed';
  state_reason?: 'completed' | 'not_planned';
}

/** Our issues with this marker, oldest first. */
export async function findIssues(github: GitHub, marker: string, state: 'open' | 'closed'): Promise<Issue[]> {
  const since = timestampOf(Date.now() - closedWithinMs);
  const params = state === 'open' ? { state } : { state, since };
  const all = await github.paginate({ route: `GET ${issues}`, params, permission }, issueSchema);
  const marked = all.filter((issue) => !issue.pull_request && hasMarker(issue.body, marker));
  return distinctIssues(await onlyOurs(github, marked));
}

/** Oldest first. An issue opened while the pages are read pushes another onto two of them. */
export function distinctIssues(list: Issue[]): Issue[] {
  return [...new Map(list.map((issue) => [issue.number, issue])).values()].sort(
    (a, b) => a.number - b.number,
  );
}

export function createIssue(github: GitHub, marker: string, issue: NewIssue): Promise<Issue> {
  const call = { route: `POST ${issues}`, params: { ...issue }, permission };
  return github.create(call, issueSchema, async () => (await findIssues(github, marker, 'open'))[0]);
}

export async function editIssue(github: GitHub, { number }: Issue, edit: IssueEdit): Promise<void> {
  const call = { route: `PATCH ${issues}/{number}`, params: { number, ...edit }, permission };
  await github.request(call, issueSchema);
}

export async function commentOnIssue(github: GitHub, { number }: Issue, body: string): Promise<void> {
  const path = `${issues}/{number}/comments`;
  const comment = v.object({ body: v.nullish(v.string()) });
  await github.create({ route: `POST ${path}`, params: { number, body }, permission }, comment, async () => {
    const last = (
      await github.paginate({ route: `GET ${path}`, params: { number }, permission }, comment)
    ).at(-1);
    return last?.body === body ? last : undefined;
  });
}
