import { spawn, type ChildProcess, type ChildProcessByStdio } from 'node:child_process';
import type { Readable } from 'node:stream';
import { messageOf, systemCodeOf } from '../core/errors.ts';
import { printable } from '../core/printable.ts';
import { MiB } from '../documents/limits.ts';
import { redactText } from './redact.ts';

const maxOutputBytes = 32 * MiB;

export type ProgramResult =
  | { outcome: 'succeeded'; stdout: string; stderr: string }
  | { outcome: 'missing' | 'failed' | 'timed-out'; reason: string };

export interface Limits {
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface Supervision extends Limits {
  /** How long it has between SIGTERM and SIGKILL, to stop work that it started outside its group. */
  graceMs?: number;
}

/** How a program ended, with what it had printed by then. */
export interface ProgramRun {
  outcome: ProgramResult['outcome'];
  /** A clause that starts with the program's name. */
  reason: string;
  /** Absent unless it exited by itself. */
  status?: number;
  stdout: string;
  stderr: string;
}

type Ending = Omit<ProgramRun, 'stdout' | 'stderr'>;

/** Runs a program from `PATH`, in the C locale and UTC. Rejects only when `signal` aborts. */
export async function runProgram(name: string, args: string[], limits: Limits): Promise<ProgramResult> {
  const { outcome, reason, stdout, stderr } = await observeProgram(name, args, limits);
  return outcome === 'succeeded' ? { outcome, stdout, stderr } : { outcome, reason };
}

/** Like `runProgram`, for a program whose output matters however it ends. */
export async function observeProgram(name: string, args: string[], how: Supervision): Promise<ProgramRun> {
  const { timeoutMs, signal, graceMs } = how;
  signal?.throwIfAborted();
  let child: ChildProcessByStdio<null, Readable, Readable>;
  try {
    child = spawn(name, args, {
      env: { ...process.env, LC_ALL: 'C', TZ: 'UTC', SYSTEMD_COLORS: '0' },
      stdio: ['ignore', 'pipe', 'pipe'],
      // A group of its own, so that the children of a wrapper script die with it.
      detached: process.platform !== 'win32',
    });
  } catch (error) {
    // Node throws some start-up errors, and emits the others.
    return { ...notStarted(name, error), stdout: '', stderr: '' };
  }
  const printed: Record<'stdout' | 'stderr', Buffer[]> = { stdout: [], stderr: [] };
  const textOf = (stream: 'stdout' | 'stderr'): string => Buffer.concat(printed[stream]).toString();
  const ending = await new Promise<Ending>((resolve) => {
    let stopped: Ending | undefined;
    let timer: NodeJS.Timeout;
    const finish = (ending: Ending): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      if (stopped || graceMs) abandon(child);
      resolve(stopped ?? ending);
    };
    const stop = (outcome: 'failed' | 'timed-out', why: string): void => {
      if (stopped) return;
      stopped = { outcome, reason: `${name} ${why}` };
      clearTimeout(timer);
      if (graceMs) {
        signalGroup(child, 'SIGTERM');
        timer = setTimeout(finish, graceMs, stopped);
      } else finish(stopped);
    };
    const cancel = (): void => {
      stop('failed', 'was cancelled');
    };
    timer = setTimeout(stop, timeoutMs, 'timed-out', `did not answer within ${timeoutMs / 1000} s`);
    signal?.addEventListener('abort', cancel);

    let size = 0;
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > maxOutputBytes) stop('failed', `printed more than ${maxOutputBytes / MiB} MiB`);
        else printed[stream].push(chunk);
      });
    }
    child.on('error', (error) => {
      finish(notStarted(name, error));
    });
    child.on('close', (code, killedBy) => {
      const how = killedBy ? `was killed by ${killedBy}` : `exited with status ${String(code)}`;
      const said = code === 0 ? '' : complaint(`${textOf('stderr')}\n${textOf('stdout')}`);
      finish({
        outcome: code === 0 ? 'succeeded' : 'failed',
        reason: `${name} ${how}${said}`,
        status: code ?? undefined,
      });
    });
  });
  signal?.throwIfAborted();
  return { ...ending, stdout: textOf('stdout'), stderr: textOf('stderr') };
}

function notStarted(name: string, error: unknown): Ending {
  const code = systemCodeOf(error);
  if (code === 'ENOENT') return { outcome: 'missing', reason: `${name} is not on PATH` };
  return { outcome: 'failed', reason: `${name} cannot be started (${code ?? messageOf(error)})` };
}

/** A process that is stuck in a driver survives even SIGKILL, so nothing may wait for its end. */
export function abandon(child: ChildProcess): void {
  signalGroup(child, 'SIGKILL');
  child.stdout?.destroy();
  child.stderr?.destroy();
  child.unref();
}

function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (child.pid !== undefined) process.kill(process.platform === 'win32' ? child.pid : -child.pid, signal);
  } catch {
    // It has ended already, or is not ours to kill.
  }
}

/** The first line of prose: nvidia-smi complains on standard output, at times amid its XML. */
export function complaint(output: string): string {
  const line = output.split('\n').find((text) => /^\s*[^\s<]/.test(text));
  return line ? `: ${printable(redactText(line.trim()).slice(0, 300))}` : '';
}
