const CAPACITY = 256;

/** For a pattern or a format that is usually constant, but may come from a column. */
export function memoized<Result>(compile: (source: string) => Result): (source: string) => Result {
  const known = new Map<string, Result>();
  let last: { readonly source: string; readonly result: Result } | undefined;
  return (source) => {
    if (last?.source === source) return last.result;
    if (known.size >= CAPACITY) known.clear();
    last = { source, result: known.get(source) ?? compile(source) };
    known.set(source, last.result);
    return last.result;
  };
}
