import { SketchReader, SketchWriter } from './bytes.js';
import { ADDRESS_BITS, addCoupon, emptyHll, type Hll, LIST_SIZE } from './hll.js';

const [VERSION, FAMILY] = [1, 7];
const [EMPTY, COMPACT, OUT_OF_ORDER] = [4, 8, 16];
const [LIST, SET, REGISTERS] = [0, 1, 2];
/** The code of eight bits a register, which is what Spark writes. */
const BYTE_REGISTERS = 2 << 2;
const ADDRESS_MASK = 2 ** ADDRESS_BITS - 1;

export function writeHll({ lgK, coupons, registers, running }: Hll): Uint8Array {
  const writer = new SketchWriter();
  const begin = (words: number, lgSlots: number, flags: number, count: number, mode: number) =>
    writer.bytes([words, VERSION, FAMILY, lgK, lgSlots, flags, count, BYTE_REGISTERS | mode]);
  if (registers) {
    const sumOf = (isLarge: boolean) =>
      registers.reduce((sum, value) => sum + (value >= 32 === isLarge ? 2 ** -value : 0), 0);
    begin(10, 0, running === undefined ? OUT_OF_ORDER : 0, 0, REGISTERS);
    writer
      .float(running ?? 0, 8)
      .float(sumOf(false), 8)
      .float(sumOf(true), 8);
    return writer
      .integer(registers.filter((value) => value === 0).length, 8)
      .bytes(registers)
      .finish();
  }
  const slots =
    coupons.size < LIST_SIZE
      ? Int32Array.from({ length: LIST_SIZE }, (_, at) => [...coupons][at] ?? 0)
      : hashTableOf(coupons);
  if (coupons.size < LIST_SIZE) begin(2, 3, coupons.size === 0 ? EMPTY : 0, coupons.size, LIST);
  else begin(3, Math.log2(slots.length), 0, 0, SET).integer(coupons.size, 4);
  return writer.bytes(new Uint8Array(slots.buffer)).finish();
}

/** A reader probes this table as it is. */
function hashTableOf(coupons: ReadonlySet<number>): Int32Array {
  const bits = Math.max(5, Math.ceil(Math.log2((coupons.size * 4) / 3)));
  const slots = new Int32Array(2 ** bits);
  for (const coupon of coupons) {
    const stride = ((coupon & ADDRESS_MASK) >>> bits) | 1;
    let slot = coupon & (slots.length - 1);
    while (slots[slot] !== 0) slot = (slot + stride) & (slots.length - 1);
    slots[slot] = coupon;
  }
  return slots;
}

export function readHll(bytes: Uint8Array): Hll {
  const reader = new SketchReader(bytes, 'HLL_INVALID_INPUT_SKETCH_BUFFER');
  const [, version, family, lgK, lgSlots, flags, small, modes] = reader.bytes(8);
  const mode = modes & 3;
  reader.require(
    version === VERSION && family === FAMILY && lgK >= 4 && lgK <= 21 && mode <= REGISTERS,
  );
  const sketch = emptyHll(lgK);
  const couponsOf = (count: number): number[] =>
    reader
      .list(flags & COMPACT || count === 0 ? count : 2 ** lgSlots, () => reader.integer(4) | 0)
      .filter((coupon) => coupon !== 0);
  if (mode !== REGISTERS) {
    for (const coupon of couponsOf(mode === LIST ? small : reader.integer(4)))
      addCoupon(sketch, coupon);
    return sketch;
  }
  const running = reader.float(8);
  reader.bytes(20);
  const exceptions = reader.integer(4);
  const width = 4 + 2 * (modes >> 2);
  reader.require(width <= 8);
  const packed = reader.bytes((2 ** lgK * width) / 8);
  // Four bits count from the least register, and those that do not fit follow as coupons.
  const registers = Uint8Array.from({ length: 2 ** lgK }, (_, slot) => {
    const at = (slot * width) >> 3;
    const value = ((packed[at] | (packed[at + 1] << 8)) >> ((slot * width) & 7)) & (2 ** width - 1);
    return width === 4 ? value + small : value;
  });
  for (const coupon of couponsOf(exceptions))
    registers[coupon & (registers.length - 1)] = coupon >>> ADDRESS_BITS;
  const inverseSum = registers.reduce((sum, value) => sum + 2 ** -value, 0);
  return { ...sketch, registers, inverseSum, running: flags & OUT_OF_ORDER ? undefined : running };
}
