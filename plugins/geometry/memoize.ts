/**
 * Remembers the last result for each first argument, for as long as that lives. Instances share their arrays by
 * identity, so they share what is derived from those too.
 */
export function memoize<A extends readonly [object, ...unknown[]], R>(
  derive: (...args: A) => R,
): (...args: A) => R {
  const results = new WeakMap<object, { args: A; result: R }>();
  return (...args) => {
    const last = results.get(args[0]);
    if (last?.args.every((arg, i) => arg === args[i])) return last.result;
    const result = derive(...args);
    results.set(args[0], { args, result });
    return result;
  };
}
