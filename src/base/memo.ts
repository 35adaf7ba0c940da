/** Remembers results of a pure computation by key, forgetting the oldest past `capacity`. */
export function memo<Result>(capacity: number): (key: string, compute: () => Result) => Result {
  const results = new Map<string, Result>();
  return (key, compute) => {
    if (results.has(key)) return results.get(key) as Result;
    const result = compute();
    results.set(key, result);
    if (results.size > capacity) results.delete(results.keys().next().value as string);
    return result;
  };
}

const identities = new WeakMap<object, number>();
const identityOfText = memo<number>(64);
let nextIdentity = 0;

/** A short key that is the same for objects of equal content. The object must not change afterwards. */
export function contentKey(data: object): number {
  const identity = identities.get(data) ?? identityOfText(JSON.stringify(data), () => nextIdentity++);
  identities.set(data, identity);
  return identity;
}
