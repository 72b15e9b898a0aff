const BUCKET_COUNT = 256;
const NO_BUCKET: ReadonlyMap<string, never> = new Map<string, never>();

type Bucket<Value> = ReadonlyMap<string, Value>;

/**
 * An immutable map with no order. A changed one shares all but one of its buckets with the old,
 * so that neither a change nor a comparison has to go through every name.
 */
export class NameMap<Value> {
  constructor(
    private readonly buckets: readonly Bucket<Value>[] = new Array<Bucket<Value>>(
      BUCKET_COUNT,
    ).fill(NO_BUCKET),
    readonly size = 0,
  ) {}

  get(key: string): Value | undefined {
    return this.size === 0 ? undefined : this.buckets[bucketOf(key)].get(key);
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  keys(): string[] {
    return this.buckets.flatMap((bucket) => [...bucket.keys()]);
  }

  values(): Value[] {
    return this.buckets.flatMap((bucket) => [...bucket.values()]);
  }

  /** `undefined` removes the key. */
  with(key: string, value: Value | undefined): NameMap<Value> {
    const index = bucketOf(key);
    const old = this.buckets[index];
    if (old.get(key) === value) return this;
    const bucket = new Map(old);
    if (value === undefined) bucket.delete(key);
    else bucket.set(key, value);
    return new NameMap(this.buckets.with(index, bucket), this.size + bucket.size - old.size);
  }

  without(key: string): NameMap<Value> {
    return this.with(key, undefined);
  }

  /** The keys that do not have the very same value in both. */
  keysChangedSince(earlier: NameMap<Value>): string[] {
    if (earlier === this) return [];
    return this.buckets.flatMap((bucket, index) => {
      const old = earlier.buckets[index];
      if (old === bucket) return [];
      const keys = new Set([...old.keys(), ...bucket.keys()]);
      return [...keys].filter((key) => old.get(key) !== bucket.get(key));
    });
  }
}

function bucketOf(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = (hash * 31 + key.charCodeAt(at)) % BUCKET_COUNT;
  return hash;
}
