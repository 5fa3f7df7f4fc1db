import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** One Node process: its arguments, and what it needs in its environment. */
export interface Work {
  args: string[];
  env?: Record<string, string>;
  /** Removed before each run, since a file that is already right is not written again. */
  output?: string;
}

export interface Cost {
  milliseconds: number;
  mebibytes: number;
}

export interface Measurement extends Cost {
  /** Without the CLI's code cache. */
  uncachedMilliseconds: number;
  bareMilliseconds: number;
}

const bare: Work = { args: ['-e', '0'] };
const warmUps = 2;
const memoryRuns = 3;

/** Alternates the work with a bare start, so that a change in the machine's load reaches both alike. */
export function measure(work: Work, cwd: string, rounds: number): Measurement {
  const uncached = { ...work, env: { ...work.env, NODE_DISABLE_COMPILE_CACHE: '1' } };
  const times = Array.from({ length: warmUps + rounds }, () => ({
    bare: run(bare, cwd).milliseconds,
    work: run(work, cwd).milliseconds,
    uncached: run(uncached, cwd).milliseconds,
  })).slice(warmUps);

  return {
    milliseconds: median(times.map((time) => time.work)),
    uncachedMilliseconds: median(times.map((time) => time.uncached)),
    bareMilliseconds: median(times.map((time) => time.bare)),
    mebibytes: peakMebibytes(work, cwd, memoryRuns),
  };
}

/** For work that takes seconds, and is not compared with a bare start. */
export function measureAlone(work: Work, cwd: string, rounds: number): Cost {
  // This run is also the warm-up.
  const mebibytes = peakMebibytes(work, cwd, 1);
  return {
    milliseconds: median(Array.from({ length: rounds }, () => run(work, cwd).milliseconds)),
    mebibytes,
  };
}

/** The probe costs time, so memory has runs of its own. */
function peakMebibytes(work: Work, cwd: string, runs: number): number {
  const probe = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));
  const probed = { ...work, args: ['--require', probe, ...work.args] };
  return Math.max(...Array.from({ length: runs }, () => Number(run(probed, cwd).kibibytes) / 1024));
}

/** Throws unless the work succeeds, since a quick failure would pass for speed. */
export function run({ args, env, output: folder }: Work, cwd: string) {
  if (folder) rmSync(join(cwd, folder), { recursive: true, force: true });
  const start = performance.now();
  // Nothing else is inherited: NODE_EXTRA_CA_CERTS doubles a bare start, which would flatter every ratio.
  const { status, error, stdout, stderr, output } = spawnSync(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const milliseconds = performance.now() - start;
  if (status !== 0)
    throw new Error(`node ${args.join(' ')} exited ${status}\n${stdout}${stderr}`, { cause: error });
  return { milliseconds, stdout, kibibytes: output[3] };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
