import { rangeEquals, viewOf } from '../../types/byte-view.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { hashBytes } from '../../vector/bytes-index.js';
import { TextBuilder } from '../../vector/text-builder.js';
import { JsonScanner, UNUSUAL } from './scanner.js';

const BUCKETS = 64;
/** Objects with more keys than this are maps in all but name, and are left to the general parser. */
const MOST_KEYS = 4096;

interface Key<Meaning> {
  /** With its quotes. */
  readonly spelling: DataView;
  readonly size: number;
  readonly meaning: Meaning;
  readonly sameBucket: Key<Meaning> | undefined;
  /** The key that came next last time. */
  follower: Key<Meaning> | undefined;
}

/** Knows the keys of one kind of object by their bytes. Records mostly have them in one order. */
export class JsonKeys<Meaning> {
  /** That of the key that was read last. */
  meaning!: Meaning;
  readonly #buckets = new Array<Key<Meaning> | undefined>(BUCKETS).fill(undefined);
  #last: Key<Meaning> | undefined;
  #count = 0;

  constructor(private readonly meaningOf: (name: string) => Meaning) {}

  /** Reads a key and its colon, and gives the start of its value. */
  read(scanner: JsonScanner, start: number): number {
    const last = this.#last;
    let key = last?.follower;
    if (!key || !isAt(key, scanner, start)) {
      key = this.#find(scanner, start);
      if (!key) return UNUSUAL;
      if (last) last.follower = key;
    }
    this.#last = key;
    this.meaning = key.meaning;
    return scanner.afterColon(start + key.size);
  }

  #find(scanner: JsonScanner, start: number): Key<Meaning> | undefined {
    const { bytes, view } = scanner;
    const end = scanner.string(start);
    if (end === UNUSUAL) return undefined;
    const bucket = hashBytes(view, start, end) & (BUCKETS - 1);
    const first = this.#buckets[bucket];
    for (let key = first; key; key = key.sameBucket) if (isAt(key, scanner, start)) return key;
    if (this.#count++ >= MOST_KEYS) return undefined;
    const name = new TextBuilder(end - start);
    scanner.unescape(name, start + 1, end - 1);
    return (this.#buckets[bucket] = {
      spelling: viewOf(bytes.slice(start, end)),
      size: end - start,
      meaning: this.meaningOf(decodeUtf8(name.finish())),
      sameBucket: first,
      follower: undefined,
    });
  }
}

/** It does not ask a `DataView` for its length, which V8 does not inline. */
function isAt(
  { spelling, size }: Key<unknown>,
  { bytes, view }: JsonScanner,
  start: number,
): boolean {
  return start + size <= bytes.length && rangeEquals(spelling, 0, size, view, start);
}
