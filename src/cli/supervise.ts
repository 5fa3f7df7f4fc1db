import { AicrError, exitCodeOf, messageOf } from '../core/errors.ts';

/** The runner follows SIGINT with SIGTERM after 7.5 s, and then kills. */
const cleanUpMs = 7000;

const signalExitCodes = { SIGINT: 130, SIGTERM: 143 };

class Cancelled extends Error {
  override readonly name = 'AbortError';
  readonly exitCode: number;

  constructor(signal: keyof typeof signalExitCodes) {
    super(`cancelled by ${signal}`);
    this.exitCode = signalExitCodes[signal];
  }
}

export interface Failure {
  exitCode: number;
  message: string;
  /** Stack traces of the error and its causes, for the debug log. */
  trace: string;
}

/**
 * Runs the one job of this process, and settles however that ends: by a signal, by an error that
 * nothing caught, or by a wait that nothing can end, after which Node would exit 0.
 * `onCancelled` is given what a cancelled job still returned, before the cancel is thrown.
 */
export async function supervise<T>(
  work: (signal: AbortSignal) => Promise<T>,
  {
    runsUntilStopped = false,
    onCancelled,
  }: { runsUntilStopped?: boolean; onCancelled?: (result: T) => Promise<void> | void } = {},
): Promise<T> {
  const controller = new AbortController();
  const interrupted = new Promise<never>((_, reject) => {
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      process.on(signal, () => {
        controller.abort(new Cancelled(signal));
        setTimeout(reject, cleanUpMs);
      });
    }
    process.on('uncaughtException', reject);
    process.once('beforeExit', () => {
      reject(new Error('the command stopped without a result'));
    });
  });
  let hasStopped = false;
  try {
    const result = await Promise.race([work(controller.signal), interrupted]);
    hasStopped = runsUntilStopped;
    if (controller.signal.aborted) await onCancelled?.(result);
    return result;
  } finally {
    // Whatever any other cancelled command returned or threw, it did not finish.
    if (!hasStopped) controller.signal.throwIfAborted();
  }
}

export function describeFailure(error: unknown): Failure {
  const trace = traceOf(error);
  if (error instanceof Cancelled) return { exitCode: error.exitCode, message: error.message, trace };
  const message =
    error instanceof AicrError
      ? error.message
      : `internal error: ${messageOf(error)}. This is a bug in aicr-actions; please report it with a debug log.`;
  return { exitCode: exitCodeOf(error), message, trace };
}

/** Only stacks: the other properties of a library's error can hold requests and their credentials. */
function traceOf(error: unknown): string {
  const chain = new Set<Error>();
  for (let link = error; link instanceof Error && !chain.has(link); link = link.cause) chain.add(link);
  return [...chain].map((link) => link.stack ?? link.message).join('\ncaused by ');
}
