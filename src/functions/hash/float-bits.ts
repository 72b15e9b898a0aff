/** The IEEE 754 bits of a number, with Java's one pattern for NaN. */
const FLOAT_NAN = 0x7fc00000;
const DOUBLE_NAN = 0x7ff8000000000000n;

const bits = new DataView(new ArrayBuffer(8));

export function floatBits(value: number): number {
  bits.setFloat32(0, value);
  return Number.isNaN(value) ? FLOAT_NAN : bits.getInt32(0);
}

export function doubleBits(value: number): bigint {
  bits.setFloat64(0, value);
  return Number.isNaN(value) ? DOUBLE_NAN : bits.getBigInt64(0);
}
