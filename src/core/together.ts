/** Runs tasks until `stop` aborts or one fails, which stops the others. Waits for them all. */
export async function runTogether(
  stop: AbortSignal,
  start: (signal: AbortSignal) => Promise<void>[],
): Promise<void> {
  const failed = new AbortController();
  const signal = AbortSignal.any([stop, failed.signal]);
  const noteFailure = (error: unknown): void => {
    if (!signal.aborted || error !== signal.reason) failed.abort(error);
  };
  await Promise.all(start(signal).map((task) => task.catch(noteFailure)));
  failed.signal.throwIfAborted();
}
