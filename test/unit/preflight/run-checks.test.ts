import { expect, it } from 'vitest';
import { AicrError } from '../../../src/core/errors.ts';
import { runPreflight } from '../../../src/preflight/run-checks.ts';
import { verdictOf } from '../../../src/report/report.ts';

const giving =
  (...statuses) =>
  () =>
    Promise.resolve({
      findings: statuses.map((status) => ({
        rule: { id: 'r' },
        suite: 's',
        name: 'n',
        status,
        message: 'm',
      })),
      events: [{ isHealthy: true }],
    });

it.each([
  ['no check', {}],
  ['a check with no findings', { a: giving('passed'), b: giving() }],
  ['a check that skipped everything', { a: giving('passed'), b: giving('skipped') }],
])('fails with %s', async (_, checks) => {
  const { report, events } = await runPreflight({ checks });
  expect(verdictOf(report)).toBe('failed');
  expect(events.filter(({ agent, isHealthy }) => agent === 'preflight-b' && isHealthy)).toEqual([]);
});

it('fails a check that cannot run, not fatally, and goes on to the next', async () => {
  const broken = () => Promise.reject(new AicrError('unavailable', 'no tool', { remedy: 'Get it.' }));
  const { report, events } = await runPreflight({
    checks: { a: broken, b: giving('passed') },
    nodeName: 'n1',
  });
  expect(report.findings).toMatchObject([
    { status: 'failed', message: 'The a check could not run: no tool.', remedy: 'Get it.', nodes: ['n1'] },
    { status: 'passed' },
  ]);
  expect(events).toMatchObject([
    { agent: 'preflight-a', isFatal: false, isHealthy: false },
    { agent: 'preflight-b' },
  ]);
});

it('fails warnings only when strict, and then does not call the machine healthy', async () => {
  const checks = { a: giving('passed', 'warning') };
  expect(verdictOf((await runPreflight({ checks })).report)).toBe('passed');
  const { report, events } = await runPreflight({ checks, strict: true });
  expect(verdictOf(report)).toBe('failed');
  expect(events).toEqual([]);
});
