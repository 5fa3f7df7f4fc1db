import { Worker } from 'node:worker_threads';
import { systemCodeOf } from '../../core/errors.ts';
import type { Job, Result, Setup } from './job.ts';

export interface BuilderLimits {
  /** Jobs that may wait behind the one that runs. */
  queue: number;
  waitMs: number;
  workMs: number;
  heapMiB: number;
}

export const builderLimits: BuilderLimits = { queue: 32, waitMs: 15_000, workMs: 10_000, heapMiB: 48 };

/** Why a job has no result. */
export type Stop = 'busy' | 'timeout' | 'memory' | 'left';

export interface Builder {
  /** Rejects only on a bug. `signal` says that the client has left. */
  run(job: Job, signal: AbortSignal): Promise<Result | Stop>;
  /** Finishes the jobs that it has taken, and takes no more. */
  close(): Promise<void>;
}

interface Task {
  job: Job;
  resolve: (outcome: Result | Stop) => void;
  reject: (error: unknown) => void;
  timer?: NodeJS.Timeout;
}

/** Runs jobs one at a time in a thread, which is started when needed. Only ending the thread stops a job. */
export function createBuilder(file: () => string, setup: Setup, limits = builderLimits): Builder {
  const waiting = new Set<Task>();
  const unsettled = new Set<Promise<unknown>>();
  let running: Task | undefined;
  let worker: Worker | undefined;
  let isClosed = false;

  function startWorker(): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: limits.heapMiB, maxYoungGenerationSizeMb: 4 };
    // It needs nothing of the environment, which holds the server's tokens.
    const started = new Worker(file(), { env: {}, resourceLimits });
    started.on('message', (result: Result) => {
      if (started === worker) release()?.resolve(result);
    });
    started.on('error', (error) => {
      if (started !== worker) return;
      worker = undefined;
      if (systemCodeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY') release()?.resolve('memory');
      else release()?.reject(error);
    });
    started.postMessage(setup);
    return started;
  }

  function release(): Task | undefined {
    const task = running;
    running = undefined;
    clearTimeout(task?.timer);
    queueMicrotask(advance);
    return task;
  }

  function stop(task: Task, why: Stop): void {
    clearTimeout(task.timer);
    waiting.delete(task);
    if (task === running) {
      void worker?.terminate();
      worker = undefined;
      release();
    }
    task.resolve(why);
  }

  function advance(): void {
    const [task] = waiting;
    if (running || !task) return;
    waiting.delete(task);
    running = task;
    clearTimeout(task.timer);
    task.timer = setTimeout(stop, limits.workMs, task, 'timeout');
    try {
      (worker ??= startWorker()).postMessage(task.job);
    } catch (error) {
      release()?.reject(error);
    }
  }

  return {
    async run(job, signal) {
      if (signal.aborted) return 'left';
      if (isClosed || waiting.size >= limits.queue) return 'busy';
      const outcome = new Promise<Result | Stop>((resolve, reject) => {
        const task: Task = { job, resolve, reject };
        task.timer = setTimeout(stop, limits.waitMs, task, 'busy');
        signal.addEventListener('abort', () => {
          stop(task, 'left');
        });
        waiting.add(task);
        advance();
      });
      unsettled.add(outcome);
      return outcome.finally(() => unsettled.delete(outcome));
    },
    async close() {
      isClosed = true;
      await Promise.allSettled(unsettled);
      await worker?.terminate();
    },
  };
}
