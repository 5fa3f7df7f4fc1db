import { LRUCache } from 'lru-cache';
import { Counter, Histogram, type Registry } from 'prom-client';
import { MiB } from '../../documents/limits.ts';
import type { Answer } from './answer.ts';

export interface AnswerCache {
  find: (key: string) => Answer | undefined;
  /** Times `make` and keeps its answer. An error is not kept. */
  build: (key: string, make: () => Answer) => Answer;
}

/** Clients choose the keys, so both their number and their bytes are bounded. The catalog never changes, so nothing expires. */
export function createAnswerCache(registry: Registry, { entries = 1000, bytes = 8 * MiB } = {}): AnswerCache {
  const answers = new LRUCache<string, Answer>({
    max: entries,
    maxSize: bytes,
    sizeCalculation: ({ body }, key) => body.length + 2 * key.length,
  });
  const registers = [registry];
  const hits = new Counter({
    name: 'aicr_recipe_cache_hits_total',
    help: 'Recipes and queries answered from the cache.',
    registers,
  });
  const misses = new Counter({
    name: 'aicr_recipe_cache_misses_total',
    help: 'Recipes and queries that had to be resolved.',
    registers,
  });
  const duration = new Histogram({
    name: 'aicr_recipe_build_duration_seconds',
    help: 'Time to resolve a recipe or a query that was not in the cache.',
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1],
    registers,
  });
  return {
    find(key) {
      const answer = answers.get(key);
      if (answer) hits.inc();
      return answer;
    },
    build(key, make) {
      misses.inc();
      const stop = duration.startTimer();
      try {
        const answer = make();
        answers.set(key, answer);
        return answer;
      } finally {
        stop();
      }
    },
  };
}
