import { expect, it, vi } from 'vitest';
import { silentLogger } from '../../../../src/core/logger.ts';
import { runJob } from '../../../../src/kube/workloads/job.ts';

/** A cluster whose webhook has put the container `agent` beside ours. */
function runBesideSidecar(phase, request) {
  const ended = (name, exitCode) => ({ name, state: { terminated: { exitCode } } });
  const status = { phase, containerStatuses: [ended('agent', 0), ended('check', 3)] };
  const pod = { metadata: { name: 'job-1', uid: '1' }, spec: { nodeName: 'gpu-1' }, status };
  const send = async ({ path, query }) => {
    const text = path.endsWith('/log') ? `log of ${query.container}` : JSON.stringify({ items: [pod] });
    return { bytes: async () => Buffer.from(text) };
  };
  const { signal } = new AbortController();
  const run = { cluster: { send }, namespace: 'ns', keep: true, log: silentLogger, signal, create: vi.fn() };
  const podSpec = { containers: [{ name: 'check' }] };
  return runJob(run, { name: 'job', subject: 'the check', podSpec, timeoutMs: 0, ...request });
}

it('gives the exit code and the log of its own container, not those of a sidecar', async () => {
  expect(await runBesideSidecar('Failed')).toMatchObject({ exitCode: 3, log: 'log of check' });
});

it('gives the log of its own container at the timeout', async () => {
  const onTimeout = vi.fn();
  await expect(runBesideSidecar('Running', { onTimeout })).rejects.toMatchObject({ kind: 'timeout' });
  expect(onTimeout).toHaveBeenCalledWith('log of check');
});
