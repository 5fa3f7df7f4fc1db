import { messageOf } from '../../core/errors.ts';
import { objectKey, type Objects } from './objects.ts';
import type { Scope } from './policy.ts';

export interface Target {
  apiVersion: string;
  kind: string;
  namespace: string;
  name: string;
}

/** `object` is `null` only where the object is known not to exist. */
type Answer = { object: unknown } | { error: string };

/** CEL cannot wait, so an evaluation asks `peek`, and starts again once `load` has fetched what was missing. */
export interface Lookups {
  peek(target: Target): Answer | undefined;
  load(target: Target): Promise<void>;
}

export interface Listing {
  scope: Scope;
  objects: Objects;
}

/** Answers from objects that are listed anyway, and fetches any other object once. */
export function cachedLookups(
  listings: readonly Listing[],
  fetch: (target: Target) => Promise<unknown>,
): Lookups {
  const answers = new Map<string, Answer>();
  const loading = new Map<string, Promise<void>>();
  const keyOf = ({ apiVersion, kind, namespace, name }: Target): string =>
    JSON.stringify([apiVersion, kind, namespace, name]);

  async function fetchAnswer(target: Target): Promise<void> {
    try {
      answers.set(keyOf(target), { object: (await fetch(target)) ?? null });
    } catch (error) {
      answers.set(keyOf(target), { error: messageOf(error) });
    }
  }

  return {
    peek(target) {
      // What a list lacks is still fetched: it may be newer than the list, or asked for in the wrong way.
      for (const { scope, objects } of listings) {
        if (scope.apiVersion !== target.apiVersion || scope.kind !== target.kind) continue;
        const object = objects.get(objectKey(target));
        if (object !== undefined) return { object };
      }
      return answers.get(keyOf(target));
    },
    load(target) {
      const pending = loading.get(keyOf(target)) ?? fetchAnswer(target);
      loading.set(keyOf(target), pending);
      return pending;
    },
  };
}
