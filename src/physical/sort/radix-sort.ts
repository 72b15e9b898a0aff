const MOST_FOR_INSERTION = 32;
const LEAST_FOR_WIDE_DIGITS = 4096;

/** Sorts stretches of `rows` by `words`, moving both. Stable. */
export class RadixSorter {
  readonly words: Uint32Array;
  readonly #spareWords: Uint32Array;
  readonly #spareRows: Int32Array;
  #counts: Int32Array | undefined;

  constructor(readonly rows: Int32Array) {
    const spare = rows.length > MOST_FOR_INSERTION ? rows.length : 0;
    this.words = new Uint32Array(rows.length);
    this.#spareWords = new Uint32Array(spare);
    this.#spareRows = new Int32Array(spare);
  }

  sort(start: number, end: number): void {
    if (end - start <= MOST_FOR_INSERTION) return this.#insertionSort(start, end);
    const { words } = this;
    let varying = 0;
    let sorted = true;
    for (let at = start + 1; at < end; at++) {
      varying |= words[at] ^ words[start];
      if (words[at] < words[at - 1]) sorted = false;
    }
    if (sorted) return;
    const bits = end - start >= LEAST_FOR_WIDE_DIGITS ? 11 : 8;
    for (let shift = 0; shift < 32; shift += bits) {
      const mask = (1 << bits) - 1;
      if (((varying >>> shift) & mask) !== 0) this.#distribute(start, end, shift, mask);
    }
  }

  #insertionSort(start: number, end: number): void {
    const { words, rows } = this;
    for (let next = start + 1; next < end; next++) {
      const word = words[next];
      const row = rows[next];
      let at = next;
      for (; at > start && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
        rows[at] = rows[at - 1];
      }
      words[at] = word;
      rows[at] = row;
    }
  }

  /** A counting sort by one digit. */
  #distribute(start: number, end: number, shift: number, mask: number): void {
    const { words, rows } = this;
    const [spareWords, spareRows] = [this.#spareWords, this.#spareRows];
    const counts = (this.#counts ??= new Int32Array(2 ** 11)).fill(0, 0, mask + 1);
    for (let at = start; at < end; at++) counts[(words[at] >>> shift) & mask]++;
    for (let digit = 0, total = 0; digit <= mask; digit++) {
      total += counts[digit];
      counts[digit] = total - counts[digit];
    }
    for (let at = start; at < end; at++) {
      const to = counts[(words[at] >>> shift) & mask]++;
      spareWords[to] = words[at];
      spareRows[to] = rows[at];
    }
    words.set(spareWords.subarray(0, end - start), start);
    rows.set(spareRows.subarray(0, end - start), start);
  }
}
