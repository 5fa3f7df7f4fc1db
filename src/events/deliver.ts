import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { AicrError } from '../core/errors.ts';
import { parseJson } from '../core/json.ts';
import { isMap } from '../documents/value.ts';
import type { Entry, EventLog } from './event-log.ts';
import type { Send } from './sink.ts';

const checkpointMs = 100;
/** After this many refusals in a row, the fault may be the sink's and not the events'. */
const suspiciousRefusals = 20;

export interface Delivery {
  events: EventLog;
  send: Send;
  workers: number;
  /** Events a second, for those that are in the log at the start. 0 is no limit. */
  backfillRate: number;
  /** Dispatches `append`. Without it, delivery ends with the log. */
  follow?: EventTarget;
  onDelivered: () => void;
  onRefused: (reason: string) => void;
  setAside: (text: string, reason: string) => void;
}

/** Sends the log from its resume point. Resolves early if `stop` aborts. */
export async function deliver(delivery: Delivery, stop: AbortSignal): Promise<void> {
  const { events, send, follow } = delivery;
  const failure = new AbortController();
  const signal = AbortSignal.any([stop, failure.signal]);
  setMaxListeners(0, signal);
  const fail = (error: unknown): void => {
    if (!signal.aborted) failure.abort(error);
  };
  const backlogEnd = events.end();
  const pace = pacer(delivery.backfillRate, signal);
  let next = events.position();
  // In the order of the log, so its first number is the resume point.
  const unfinished = new Set<number>();
  // Refused events stay unfinished until the sink shows that it accepts others.
  const held: (Entry & { reason: string })[] = [];
  let lastAccepted: string | undefined;

  function checkpoint(): void {
    const [position = next] = unfinished;
    if (position > events.position()) events.advance(position);
  }

  function setAside(entries: typeof held): void {
    for (const { number, text, reason } of entries) {
      delivery.setAside(text, reason);
      unfinished.delete(number);
    }
  }

  async function handle(entry: Entry): Promise<void> {
    if (!isMap(parseJson(entry.text))) {
      setAside([{ ...entry, reason: 'its line in the event log is damaged' }]);
      return;
    }
    const reason = await send(entry.text, signal);
    if (reason === undefined) {
      unfinished.delete(entry.number);
      lastAccepted = entry.text;
      delivery.onDelivered();
    } else {
      delivery.onRefused(reason);
      if (held.push({ ...entry, reason }) < suspiciousRefusals) return;
      // Sending an event twice is allowed, and tells a run of bad events from a bad sink.
      const probe = lastAccepted ?? events.read(events.end() - 1)?.text ?? entry.text;
      if ((await send(probe, signal)) !== undefined) throw refusesAll(reason);
    }
    setAside(held.splice(0));
  }

  async function work(): Promise<void> {
    while (!signal.aborted) {
      const entry = events.read(next);
      if (entry) {
        next = entry.number + 1;
        unfinished.add(entry.number);
        if (entry.number < backlogEnd) await pace();
        await handle(entry);
      } else if (follow) await once(follow, 'append', { signal });
      else return;
    }
  }

  const timer = setInterval(() => {
    try {
      checkpoint();
    } catch (error) {
      fail(error);
    }
  }, checkpointMs);
  await Promise.all(Array.from({ length: delivery.workers }, () => work().catch(fail)));
  clearInterval(timer);
  if (held[0] && lastAccepted === undefined) fail(refusesAll(held[0].reason));
  if (!signal.aborted) setAside(held);
  checkpoint();
  failure.signal.throwIfAborted();
}

function refusesAll(reason: string): AicrError {
  return new AicrError('unavailable', `the sink accepts no event, and answers ${reason}`, {
    remedy: 'Check that it takes CloudEvents in structured mode.',
  });
}

/** Each call resolves at its turn. A late timer may be made up for, but not a pause. */
function pacer(rate: number, signal: AbortSignal): () => Promise<void> {
  const slackMs = 20;
  let turn = performance.now();
  return async () => {
    if (rate === 0) return;
    const now = performance.now();
    const wait = Math.max(turn - now, -slackMs);
    turn = now + wait + 1000 / rate;
    if (wait > 0) await sleep(wait, undefined, { signal });
  };
}
