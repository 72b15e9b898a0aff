/** Reads 64-bit Roaring bitmaps in their portable format. */

const COOKIE_WITHOUT_RUNS = 12_346;
const COOKIE_WITH_RUNS = 12_347;
/** A container holds the numbers that share all but their last 16 bits. */
const CONTAINER_RANGE = 2 ** 16;
const LARGEST_ARRAY_CONTAINER = 4096;
const FEWEST_CONTAINERS_WITH_OFFSETS = 4;

type Visit = (member: number) => void;

export function forEachMember(bytes: Uint8Array, visit: Visit): void {
  const input = new Input(bytes);
  const bitmapCount = input.unsigned(8);
  for (let index = 0; index < bitmapCount; index++) {
    readBitmap(input, input.unsigned(4) * 2 ** 32, visit);
  }
}

function readBitmap(input: Input, base: number, visit: Visit): void {
  const [cookie, lastContainer] = [input.unsigned(2), input.unsigned(2)];
  const hasRuns = cookie === COOKIE_WITH_RUNS;
  if (!hasRuns && cookie !== COOKIE_WITHOUT_RUNS) throw new Error('it is not a Roaring bitmap');
  const count = hasRuns ? lastContainer + 1 : input.unsigned(4);
  const runFlags = hasRuns ? input.take(Math.ceil(count / 8)) : undefined;
  const headers = new Input(input.take(count * 4));
  if (!hasRuns || count >= FEWEST_CONTAINERS_WITH_OFFSETS) input.take(count * 4);

  for (let container = 0; container < count; container++) {
    const first = base + headers.unsigned(2) * CONTAINER_RANGE;
    const size = headers.unsigned(2) + 1;
    if (runFlags && hasBit(runFlags, container)) {
      for (let runs = input.unsigned(2); runs > 0; runs--) {
        const start = first + input.unsigned(2);
        const last = start + input.unsigned(2);
        for (let member = start; member <= last; member++) visit(member);
      }
    } else if (size <= LARGEST_ARRAY_CONTAINER) {
      for (let index = 0; index < size; index++) visit(first + input.unsigned(2));
    } else {
      const bits = input.take(CONTAINER_RANGE / 8);
      for (let low = 0; low < CONTAINER_RANGE; low++) if (hasBit(bits, low)) visit(first + low);
    }
  }
}

export function hasBit(bits: Uint8Array, index: number): boolean {
  return (bits[index >>> 3] & (1 << (index & 7))) !== 0;
}

class Input {
  #position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.#advance(length), this.#position);
  }

  /** Little-endian. */
  unsigned(length: number): number {
    const start = this.#advance(length);
    let value = 0;
    for (let at = start + length - 1; at >= start; at--) value = value * 256 + this.bytes[at];
    return value;
  }

  #advance(length: number): number {
    const start = this.#position;
    if (start + length > this.bytes.length) throw new Error('it is cut short');
    this.#position += length;
    return start;
  }
}
