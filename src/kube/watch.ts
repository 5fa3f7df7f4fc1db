import { StringDecoder } from 'node:string_decoder';
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { AicrError } from '../core/errors.ts';
import { checkAnswer, parseAnswer } from './answers.ts';
import type { Cluster } from './cluster.ts';
import { hasStatus } from './errors.ts';
import { jsonPages, listPages, type ListOptions } from './list.ts';
import { collectionPath, type Collection } from './paths.ts';

export interface Watcher<Kept = unknown> {
  /** Asked before each list, as a kind may be installed or changed later. */
  collection(): Promise<Collection>;
  /** Shrinks each object as its page arrives; `undefined` drops it. Its results are what `listed` gets. */
  keep(object: unknown): Kept | undefined;
  /** All the objects there are, in place of those known before. */
  listed(objects: Kept[]): void;
  changed(object: unknown, isDeleted: boolean): void;
  /** What is known may be stale until the next `listed`. */
  failed(error: AicrError): void;
}

export interface WatchOptions {
  signal: AbortSignal;
  /** An object that stops matching counts as deleted. */
  selectors?: Pick<ListOptions, 'labelSelector' | 'fieldSelector'>;
  /** How long the server is asked to keep each watch. One that lasts a quarter longer has gone silent. */
  watchSeconds?: number;
  /** The first wait after a failure, and the least time between two watches. */
  retryMs?: number;
}

const maxRetryMs = 15_000;

/** Lists, then follows changes until `signal` aborts. Any failure leads to a new list, so nothing is missed. */
export async function watchCollection<Kept>(
  cluster: Cluster,
  watcher: Watcher<Kept>,
  options: WatchOptions,
): Promise<void> {
  const { signal, selectors, watchSeconds = 60, retryMs = 500 } = options;
  const pause = (ms: number): Promise<unknown> => sleep(ms, undefined, { signal }).catch(() => undefined);
  const isStopped = (): boolean => signal.aborted;
  for (let failures = 0; !isStopped(); failures++) {
    try {
      const collection = await watcher.collection();
      let version: string | undefined;
      const pages: Kept[][] = [];
      for await (const page of listPages(cluster, collection, jsonPages, { ...selectors, signal })) {
        pages.push(page.items.map((item) => watcher.keep(item)).filter((item) => item !== undefined));
        version = page.resourceVersion;
      }
      watcher.listed(pages.splice(0).flat());
      while (version !== undefined) {
        const start = performance.now();
        version = await follow(cluster, collection, version, watcher, { signal, selectors, watchSeconds });
        if (version !== undefined) failures = 0;
        await pause(Math.max(0, start + retryMs - performance.now()));
      }
    } catch (error) {
      if (isStopped()) return;
      if (!(error instanceof AicrError)) throw error;
      watcher.failed(error);
    }
    await pause(Math.min(retryMs * 2 ** failures, maxRetryMs) * (1 - Math.random() / 2));
  }
}

/** Gives the version to go on from, or `undefined` if the server no longer has it. */
async function follow(
  cluster: Cluster,
  collection: Collection,
  from: string,
  watcher: Watcher,
  { signal, selectors, watchSeconds }: WatchOptions & { watchSeconds: number },
): Promise<string | undefined> {
  const path = collectionPath(collection);
  const query = {
    ...selectors,
    watch: true,
    resourceVersion: from,
    allowWatchBookmarks: true,
    timeoutSeconds: watchSeconds,
  };
  const eventSchema = v.object({ type: v.string(), object: v.unknown() });
  const statusSchema = v.object({
    code: v.optional(v.number()),
    message: v.optional(v.string(), 'no cause given'),
  });
  const objectSchema = v.object({ metadata: v.object({ resourceVersion: v.string() }) });
  let version = from;
  try {
    // A quiet retry would hide an outage, and a server restored from a backup needs a new list.
    const request = { path, query, stream: true, repeatable: false, timeoutMs: watchSeconds * 1250, signal };
    for await (const line of linesOf((await cluster.send(request)).chunks())) {
      const { type, object } = checkAnswer(eventSchema, parseAnswer(Buffer.from(line), 'a watch'), 'a watch');
      if (type === 'ERROR') {
        const { code, message } = checkAnswer(statusSchema, object, 'a watch');
        if (code === 410) return undefined;
        throw new AicrError('unavailable', `the watch of ${path} failed: ${message}`);
      }
      version = checkAnswer(objectSchema, object, 'a watch').metadata.resourceVersion;
      if (type !== 'BOOKMARK') watcher.changed(object, type === 'DELETED');
    }
  } catch (error) {
    if (hasStatus(error, 410)) return undefined;
    throw error;
  }
  return version;
}

/** A last line with no end was cut short, and the next watch sends it again. */
async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    const [first = '', ...others] = decoder.write(chunk).split('\n');
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? '';
    yield* lines.filter((line) => line.trim());
  }
}
