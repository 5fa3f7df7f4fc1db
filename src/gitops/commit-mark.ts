import type { Commit } from '../github/git-commits.ts';
import type { Trees } from '../github/git-trees.ts';
import { digestOf } from './target.ts';

/** The last line of our commits. Authors cannot tell them apart: a person's token may have made both. */
export interface CommitMark {
  tree: string;
  /** The digest of what is under the proposal's path. */
  files: string;
  /** The last commit of a finished pull request, which this commit leaves behind. */
  settles?: string;
}

export function markedMessage(message: string, { tree, files, settles }: CommitMark): string {
  return `${message.trim()}\n\nAicr-Proposal: ${[tree, files, settles].join(' ').trim()}\n`;
}

export function markOf({ message }: Commit): CommitMark | undefined {
  // The last, as the message that we were given may quote an earlier commit's.
  const marks = [...message.matchAll(/^Aicr-Proposal: (\w+) (\w+)(?: (\w+))?\s*$/gm)];
  const [, tree, files, settles] = marks.at(-1) ?? [];
  return tree && files ? { tree, files, settles } : undefined;
}

/**
 * An amended or rebased commit keeps its mark, but has another tree.
 * `moved` means that the files under `path` are still as we wrote them.
 */
export async function originOf(
  commit: Commit,
  path: string,
  trees: Trees,
): Promise<'ours' | 'moved' | 'other'> {
  const mark = markOf(commit);
  if (!mark) return 'other';
  if (mark.tree === commit.tree) return 'ours';
  return mark.files === digestOf(await trees.filesAt(commit.tree, path)) ? 'moved' : 'other';
}
