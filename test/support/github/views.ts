import { createHash } from 'node:crypto';
import { isBot } from './tokens.ts';

// The fields that are modelled. `shapeReply` fits them to each operation.

export function userView(login) {
  if (!login) return null;
  const id = createHash('sha1').update(login).digest().readUIntBE(0, 3);
  return { login, id, type: isBot(login) ? 'Bot' : 'User' };
}

export function repositoryView(repository, fullName = repository.name) {
  const [owner, name] = fullName.split('/');
  return {
    id: userView(fullName).id,
    name,
    full_name: fullName,
    owner: userView(owner),
    private: true,
    fork: fullName !== repository.name,
    html_url: repository.url,
    default_branch: repository.defaultBranch,
    has_issues: repository.hasIssues,
  };
}

const itemUrl = (repository, { head, number }) => `${repository.url}/${head ? 'pull' : 'issues'}/${number}`;

export function issueView(repository, item) {
  const html_url = itemUrl(repository, item);
  return {
    ...item,
    id: 1000 + item.number,
    node_id: `I_${item.number}`,
    html_url,
    body: item.body || null,
    user: userView(item.user),
    closed_by: userView(item.closed_by),
    assignees: item.assignees.map(userView),
    labels: item.labels.map((name) => repository.findLabel(name)),
    comments: repository.comments.filter(({ number }) => number === item.number).length,
    pull_request: item.head && { html_url, merged_at: item.merged_at ?? null },
  };
}

export function pullView(repository, pull) {
  const side = (name, ref, sha) => {
    const repo = repositoryView(repository, name);
    return { label: `${repo.owner.login}:${ref}`, ref, sha, repo, user: repo.owner };
  };
  return {
    ...issueView(repository, pull),
    pull_request: undefined,
    merged_at: pull.merged_at ?? null,
    head: side(pull.headRepository, pull.head, pull.headSha),
    base: side(repository.name, pull.base, repository.head(pull.base)),
    requested_reviewers: pull.reviewers.map(userView),
    requested_teams: pull.teamReviewers.map((slug) => ({ slug, name: slug })),
  };
}

export function commentView(repository, comment) {
  const html_url = `${itemUrl(repository, repository.item(comment.number))}#issuecomment-${comment.id}`;
  return { ...comment, html_url, user: userView(comment.user) };
}

export function gitCommitView(repository, commit) {
  const verified = repository.signed.has(commit.sha);
  return {
    ...commit,
    html_url: `${repository.url}/commit/${commit.sha}`,
    tree: { sha: commit.tree },
    parents: commit.parents.map((sha) => ({ sha })),
    verification: { verified, reason: verified ? 'valid' : 'unsigned' },
  };
}

export function commitView(repository, commit) {
  const view = gitCommitView(repository, commit);
  const [author, committer] = [commit.author, commit.committer].map(({ name }) =>
    userView(name === 'GitHub' ? 'web-flow' : name),
  );
  return { ...view, commit: view, author, committer };
}
