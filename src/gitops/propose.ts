import { AicrError, invalid } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { hasMarker, hasState, markerStart, sameBody } from '../github/body.ts';
import { compareCommits, createCommit, type Comparison } from '../github/git-commits.ts';
import { advanceBranch, readBranch, readDefaultBranch, requireBranch } from '../github/git-refs.ts';
import { differingPaths, isWithin, readTrees, sameVersion, type Trees } from '../github/git-trees.ts';
import { writeTree } from '../github/git-write-tree.ts';
import type { GitHub } from '../github/github.ts';
import { listPulls, type Pull } from '../github/pulls.ts';
import { listSome } from '../report/phrases.ts';
import { baseReader } from './base-files.ts';
import { markedMessage, markOf } from './commit-mark.ts';
import { planCommit, type NextCommit } from './plan.ts';
import type { Operation, Proposal, Proposed } from './proposal.ts';
import { bodyOf, closePull, filesLine, keepPull, markerOf, titleOf } from './pull-request.ts';
import { branchFor, checkProposal, digestOf, refuseFileAsFolder, versionsOf } from './target.ts';

type Placed = Proposal & { base: string; branch: string };

const attempts = 3;

/** Keeps one pull request that gives `path` these files. Each run starts from what GitHub has, so it completes one that died. */
export async function proposeFiles(github: GitHub, given: Proposal, log: Logger): Promise<Proposed> {
  const proposal = checkProposal(given);
  const base = proposal.base ?? (await readDefaultBranch(github));
  const branch = proposal.branch ?? branchFor(proposal.path, base);
  if (branch === base)
    throw invalid(`${branch} is both the branch and its base`, { remedy: 'Leave out --branch.' });
  const trees = readTrees(github);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const proposed = await proposeOnce(github, trees, { ...proposal, base, branch }, log);
    if (proposed) return proposed;
    log.info(`Someone pushed to ${branch} meanwhile`);
  }
  throw new AicrError('unavailable', `${branch} moved under each of ${attempts} tries`, {
    remedy: 'Give the jobs that write to it one concurrency group.',
  });
}

/** Nothing, if the branch moved between reading and writing it. */
async function proposeOnce(
  github: GitHub,
  trees: Trees,
  proposal: Placed,
  log: Logger,
): Promise<Proposed | undefined> {
  const { path, files, branch, dryRun } = proposal;
  const base = await requireBranch(github, proposal.base);
  const versions = await trees.filesAt(base.tree, path);
  const baseFiles = baseReader(github, { branch: proposal.base, versions }, files);
  const owned = new Set(await proposal.owned?.(baseFiles()));
  const staying = [...versions].filter(([each]) => !owned.has(each) || !isWithin(each, path));
  const wanted = new Map([...staying, ...versionsOf(files)]);
  refuseFileAsFolder(wanted);

  const pulls = await listPulls(github, branch);
  const open = pulls.find(({ state }) => state === 'open');
  const finished = open ? undefined : pulls[0];
  const result = (operation: Operation, pull?: Pull): Proposed => ({
    operation,
    branch,
    number: pull?.number,
    url: pull?.html_url,
  });
  const isNeeded = differingPaths(versions, wanted).length > 0;
  if (!isNeeded && !open) return result('none');

  const head = await readBranch(github, branch);
  const wasClosed = finished?.merged_at === null && finished.head.sha === head?.sha;
  if (wasClosed && hasState(finished.body, filesLine(proposal))) return result('declined', finished);
  const existing = head && { head, ...(await compareCommits(github, base.sha, head.sha)) };
  if (open) refuseAnothers(open, proposal, existing);
  const situation = {
    github,
    trees,
    log,
    path,
    branch,
    base,
    wanted,
    existing,
    finished: finished?.head.sha,
  };
  const { commit: next, kept } = await planCommit(situation);
  if (open && !isNeeded && !kept.length) {
    if (!dryRun) await closePull(github, proposal, open);
    return result('closed', open);
  }
  if (kept.length) log.warn(`${branch} keeps someone else's changes to ${listSome(kept, 5)}`);

  const written = next && !dryRun ? await writeCommit(github, proposal, next) : undefined;
  if (written && !(await advanceBranch(github, branch, { from: head?.sha, to: written }))) return undefined;
  const patches = async (): Promise<Comparison['files']> =>
    (written ? await compareCommits(github, base.sha, written) : existing)?.files ?? [];
  const wording = { sections: await proposal.describe(baseFiles(patches)), kept };
  const body = bodyOf(proposal, wording);
  const pull = dryRun ? open : await keepPull(github, proposal, { open, ...wording }, log);
  const operation = !open ? 'created' : next || !sameBody(open.body, body) ? 'updated' : 'unchanged';
  return { ...result(operation, pull), commit: next ? written : head?.sha, body };
}

/** One without our marker is still ours if it has our commits: a person opened it for us, or rewrote its body. */
function refuseAnothers(open: Pull, proposal: Placed, comparison: Comparison | undefined): void {
  const isOurs = hasMarker(open.body, markerStart)
    ? hasMarker(open.body, markerOf(proposal))
    : comparison?.ahead.some(markOf);
  if (isOurs && open.base.ref === proposal.base) return;
  throw invalid(
    `${proposal.branch} is in use by ${open.html_url}, which is not for ${proposal.path} on ${proposal.base}`,
    {
      remedy: 'Choose another --branch, or close that pull request.',
    },
  );
}

async function writeCommit(github: GitHub, proposal: Proposal, next: NextCommit): Promise<string> {
  const proposed = versionsOf(proposal.files);
  const changes = next.changes.map((change) => {
    const isProposed = sameVersion(change.version, proposed.get(change.path));
    return {
      ...change,
      content: isProposed ? proposal.files.find(({ path }) => path === change.path)?.content : undefined,
    };
  });
  const tree = await writeTree(github, next.onto, changes);
  const mark = { tree, files: digestOf(next.files), settles: next.settles };
  const message = markedMessage(proposal.commitMessage ?? titleOf(proposal), mark);
  return createCommit(github, { tree, parents: next.parents, message });
}
