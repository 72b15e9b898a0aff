/**
 * Which morsels of a job have been taken, in memory that all its threads share. A thread works
 * forward from where it began until it meets a taken morsel, and then begins anew in the middle of
 * the longest stretch that is left. So each result covers neighbouring morsels, and putting the
 * results together in order gives the rows in the order in which one thread would.
 */
export class Claims {
  /** A slot for each morsel, and a last one that is set when the job is called off. */
  constructor(readonly slots: Int32Array) {}

  /** For the morsels from `start` up to `end`. */
  static forMorsels(start: number, end: number): Claims {
    const slots = new Int32Array(new SharedArrayBuffer(4 * (end + 1)));
    return new Claims(slots.fill(OUTSIDE, 0, start));
  }

  get count(): number {
    return this.slots.length - 1;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.slots, this.count) === 1;
  }

  cancel(): void {
    Atomics.store(this.slots, this.count, 1);
  }

  take(index: number): boolean {
    return index < this.count && !this.isCancelled && Atomics.exchange(this.slots, index, 1) === 0;
  }

  /** Takes the middle of the longest free stretch, unless that is too short to repay a new start. */
  steal(): number | undefined {
    while (!this.isCancelled) {
      let [longest, middle] = [0, 0];
      const first = this.slots.lastIndexOf(OUTSIDE) + 1;
      for (let index = first, length = 0; index < this.count; index++) {
        length = Atomics.load(this.slots, index) === 0 ? length + 1 : 0;
        if (length > longest) [longest, middle] = [length, index - ((length - 1) >> 1)];
      }
      if (longest === 0 || longest < (this.count - first) * SHORTEST_STOLEN_SHARE) break;
      if (this.take(middle)) return middle;
    }
    return undefined;
  }

  /** The morsels from `stretch.end` on, for as long as they can be taken. It moves that end. */
  *extend(stretch: { end: number }): Generator<number> {
    while (this.take(stretch.end)) yield stretch.end++;
  }
}

const SHORTEST_STOLEN_SHARE = 1 / 32;
/** The slot of a morsel that belongs to an earlier job. */
const OUTSIDE = 2;
