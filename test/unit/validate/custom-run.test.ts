import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadData } from '../../../src/recipe/catalog/data.ts';
import { customCheck } from '../../../src/validate/live/custom/check.ts';
import { openGateway } from '../../../src/validate/live/custom/gateway.ts';
import { jobVerdict } from '../../../src/validate/live/custom/job.ts';
import { scratch } from '../../support/files.ts';
import { base } from '../lint/support.ts';

function start(script, entry = {}, context = {}) {
  const validators = [{ name: 'mine', phase: 'deployment', command: ['bash', 'check.sh'], ...entry }];
  const folder = scratch({ 'validators/catalog.yaml': JSON.stringify({ validators }), 'check.sh': script });
  const { catalog } = loadData(folder, base);
  const evidence = [];
  const result = customCheck(catalog.checks[0]).run({
    catalog,
    namespace: 'checks',
    snapshot: { kind: 'Snapshot' },
    recipe: { kind: 'RecipeResult' },
    signal: new AbortController().signal,
    evidence: (text) => evidence.push(...text.split('\n')),
    ...context,
  });
  return { folder, evidence, result };
}

const isRunning = (pid) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
const patiently = { timeout: 20_000 };
const hugeSnapshot = { filler: 'x'.repeat(1_100_000) };

describe.skipIf(process.platform !== 'linux')('a command', () => {
  it.each([
    [
      'grep -q Snapshot "$AICR_SNAPSHOT_PATH" && grep -q RecipeResult "$AICR_RECIPE_PATH"',
      'passed',
      'passed',
    ],
    ['echo too slow > "$AICR_TERMINATION_LOG"; exit 1', 'failed', 'too slow'],
    ['echo no fabric here; exit 2', 'skipped', 'no fabric here'],
    ['ls /missing; echo no fabric > "$AICR_TERMINATION_LOG"; exit 2', 'skipped', 'no fabric'],
    ['echo "SKIP: error injection is off"; exit 2', 'skipped', 'error injection'],
    ['echo "lookup failed, so skipping" >&2; exit 2', 'skipped', 'lookup failed'],
    ['set -x; echo no fabric here; exit 2', 'skipped', 'no fabric here'],
    ['exit 2', 'failed', 'gave no reason to skip'],
    ['set -e; grep -qs x /missing', 'failed', 'gave no reason to skip'],
    ['set -ex; grep -qs x /missing', 'failed', 'gave no reason to skip'],
    ['set -e; echo Checking the fabric; grep -qs x /missing', 'failed', 'gave no reason to skip'],
    ['echo "Error: unknown flag --x"; exit 2', 'failed', 'unknown flag --x'],
    ['printf "Usage: check [-v]\\n  -v  say more\\n"; exit 2', 'failed', 'Usage: check'],
    ['if then', 'failed', 'crashed with status 2'],
    ['echo "open', 'failed', 'crashed with status 2'],
    ['set -e; grep x /missing', 'failed', 'crashed with status 2'],
    ['printf "panic: nil map\\n\\nmain.go:3\\n" >&2; exit 2', 'failed', 'panic: nil map'],
    ['exit 3', 'failed', 'exited with status 3'],
    ['kill -9 $$', 'failed', 'killed by SIGKILL'],
  ])('%s is %s', async (script, status, message) => {
    expect(await start(script).result).toMatchObject({ status, message: expect.stringContaining(message) });
  });

  it('fails if it cannot start', async () => {
    expect((await start('', { command: './gone' }).result).message).toContain('./gone (ENOENT)');
  });

  it('gets no token of ours and no shell, and its files are removed', async () => {
    vi.stubEnv('GITHUB_TOKEN', 'hidden-token');
    onTestFinished(() => vi.unstubAllEnvs());
    const { result, evidence } = start('echo "$HOME"; echo "$1"; env', {
      args: ['$(id); *'],
      env: [{ name: 'OWN', value: 'yes' }],
    });
    await result;
    expect(evidence).toEqual(expect.arrayContaining(['$(id); *', 'OWN=yes', 'AICR_VALIDATOR_NAME=mine']));
    expect(evidence.join()).not.toContain('hidden-token');
    expect(existsSync(evidence[0])).toBe(false);
  });

  it('keeps the end of a long output', async () => {
    const { result, evidence } = start('seq 500000');
    await result;
    expect([evidence.length, evidence.at(-1)]).toEqual([1000, '500000']);
  });

  it('gets a snapshot that no ConfigMap holds', async () => {
    const { result } = start(
      'test "$(wc -c < "$AICR_SNAPSHOT_PATH")" -gt 1100000',
      {},
      { snapshot: hugeSnapshot },
    );
    expect((await result).status).toBe('passed');
  });

  it('leaves no child when it ends', async () => {
    const { result, evidence } = start('sleep 60 & echo $!');
    expect((await result).status).toBe('passed');
    await expect.poll(() => isRunning(evidence[0]), patiently).toBe(false);
  });

  it('is killed with its children on an abort', async () => {
    const stop = new AbortController();
    const { result, folder } = start(
      'sleep 60 & echo $! > new; mv new pid; wait',
      {},
      { signal: stop.signal },
    );
    await expect.poll(() => existsSync(join(folder, 'pid')), patiently).toBe(true);
    stop.abort(new Error('stopped'));
    await expect(result).rejects.toThrow('stopped');
    const pid = readFileSync(join(folder, 'pid'), 'utf8').trim();
    await expect.poll(() => isRunning(pid), patiently).toBe(false);
  });
});

it('passes on to the cluster only the reads of a command that hold no Secret', async () => {
  const sent = [];
  const send = async ({ path }) => {
    sent.push(path);
    return { status: 200, contentType: 'application/json', chunks: () => ['{}'] };
  };
  const { url, close } = await openGateway({ cluster: { send }, timeoutMs: 20_000 });
  onTestFinished(close);
  const allowed = ['/version', '/apis', '/api/v1/namespaces/secrets', '/api/v1/namespaces/a/pods/b/log'];
  for (const path of allowed) expect((await fetch(url + path)).status).toBe(200);
  for (const path of [
    'secrets',
    'namespaces/a/secrets/b',
    'watch/secrets',
    'namespaces/a/pods/b/exec',
    'nodes/a/proxy',
  ])
    expect((await fetch(`${url}/api/v1/${path}`)).status).toBe(403);
  expect((await fetch(`${url}/api/v1/nodes/a`, { method: 'DELETE' })).status).toBe(403);
  expect((await fetch(new URL('/api/v1/nodes', url))).status).toBe(404);
  expect(sent).toEqual(allowed);
});

describe('a Job', () => {
  it('refuses a snapshot that no ConfigMap holds, before it creates anything', async () => {
    const { result } = start('', { command: undefined, image: 'check:v1' }, { snapshot: hugeSnapshot });
    await expect(result).rejects.toThrow(/the snapshot has \d+ bytes.*"command"/);
  });

  it.each([
    { exitCode: 0, reason: 'OOMKilled', log: '' },
    { exitCode: 2, reason: 'Error', log: 'x'.repeat(8 * 1024 * 1024) },
  ])('fails with status $exitCode after an out-of-memory kill, or with a log that is cut', (ended) => {
    expect(jobVerdict({ ...ended, terminationMessage: '' }).status).toBe('failed');
  });
});
