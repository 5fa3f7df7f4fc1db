import type { IncomingMessage } from 'node:http';
import { parseDuration } from '../../core/duration.ts';
import { messageOf } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import type { Reply, Route } from '../../http/routes.ts';
import type { Metrics, Result } from './metrics.ts';
import { readReview, reviewReply, type AdmissionRequest, type Verdict } from './review.ts';

/** Judges a new pod, and waits on the API server for at most `waitMs`. */
export type Admit = (request: AdmissionRequest, waitMs: number) => Promise<Verdict>;

const maxWaitMs = 2000;

export function mutateRoute(admit: Admit, metrics: Metrics, log: Logger): Route {
  async function review(message: IncomingMessage): Promise<[Result, Reply]> {
    const request = await readReview(message);
    if ('problem' in request) {
      const { status, problem } = request;
      log.warn(`refused a request: ${problem}`);
      return ['malformed', { status, headers: { allow: 'POST' }, text: `${problem}\n` }];
    }
    const verdict = createsPod(request) ? await admit(request, waitFor(message)) : {};
    return [resultOf(verdict), reviewReply(request.uid, verdict)];
  }

  // A fault of ours is no verdict on the pod, so the registration's failurePolicy decides.
  function failed(error: unknown): [Result, Reply] {
    log.error(`cannot review a pod: ${messageOf(error)}`);
    return ['error', { status: 500, text: "internal error: see the webhook's log\n" }];
  }

  return async (message) => {
    const start = performance.now();
    const [result, reply] = await review(message).catch(failed);
    metrics.reviewed(result, (performance.now() - start) / 1000);
    return reply;
  };
}

function createsPod({ operation, kind, subResource }: AdmissionRequest): boolean {
  return operation === 'CREATE' && kind.group === '' && kind.kind === 'Pod' && subResource === '';
}

/** The API server names its timeout in the URL, rounded up to a second. Half of it is safe to use. */
function waitFor({ url = '' }: IncomingMessage): number {
  const timeoutMs = parseDuration(/[?&]timeout=([^&]*)/.exec(url)?.[1] ?? '') ?? Infinity;
  return Math.min(timeoutMs / 2, maxWaitMs);
}

function resultOf({ denial, patch }: Verdict): Result {
  if (denial !== undefined) return 'denied';
  return patch?.length ? 'injected' : 'skipped';
}
