import { describe, expect, it } from 'vitest';
import { markerFor, maxBodyBytes } from '../../../src/github/body.ts';
import {
  baselinePath,
  brokenImages,
  capture,
  newDriver,
  newKernel,
  nightly,
} from '../../support/drift-command.ts';
import { readTree } from '../../support/files.ts';
import { hangUp, secondaryLimit, serverError } from '../../support/github/index.ts';
import { actionsBot } from '../../support/github/tokens.ts';

const marker = markerFor('drift', baselinePath);
const states = ({ issues }) => issues.map(({ state }) => state);
const comments = (repository) => repository.comments.map(({ body }) => body);

describe('the drift issue', () => {
  it('opens, rests, changes, closes and reopens', async () => {
    const { github, repository, night } = await nightly({ flags: { labels: 'drift', assignees: 'oncall' } });
    expect(await night(capture())).toMatchObject({ failed: false, outputs: { result: 'unchanged' } });
    expect(github.writes()).toEqual([]);

    const outputs = { result: 'drift', changes: 1, issue: 'opened', 'issue-number': 1 };
    expect(await night(capture(newKernel))).toMatchObject({ failed: true, outputs });
    const summary = readTree(night.out)['summary.md'];
    expect(summary).toMatch(/^## ❌ Drift: 1 change, 1 serious\n.*\*\*Next:\*\* Undo.*\[issue 1\]/s);
    expect(summary).not.toContain('**For:**');
    const [issue] = repository.issues;
    expect(issue).toMatchObject({
      title: `Drift on ${baselinePath}`,
      labels: ['drift'],
      assignees: ['oncall'],
    });
    expect(issue.body).toMatch(/6\.8\.0-1024-aws to 6\.14\.0-1012-aws.*gpu-\d+b/);

    Object.assign(issue, { title: 'Renamed', labels: [], body: issue.body.replaceAll('\n', '\r\n') });
    expect((await night(capture(newKernel))).outputs.issue).toBe('unchanged');
    expect(github.writes()).toEqual([]);

    expect((await night(capture(newDriver))).outputs.issue).toBe('updated');
    expect(issue).toMatchObject({ title: 'Renamed', body: expect.stringContaining('590.44.01') });

    expect(await night(capture())).toMatchObject({ failed: false, outputs: { issue: 'closed' } });
    expect(issue).toMatchObject({ state: 'closed', state_reason: 'completed' });
    await night(capture());
    expect(github.writes()).toEqual([]);

    expect((await night(capture(newDriver))).outputs.issue).toBe('reopened');
    expect(states(repository)).toEqual(['open']);
    expect(comments(repository)).toEqual(
      ['has changed', 'matches its baseline again', 'drifted again'].map((text) =>
        expect.stringContaining(text),
      ),
    );
  });

  it('is one for each cluster, even with one baseline', async () => {
    const { repository, night } = await nightly();
    for (const name of ['prod', 'prod-2', 'prod --> x'])
      await night(capture(newKernel), { 'cluster-name': name });
    await night(capture(), { 'cluster-name': 'prod' });
    expect(states(repository)).toEqual(['closed', 'open', 'open']);
  });

  it("is found on any page, and is no pull request, quotation or stranger's copy", async () => {
    const { repository, night } = await nightly();
    const others = [
      repository.openIssue({ body: marker }),
      repository.openIssue({ body: `> ${marker}`, user: actionsBot }),
      repository.openPull({ body: marker, user: actionsBot }),
    ];
    const before = structuredClone(others);
    expect((await night(capture(newKernel))).outputs['issue-number']).toBe(4);
    for (let count = 0; count < 230; count++) repository.openIssue();
    expect((await night(capture())).outputs).toMatchObject({ issue: 'closed', 'issue-number': 4 });
    expect(others).toEqual(before);
  });

  it("is found again with a person's token", async () => {
    const { repository, night } = await nightly({ token: { login: 'operator' } });
    await night(capture(newKernel));
    await night(capture());
    expect(states(repository)).toEqual(['closed']);
  });

  it('gives way to the one that another job opened at the same moment', async () => {
    const { github, repository, night } = await nightly();
    github.before('POST /issues', ({ body }) => repository.openIssue({ body: body.body, user: actionsBot }));
    expect((await night(capture(newKernel))).outputs['issue-number']).toBe(1);
    expect(repository.item(2)).toMatchObject({ state: 'closed', body: 'Duplicate of #1' });
    await night(capture());
    await night(capture(newKernel));
    expect(states(repository)).toEqual(['open', 'closed']);
  });

  it('reopens when it was closed as completed and the drift lasts', async () => {
    const { repository, night } = await nightly();
    await night(capture(newKernel));
    repository.close(1);
    expect((await night(capture(newKernel))).outputs.issue).toBe('reopened');
    expect(comments(repository)).toEqual([expect.stringContaining('still there')]);
  });

  it.each([
    ['changes', [newDriver]],
    ['ends and comes back', [{}, newKernel]],
  ])('stays closed as not planned until the drift %s', async (_, later) => {
    const { github, repository, night } = await nightly();
    await night(capture(newKernel));
    repository.close(1, { reason: 'not_planned' });
    expect(await night(capture(newKernel))).toMatchObject({ failed: true, outputs: { issue: 'dismissed' } });
    expect(github.writes()).toEqual([]);
    for (const changes of later) await night(capture(changes));
    expect(states(repository)).toEqual(['open']);
  });

  it('stays closed as a duplicate', async () => {
    const { repository, night } = await nightly();
    await night(capture(newKernel));
    repository.close(1, { reason: 'duplicate' });
    expect((await night(capture(newKernel))).outputs.issue).toBe('dismissed');
  });

  it('fits a drift of any size, with its marker and its ending', async () => {
    const { repository, night } = await nightly();
    const labels = Object.fromEntries(
      Array.from({ length: 2000 }, (_, at) => [`example.com/l${at}`, '@all']),
    );
    await night(capture({ ...newKernel, labels }));
    const { body } = repository.item(1);
    expect(Buffer.byteLength(body)).toBeLessThanOrEqual(maxBodyBytes);
    expect(body).toMatch(/^<!-- aicr-actions .*The kernel changed.*did not fit.*closes by itself/s);
  });

  it('is left alone by a run for a pull request', async () => {
    const { github, repository, night, setEnvironment } = await nightly();
    await night(capture(newKernel));
    setEnvironment(github.environment({ pull: repository.openPull() }));
    expect((await night(capture())).failed).toBe(false);
    expect(github.requests).toEqual([]);
  });
});

describe('a cluster that was not wholly seen', () => {
  const lenient = { 'fail-on-drift': false };

  it.each([
    ['a failed collection', () => capture({}, brokenImages), 'incomplete'],
    ['drift beside one', () => capture(newDriver, brokenImages), 'drift'],
    [
      'readings left out',
      () =>
        capture(
          {},
          {
            measurements: [{ type: 'K8s', subtypes: [{ subtype: 'server', data: { version: 'v1.34.1' } }] }],
          },
        ),
      'incomplete',
    ],
  ])('fails on %s, and leaves the issue as it is', async (_, target, result) => {
    const { github, night } = await nightly({ flags: { ...lenient, 'pull-request': true } });
    expect((await night(capture(newKernel))).failed).toBe(false);
    expect(await night(target())).toMatchObject({ failed: true, outputs: { result } });
    expect(github.writes()).toEqual([]);
  });

  it('still opens an issue for the drift that it saw', async () => {
    const { night } = await nightly();
    expect((await night(capture(newKernel, brokenImages))).outputs.issue).toBe('opened');
  });
});

describe('when GitHub fails', () => {
  it.each([
    ['a 502', serverError()],
    ['a lost connection', hangUp()],
  ])('makes nothing twice after %s that follows a write', async (_, reply) => {
    const { github, repository, night } = await nightly();
    github.fail('POST /issues', reply, { after: true });
    github.fail('POST /issues/{issue_number}/comments', reply, { after: true });
    await night(capture(newKernel));
    await night(capture());
    expect([states(repository), repository.comments.length]).toEqual([['closed'], 1]);
  });

  it('waits out a rate limit', async () => {
    const { github, night } = await nightly();
    github.fail('POST /issues', secondaryLimit({ retryAfter: 0 }));
    expect((await night(capture(newKernel))).outputs.issue).toBe('opened');
  });

  it.each([
    [{ hasIssues: false }, 'Turn issues on'],
    [{ token: { permissions: { issues: 'read' } } }, 'issues: write'],
  ])('drift that nobody could be told of fails, with its report: %j', async (settings, remedy) => {
    const { night } = await nightly(settings);
    const { failed } = await night(capture(newKernel), { 'fail-on-drift': false, 'fail-on-error': false });
    expect(failed).toBe(true);
    expect(readTree(night.out)['summary.md']).toMatch(new RegExp(`${remedy}.*The kernel changed`, 's'));
  });

  it('needs no issues while there is no drift', async () => {
    const { night } = await nightly({ hasIssues: false });
    expect((await night(capture())).failed).toBe(false);
  });

  it('does not pass off a refusal as drift', async () => {
    const { night } = await nightly({ token: { permissions: {} } });
    await expect(night(capture())).rejects.toMatchObject({ kind: 'unauthorized' });
    expect(readTree(night.out)['summary.md']).toContain('No drift');
  });
});

describe('bad settings', () => {
  it.each([
    [{ baseline: 'cm://aicr/baseline' }, '--cluster-name is required'],
    [{ baseline: 'new.yaml', output: './new.yaml' }, 'other than the baseline'],
    [{ output: 'cm://aicr/baseline' }, 'must be a file'],
    [{ source: 'cluster' }, 'leave out --target'],
    [{ target: 'no-such.yaml' }, 'no such file'],
    [{ repository: 'acme' }, 'OWNER/NAME'],
  ])('%j is refused before any request', async (flags, message) => {
    const { github, night } = await nightly();
    await expect(night(capture(), flags)).rejects.toThrow(message);
    expect(github.requests).toEqual([]);
  });

  it('a baseline that is no snapshot is no first run', async () => {
    const { night } = await nightly({ files: { [baselinePath]: 'foo: bar\n' } });
    await expect(night(capture())).rejects.toMatchObject({ kind: 'invalid' });
  });
});
