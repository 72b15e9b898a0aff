const MOST_FOR_INSERTION = 24;
const LEAST_FOR_WIDE_DIGITS = 2048;
const WIDE_BITS = 11;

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
    const varying = this.#unsortedBits(start, end);
    if (varying === 0) return;
    // As few passes as the widest digit allows, over digits of equal width.
    const low = 31 - Math.clz32(varying & -varying);
    const span = 32 - Math.clz32(varying) - low;
    const widest = end - start >= LEAST_FOR_WIDE_DIGITS ? WIDE_BITS : 8;
    const bits = Math.ceil(span / Math.ceil(span / widest));
    const mask = (1 << bits) - 1;
    for (let shift = low; shift < low + span; shift += bits) {
      if (((varying >>> shift) & mask) !== 0) this.#distribute(start, end, shift, mask);
    }
  }

  /**
   * Sorts a stretch by the highest digit that varies, and gives the end of each digit's rows.
   * Gives nothing if it is in order already.
   */
  split(start: number, end: number): Int32Array | undefined {
    const varying = this.#unsortedBits(start, end);
    if (varying === 0) return undefined;
    const shift = Math.max(0, 32 - Math.clz32(varying) - 8);
    return this.#distribute(start, end, shift, 0xff)
      .slice(0, 0x100)
      .map((count) => start + count);
  }

  /** The bits in which the words differ, or none if they are in order. */
  #unsortedBits(start: number, end: number): number {
    const { words } = this;
    const first = words[start];
    let varying = 0;
    let descents = 0;
    for (let at = start + 1; at < end; at++) {
      varying |= words[at] ^ first;
      descents |= +(words[at] < words[at - 1]);
    }
    return descents === 0 ? 0 : varying;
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

  /** A counting sort by one digit. Gives the number of rows up to each digit's last. */
  #distribute(start: number, end: number, shift: number, mask: number): Int32Array {
    const { words, rows } = this;
    const [spareWords, spareRows] = [this.#spareWords, this.#spareRows];
    const counts = (this.#counts ??= new Int32Array(2 ** WIDE_BITS)).fill(0, 0, mask + 1);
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
    return counts;
  }
}
