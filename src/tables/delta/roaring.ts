/** Reads and writes 64-bit Roaring bitmaps in their portable format. */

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

export function setBit(bits: Uint8Array, index: number): void {
  bits[index >>> 3] |= 1 << (index & 7);
}

export function countBits(bits: Uint8Array): number {
  let count = 0;
  for (let byte of bits) for (; byte !== 0; byte &= byte - 1) count++;
  return count;
}

/** The bitmap of the positions of the set bits, as one 32-bit bitmap with no runs. */
export function encodeBitmap(bits: Uint8Array): Uint8Array {
  const stretch = CONTAINER_RANGE / 8;
  const containers = Array.from({ length: Math.ceil(bits.length / stretch) }, (_, key) => {
    const own = bits.subarray(key * stretch, (key + 1) * stretch);
    const size = countBits(own);
    return { key, own, size, length: size <= LARGEST_ARRAY_CONTAINER ? size * 2 : stretch };
  }).filter(({ size }) => size > 0);
  // The count of bitmaps and this one's key come first, and offsets are counted from their end.
  const start = 12;
  let at = start + 8 + containers.length * 8;
  const bytes = new Uint8Array(containers.reduce((sum, { length }) => sum + length, at));
  const view = new DataView(bytes.buffer);
  view.setUint32(0, 1, true);
  view.setUint32(start, COOKIE_WITHOUT_RUNS, true);
  view.setUint32(start + 4, containers.length, true);
  for (const [index, { key, own, size, length }] of containers.entries()) {
    view.setUint16(start + 8 + index * 4, key, true);
    view.setUint16(start + 10 + index * 4, size - 1, true);
    view.setUint32(start + 8 + (containers.length + index) * 4, at - start, true);
    if (size > LARGEST_ARRAY_CONTAINER) bytes.set(own, at);
    else {
      for (let low = 0, next = at; low < own.length * 8; low++) {
        if (!hasBit(own, low)) continue;
        view.setUint16(next, low, true);
        next += 2;
      }
    }
    at += length;
  }
  return bytes;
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
