/** The items under each key, in the order met. Node 20 has no `Map.groupBy`. */
export function indexBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, [T, ...T[]]> {
  const index = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const name = key(item);
    const alike = index.get(name);
    if (alike) alike.push(item);
    else index.set(name, [item]);
  }
  return index;
}
