/** Integers in other bases. */
import { SparkError } from '../../errors/spark-error.js';
import { BIGINT, INT, STRING } from '../../types/data-type.js';
import { type Exact, MAX_INT64 } from '../../types/exact.js';
import { scalar } from '../declaration.js';

const ALL_ONES = 2n ** 64n - 1n;

const bin = scalar({
  names: ['bin'],
  parameters: [{ name: 'expr', type: BIGINT }],
  returns: STRING,
  doc: "The binary digits of a BIGINT in two's complement.",
  examples: [['bin(10)', '1010']],
  bind: () => (value: Exact) => (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(2),
});

/** Reads up to the first character that is no digit of the base. */
function readUnsigned(digits: string, base: number, failsOnOverflow: boolean): bigint {
  let value = 0n;
  for (const character of digits) {
    const digit = parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
    if (value <= ALL_ONES) continue;
    if (!failsOnOverflow) return ALL_ONES;
    throw new SparkError('ARITHMETIC_OVERFLOW', `In \`conv\`, ${digits} does not fit in 64 bits.`);
  }
  return value;
}

function isBase(base: number): boolean {
  return base >= 2 && base <= 36;
}

const conv = scalar({
  names: ['conv'],
  parameters: [
    { name: 'num', type: STRING },
    { name: 'from_base', type: INT },
    { name: 'to_base', type: INT },
  ],
  returns: STRING,
  nullable: true,
  doc: 'A 64-bit number from one base to another, each from 2 to 36. It is signed if `to_base` is negative.',
  examples: [
    ["conv('ff', 16, 2)", '11111111'],
    ["conv('-20', 10, -16)", '-14'],
  ],
  bind:
    ({ settings }) =>
    (text: string, from: number, to: number) => {
      const start = text.search(/[^ ]/);
      if (start < 0 || !isBase(from) || !isBase(Math.abs(to))) return null;
      const hasMinus = text[start] === '-';
      const value = readUnsigned(text.slice(hasMinus ? start + 1 : start), from, settings.ansi);
      const [hasSignBit, negated] = [value > MAX_INT64, BigInt.asUintN(64, -value)];
      const write = (unsigned: bigint): string => unsigned.toString(Math.abs(to)).toUpperCase();
      if (to > 0) return write(!hasMinus ? value : hasSignBit ? ALL_ONES : negated);
      return (hasMinus || hasSignBit ? '-' : '') + write(hasSignBit ? negated : value);
    },
});

export const radixFunctions = [bin, conv];
