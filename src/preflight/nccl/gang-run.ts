import { AicrError } from '../../core/errors.ts';
import type { CheckContext } from '../check.ts';
import { findSeat, readGang, waitForSeat, type GangMount, type Seat } from './gang-wait.ts';

/** Does `work` in this pod's seat, and starts it again if the pod that the others meet at is replaced. */
export async function inGang<T>(
  mount: GangMount,
  waitMs: number,
  context: CheckContext,
  work: (seat: Seat, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const deadline = Date.now() + waitMs;
  for (;;) {
    const seat = await waitForSeat(mount, deadline, context);
    const moved = new AbortController();
    const watch = setInterval(() => {
      if (hasMoved(seat, mount, context)) moved.abort();
    }, mount.pollMs);
    try {
      return await work(
        seat,
        context.signal ? AbortSignal.any([context.signal, moved.signal]) : moved.signal,
      );
    } catch (error) {
      if (!moved.signal.aborted || context.signal?.aborted) throw error;
      context.log.warn("The gang's first pod was replaced, so the all-reduce starts again");
    } finally {
      clearInterval(watch);
    }
  }
}

function hasMoved(seat: Seat, { dir }: GangMount, { env }: CheckContext): boolean {
  try {
    const now = findSeat(readGang(dir), env);
    return typeof now !== 'string' && now.master !== seat.master;
  } catch (error) {
    // A run that is under way is judged by its own result.
    if (error instanceof AicrError) return false;
    throw error;
  }
}
