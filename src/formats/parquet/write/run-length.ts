import type { ByteSink } from '../../../codecs/byte-sink.js';

/** Packed values come in groups of eight, and a repeated run pays from that length too. */
const GROUP = 8;

/** Adds Parquet's mix of repeated and bit-packed runs of integers of up to 24 bits. */
export function encodeRuns(sink: ByteSink, values: ArrayLike<number>, width: number): void {
  let unwritten = 0;
  const packUpTo = (end: number): void => {
    if (end === unwritten) return;
    const groups = Math.ceil((end - unwritten) / GROUP);
    sink.varint(groups * 2 + 1);
    const padded = sink.length + groups * width;
    pack(sink, values, unwritten, end, width);
    sink.extend(padded - sink.length);
  };
  for (let start = 0; start < values.length;) {
    let end = start + 1;
    while (end < values.length && values[end] === values[start]) end++;
    if (end - start < GROUP) {
      start += GROUP;
      continue;
    }
    packUpTo(start);
    sink.varint((end - start) * 2);
    for (let shift = 0; shift < width; shift += 8) sink.byte(values[start] >>> shift);
    start = unwritten = end;
  }
  packUpTo(values.length);
}

/** Adds the values from `start` up to `end` in `width` bits each, the lowest bit first. */
export function pack(
  sink: ByteSink,
  values: ArrayLike<number>,
  start: number,
  end: number,
  width: number,
): void {
  const target = sink.extend(Math.ceil(((end - start) * width) / 8));
  let to = 0;
  let held = 0;
  let heldBits = 0;
  for (let index = start; index < end; index++) {
    held |= values[index] << heldBits;
    for (heldBits += width; heldBits >= 8; heldBits -= 8, held >>>= 8) target[to++] = held;
  }
  if (heldBits > 0) target[to] = held;
}
