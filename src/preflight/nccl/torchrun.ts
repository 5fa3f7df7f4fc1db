import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../../documents/file-errors.ts';
import { observeProgram, type ProgramRun } from '../../host/program.ts';
import { graceMs } from '../tool-output.ts';
import { benchmarkScript } from './benchmark-script.ts';
import type { Seat } from './gang-wait.ts';

export interface Benchmark {
  sizes: number[];
  iterations: number;
  warmups: number;
  operation: string;
}

interface Launch {
  seat: Seat;
  gpuCount: number;
  /** For the other nodes to start their torchrun. */
  waitMs: number;
  /** For the benchmark, after that. */
  timeoutMs: number;
  signal?: AbortSignal;
}

const longestTimerMs = 2 ** 31 - 1;

/** Runs this node's part of the benchmark. */
export async function torchrun(benchmark: Benchmark, launch: Launch): Promise<ProgramRun> {
  const { seat, gpuCount, waitMs, timeoutMs, signal } = launch;
  const { sizes, iterations, warmups, operation } = benchmark;
  const timeoutSeconds = Math.ceil(timeoutMs / 1000);
  const folder = scriptFolder();
  try {
    const script = join(folder, 'allreduce.py');
    writeFileSync(script, benchmarkScript);
    const args = [
      `--nnodes=${seat.nodes}`,
      `--node_rank=${seat.rank}`,
      `--nproc_per_node=${gpuCount}`,
      `--master_addr=${seat.master}`,
      `--master_port=${seat.port}`,
      `--rdzv_conf=timeout=${Math.max(Math.ceil(waitMs / 1000), 1)}`,
      script,
      JSON.stringify({ sizes, iterations, warmups, operation, timeoutSeconds }),
    ];
    const limitMs = Math.min(waitMs + timeoutMs, longestTimerMs);
    return await observeProgram('torchrun', args, { timeoutMs: limitMs, signal, graceMs });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A container's root may be read-only, but NCCL needs /dev/shm in any case. */
function scriptFolder(): string {
  let first: unknown;
  for (const parent of [tmpdir(), '/dev/shm']) {
    try {
      return mkdtempSync(join(parent, 'aicr-allreduce-'));
    } catch (error) {
      first ??= error;
    }
  }
  throw fileError('write', tmpdir(), first);
}
