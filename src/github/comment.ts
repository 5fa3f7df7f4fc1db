import * as v from 'valibot';
import { onlyOurs } from './author.ts';
import { hasMarker, sameBody, signatureOf } from './body.ts';
import { ifMissing, type GitHub } from './github.ts';

const permission = 'pull-requests: write';

const commentSchema = v.object({
  id: v.number(),
  body: v.nullish(v.string()),
  html_url: v.string(),
  user: v.nullable(v.object({ login: v.string(), type: v.string() })),
});

type Comment = v.InferOutput<typeof commentSchema>;

export interface KeptComment {
  result: 'created' | 'updated' | 'unchanged';
  url: string;
}

export interface WantedComment {
  /** The pull request. */
  number: number;
  /** Starts the body. */
  marker: string;
  /** Ends the body, where several jobs have one marker. */
  signature?: string;
  body: string;
  /**
   * Earlier versions kept one unsigned comment for all such jobs, and a job takes that over. Jobs that run
   * side by side would all take it, so they make their own, and give this note to put in its place.
   */
  unsignedBecomes?: string;
}

/** Makes our one comment with this marker and signature say `body`. */
export async function keepComment(github: GitHub, wanted: WantedComment): Promise<KeptComment> {
  const { number, marker, signature, body, unsignedBecomes } = wanted;
  const signed = (comments: Comment[], by?: string): Comment[] =>
    comments.filter((comment) => signatureOf(comment.body) === by);
  const all = await markedComments(github, number, marker);
  const own = signed(all, signature);
  const unsigned = signature ? signed(all) : [];
  const adopted = unsignedBecomes ? [] : unsigned;

  let kept = await rewrite(github, [...own, ...adopted], body);
  if (!kept) {
    const route = 'POST /repos/{owner}/{repo}/issues/{number}/comments';
    const look = async (): Promise<Comment | undefined> =>
      signed(await markedComments(github, number, marker), signature)[0];
    const created = await github.create({ route, params: { number, body }, permission }, commentSchema, look);
    kept = { result: 'created', url: created.html_url };
  }
  if (unsignedBecomes) await rewrite(github, unsigned, unsignedBecomes);
  return kept;
}

/** All of them: two runs can each make one at the same moment, and neither may keep an old verdict. */
async function rewrite(github: GitHub, comments: Comment[], body: string): Promise<KeptComment | undefined> {
  let kept: KeptComment | undefined;
  for (const { id, body: old, html_url: url } of comments) {
    if (sameBody(old, body)) {
      kept ??= { result: 'unchanged', url };
      continue;
    }
    const route = 'PATCH /repos/{owner}/{repo}/issues/comments/{id}';
    const updated = await github
      .request({ route, params: { id, body }, permission }, commentSchema)
      .catch(ifMissing);
    if (updated) kept = { result: 'updated', url };
  }
  return kept;
}

async function markedComments(github: GitHub, number: number, marker: string): Promise<Comment[]> {
  const route = 'GET /repos/{owner}/{repo}/issues/{number}/comments';
  const all = await github.paginate({ route, params: { number }, permission }, commentSchema);
  const marked = all.filter(({ body }) => hasMarker(body, marker));
  return onlyOurs(github, marked);
}
