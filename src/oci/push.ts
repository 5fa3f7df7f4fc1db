import { setTimeout as sleep } from 'node:timers/promises';
import { AicrError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import type { AuditLog } from '../http/audit-log.ts';
import { createTransport } from '../http/transport.ts';
import { startDeadline, type Deadline } from '../kube/deadline.ts';
import { waitAfterError, waitAfterStatus } from '../kube/retry.ts';
import type { Artifact, Content } from './artifact.ts';
import { authenticating, type Request } from './authenticate.ts';
import { dockerCredentials } from './credentials.ts';
import { createSender, locationOf, Refusal, Silence } from './exchange.ts';
import { explainRefusal, explainSilence, withWarnings } from './explain.ts';
import { repositoryUrl, type Reference } from './reference.ts';

export interface PushOptions {
  plainHttp: boolean;
  insecureTls: boolean;
  /** For the whole push, with its retries. */
  timeoutMs: number;
  /** Where Docker's configuration and the proxy are looked up. */
  env: NodeJS.ProcessEnv;
  log: Logger;
  audit?: AuditLog;
  signal?: AbortSignal;
}

/** The tag is written last, so a failed push leaves it as it was. */
export async function pushArtifact(
  artifact: Artifact,
  reference: Reference,
  options: PushOptions,
): Promise<void> {
  const { plainHttp, insecureTls, timeoutMs, env, log, audit } = options;
  const expired = (): AicrError =>
    new AicrError('timeout', `the push to ${reference.registry} took more than ${timeoutMs / 1000} s`, {
      remedy: 'Try again, or raise --push-timeout.',
    });
  const deadline = startDeadline(timeoutMs, expired, options.signal);
  const transport = createTransport({ tls: { insecure: insecureTls }, env, audit });
  const root = repositoryUrl(reference, plainHttp);
  const secrets: string[] = [];
  const send = createSender(transport, plainHttp, deadline.signal);
  const request = authenticating(withWarnings(send, secrets, log), {
    origin: root.origin,
    repository: reference.repository,
    credentials: () => dockerCredentials(reference.registry, env, deadline.signal),
    mask(secret) {
      secrets.push(secret);
      log.mask(secret);
    },
  });
  try {
    await withRetries(deadline, log, async () => {
      for (const blob of artifact.blobs) await pushBlob(request, root, blob);
      await pushManifest(request, new URL(`manifests/${reference.tag}`, root), artifact.manifest);
    });
  } catch (error) {
    deadline.signal.throwIfAborted();
    if (error instanceof Refusal) throw explainRefusal(error, reference, secrets);
    throw error instanceof Silence ? explainSilence(error) : error;
  } finally {
    deadline.release();
    transport.close();
  }
}

/** Starts over, since a broken upload cannot be sent again to the same address. What arrived is then skipped. */
async function withRetries(deadline: Deadline, log: Logger, push: () => Promise<void>): Promise<void> {
  for (let retries = 0; ; retries++) {
    try {
      await push();
      return;
    } catch (error) {
      const wait = waitAfter(error, retries);
      if (wait === undefined || wait >= deadline.remainingMs()) throw error;
      log.info(`The push was interrupted. Trying again in ${(wait / 1000).toFixed(1)} s.`);
      await sleep(wait, undefined, { signal: deadline.signal });
    }
  }
}

function waitAfter(error: unknown, retries: number): number | undefined {
  const attempt = { retries, repeatable: true };
  if (error instanceof Silence) return waitAfterError(error.cause, retries > 0, attempt);
  if (!(error instanceof Refusal)) return undefined;
  return waitAfterStatus(error.answer.status, error.answer.headers['retry-after'], attempt);
}

async function pushBlob(request: Request, root: URL, { digest, bytes }: Content): Promise<void> {
  const known = await request({ method: 'HEAD', url: new URL(`blobs/${digest}`, root) });
  if (known.status === 200) return;
  // Any other answer to HEAD has no body. If something is wrong, the next one says what.
  const started = await request({
    method: 'POST',
    url: new URL('blobs/uploads/', root),
    body: new Uint8Array(),
  });
  const url = started.status === 202 ? locationOf(started) : undefined;
  if (!url) throw new Refusal('start an upload', started);
  // The query may be signed, so it is not encoded anew.
  url.search += `${url.search && '&'}digest=${encodeURIComponent(digest)}`;
  const headers = { 'content-type': 'application/octet-stream' };
  const stored = await request({ method: 'PUT', url, headers, body: bytes });
  if (stored.status !== 201) throw new Refusal('store a blob', stored);
}

async function pushManifest(
  request: Request,
  url: URL,
  { mediaType, digest, bytes }: Content,
): Promise<void> {
  const stored = await request({ method: 'PUT', url, headers: { 'content-type': mediaType }, body: bytes });
  if (stored.status !== 201) throw new Refusal('store the manifest', stored);
  if ((stored.headers['docker-content-digest'] ?? digest) !== digest) {
    throw new AicrError(
      'unavailable',
      `${url.host} stored the manifest under another digest than ${digest}`,
      {
        remedy: 'Do not use the tag: the registry or a proxy changed what was sent.',
      },
    );
  }
}
