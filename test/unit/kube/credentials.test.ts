import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { silentLogger } from '../../../src/core/logger.ts';
import { cachedCredentials } from '../../../src/kube/credentials/credentials.ts';
import { runPlugin } from '../../../src/kube/credentials/exec.ts';
import { tokenFileSource } from '../../../src/kube/credentials/token-file.ts';
import { scratch } from '../../support/files.ts';
import { connectTo, execVersion, failureOf, nodePlugin } from '../../support/kubeconfigs.ts';

const open = () => new AbortController().signal;

describe('cached credentials', () => {
  it('are obtained once for many requests, and once more when all are refused', async () => {
    let count = 0;
    const credentials = cachedCredentials(async () => ({ token: `token-${++count}` }), silentLogger);
    const first = await Promise.all([1, 2, 3].map(() => credentials(open())));
    await Promise.all(first.map((refused) => credentials(open(), refused)));
    expect(await credentials(open(), first[0])).toEqual({ token: 'token-2' });
  });

  it('are renewed shortly before they expire', async () => {
    const lives = [5000, 3_600_000, 1];
    const credentials = cachedCredentials(() => ({ expiresAt: Date.now() + lives.shift() }), silentLogger);
    for (let call = 0; call < 3; call++) await credentials(open());
    expect(lives).toEqual([1]);
  });

  it('still reach a request when the one that began the renewal is cancelled', async () => {
    const leaving = new AbortController();
    const obtain = (signal) =>
      signal === leaving.signal
        ? new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))
        : { token: 'second' };
    const credentials = cachedCredentials(obtain, silentLogger);
    const [first, second] = [failureOf(credentials(leaving.signal)), credentials(open())];
    leaving.abort(new Error('cancelled'));
    expect([(await first).message, await second]).toEqual(['cancelled', { token: 'second' }]);
  });
});

it('keeps the last token while its file is missing or empty', () => {
  const file = join(scratch(), 'token');
  expect(tokenFileSource(file)).toThrow(file);
  const read = tokenFileSource(file, 'inline');
  const tokens = [read().token];
  for (const text of ['first\n', '', 'second']) {
    writeFileSync(file, text);
    tokens.push(read().token);
  }
  expect(tokens).toEqual(['inline', 'first', 'first', 'second']);
});

describe('an exec plugin', () => {
  const failureWith = async (exec) =>
    failureOf((await connectTo({ user: { exec } })).send({ path: '/version' }));

  it('is named, with its hint, when it is missing', async () => {
    const exec = {
      apiVersion: execVersion,
      command: 'no-such-plugin',
      installHint: 'Install it\nwith brew.\n',
    };
    expect(await failureWith(exec)).toMatchObject({
      kind: 'invalid',
      message:
        '<kubeconfig>:12: the credential plugin "no-such-plugin" is not installed. Install it with brew.',
    });
  });

  it.each([
    ['console.error("SSO session expired"); process.exit(255)', 'exit code 255: SSO session expired'],
    ['console.log("k8s-aws-v1.SECRET")', 'did not print an ExecCredential'],
    ['answer({})', 'neither a token nor a certificate'],
    ['answer({ clientKeyData: "SECRET" })', 'not a PEM certificate'],
    ['answer({ token: "SECRET", expirationTimestamp: "soon" })', 'not a time'],
    ['console.log("SECRET".repeat(300000))', 'more than 1 MiB'],
  ])('that runs %s is a failure to log in', async (script, message) => {
    const error = await failureWith(nodePlugin(script));
    expect(error.kind).toBe('unauthorized');
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('SECRET');
  });

  it('must answer in the version that it was asked in', async () => {
    const error = await failureWith(
      nodePlugin('answer({ token: "a" })', { apiVersion: `${execVersion}beta1` }),
    );
    expect(error.problem).toContain(`answers in ${execVersion}, not ${execVersion}beta1`);
  });

  it('is ended when the call is cancelled', async () => {
    const file = join(scratch(), 'pid');
    const script = `fs.writeFileSync(${JSON.stringify(file)}, String(process.pid)); setInterval(() => {}, 1000)`;
    const cluster = await connectTo({ user: { exec: nodePlugin(script) } });
    const cancel = new AbortController();
    const failure = failureOf(cluster.send({ path: '/version', signal: cancel.signal }));
    const pid = await vi.waitUntil(() => existsSync(file) && Number(readFileSync(file, 'utf8')), 30_000);
    cancel.abort(new Error('cancelled'));
    expect((await failure).message).toBe('cancelled');
    await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'), 30_000);
  });

  it('may leave a helper that holds its standard error', async () => {
    const config = nodePlugin(`
      const helper = child_process.spawn(process.execPath, ['-e', 'setTimeout(() => {}, 120000)'], { stdio: ['ignore', 'ignore', 2] });
      helper.unref();
      answer({ token: String(helper.pid) });`);
    const { token } = await runPlugin({ config, at: { file: 'config' }, env: {}, log: silentLogger }, open());
    expect(process.kill(Number(token))).toBe(true);
  });

  it('has a deadline of its own', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const config = nodePlugin('setInterval(() => {}, 1000)');
    const failure = failureOf(
      runPlugin({ config, at: { file: 'config' }, env: {}, log: silentLogger }, open()),
    );
    vi.advanceTimersByTime(60_000);
    expect((await failure).kind).toBe('timeout');
  });
});
