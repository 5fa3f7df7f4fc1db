import { setMaxListeners } from 'node:events';
import { Readable } from 'node:stream';
import type { Cluster, KubeRequest, KubeResponse } from '../../kube/cluster.ts';
import type { CheckContext } from './check.ts';

const recentMs = 5000;

/** For checks that run together. Reads end with `signal`, as one check's timeout must not fail another. */
export function sharedReads(cluster: Cluster, signal: AbortSignal): Pick<CheckContext, 'cluster' | 'recent'> {
  setMaxListeners(0, signal);
  const current = sharing(cluster, signal, 0);
  return { cluster: current, recent: sharing(current, signal, recentMs) };
}

/** Sends identical reads once while they are under way, and for `keepMs` after a success. */
function sharing(cluster: Cluster, signal: AbortSignal, keepMs: number): Cluster {
  const answers = new Map<string, Promise<KubeResponse>>();

  async function read(key: string, request: KubeRequest): Promise<KubeResponse> {
    const forget = (): boolean => answers.delete(key);
    try {
      const response = await cluster.send({ ...request, consume: undefined, signal });
      const { status, contentType } = response;
      const bytes = await response.bytes();
      if (keepMs) setTimeout(forget, keepMs).unref();
      else forget();
      return {
        status,
        contentType,
        chunks: () => Readable.from([bytes]),
        bytes: () => Promise.resolve(bytes),
      };
    } catch (error) {
      forget();
      throw error;
    }
  }

  async function send(request: KubeRequest): Promise<KubeResponse> {
    const { method = 'GET', stream, path, query, accept, timeoutMs } = request;
    if (method !== 'GET' || stream) return cluster.send(request);
    request.signal?.throwIfAborted();
    const key = JSON.stringify([path, query, accept, timeoutMs]);
    const answer = answers.get(key) ?? read(key, request);
    answers.set(key, answer);
    const response = await answer;
    await request.consume?.(response);
    return response;
  }

  return { ...cluster, send };
}
