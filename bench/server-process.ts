import { fork } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export interface Usage {
  cpuMicroseconds: number;
  mebibytes: number;
  peakMebibytes: number;
}

export interface ServerProcess {
  port: number;
  origin: string;
  usage: () => Promise<Usage>;
  stop: () => void;
}

/** Starts a script that listens on `PORT`, and waits for `/ready`. Its log goes to a file, to spare the client. */
export async function startServer(
  [script, ...args]: string[],
  cwd: string,
  env: Record<string, string> = {},
): Promise<ServerProcess> {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const logFile = join(cwd, `${basename(script)}.log`);
  const log = openSync(logFile, 'w');
  const child = fork(script, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, PORT: String(port), ...env },
    execArgv: ['--require', fileURLToPath(new URL('usage.cjs', import.meta.url))],
    stdio: ['ignore', log, log, 'ipc'],
  });
  const stop = () => void child.kill('SIGKILL');
  const deadline = Date.now() + 30_000;
  while (!(await fetch(`${origin}/ready`).catch(() => undefined))?.ok) {
    if (child.exitCode !== null || Date.now() > deadline) {
      stop();
      throw new Error(`${script} did not start: ${readFileSync(logFile, 'utf8')}`);
    }
    await sleep(50);
  }
  const usage = async () => {
    child.send('usage');
    return (await once(child, 'message'))[0];
  };
  return { port, origin, usage, stop };
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
