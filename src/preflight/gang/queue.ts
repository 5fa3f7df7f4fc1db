export interface Queue {
  /** Has the key worked on soon: once, however often it is added meanwhile. */
  add: (key: string) => void;
  /** Until the signal aborts or the work throws. */
  run(signal: AbortSignal): Promise<void>;
}

/** `work` may give the time after which it wants the key again. No key is worked on twice at once. */
export function createQueue(
  work: (key: string, signal: AbortSignal) => Promise<number | undefined>,
  { gatherMs, workers }: { gatherMs: number; workers: number },
): Queue {
  const gathering = new Set<string>();
  const due = new Set<string>();
  const busy = new Map<string, Promise<void>>();
  const later = new Map<string, NodeJS.Timeout>();
  let wake = (): void => undefined;

  function add(key: string): void {
    if (gathering.has(key) || due.has(key)) return;
    gathering.add(key);
    setTimeout(() => {
      gathering.delete(key);
      due.add(key);
      wake();
    }, gatherMs).unref();
  }

  async function run(stop: AbortSignal): Promise<void> {
    const failed = new AbortController();
    const signal = AbortSignal.any([stop, failed.signal]);
    const turn = async (key: string): Promise<void> => {
      clearTimeout(later.get(key));
      later.delete(key);
      const againMs = await work(key, signal);
      if (againMs !== undefined) later.set(key, setTimeout(add, againMs, key));
    };
    signal.addEventListener('abort', () => {
      wake();
    });
    while (!signal.aborted) {
      for (const key of due) {
        if (busy.size >= workers) break;
        if (busy.has(key)) continue;
        due.delete(key);
        const done = turn(key).catch((error: unknown) => {
          if (!signal.aborted) failed.abort(error);
        });
        const release = (): void => {
          busy.delete(key);
          wake();
        };
        busy.set(key, done.then(release));
      }
      await new Promise<void>((resolve) => (wake = resolve));
    }
    await Promise.all(busy.values());
    for (const timer of later.values()) clearTimeout(timer);
    failed.signal.throwIfAborted();
  }

  return { add, run };
}
