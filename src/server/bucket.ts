export interface Bucket {
  /** Takes a token and gives how many whole ones remain, or undefined if there was none. */
  take(): number | undefined;
}

export function tokenBucket(perSecond: number, burst: number, now = (): number => performance.now()): Bucket {
  let tokens = burst;
  let filledAt = now();
  return {
    take() {
      const time = now();
      tokens = Math.min(burst, tokens + ((time - filledAt) * perSecond) / 1000);
      filledAt = time;
      return tokens < 1 ? undefined : Math.floor(--tokens);
    },
  };
}
