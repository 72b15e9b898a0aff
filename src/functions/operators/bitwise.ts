/** Operators over the bits of integers, in two's complement. */
import { SparkError } from '../../errors/spark-error.js';
import { BIGINT, BOOLEAN, INT, TINYINT } from '../../types/data-type.js';
import { type Exact, subtractExact, toExact } from '../../types/exact.js';
import { type Example, scalar, type ScalarFunction } from '../declaration.js';
import { bitWidth } from './integers.js';
import { infix, TWO_OPERANDS, unifyOperands } from './operands.js';

const WORD = 2 ** 32;

interface BitOperation {
  readonly doc: string;
  readonly examples: readonly Example[];
  readonly int: (a: number, b: number) => number;
  readonly long: (a: bigint, b: bigint) => bigint;
}

function combination(symbol: string, { doc, examples, int, long }: BitOperation): ScalarFunction {
  return scalar({
    names: [symbol],
    parameters: TWO_OPERANDS,
    doc,
    examples,
    coerce: (call) => unifyOperands(symbol, call.arguments, 'integral', call.settings),
    display: infix(symbol),
    returns: ({ types }) => types[0],
    bind: ({ type }) =>
      type.kind === 'bigint'
        ? {
            body: (a: Exact, b: Exact) => toExact(long(BigInt(a), BigInt(b))),
            // JavaScript's operators see the low word of a number, so the high one goes apart.
            narrow: (a: number, b: number) =>
              int(Math.floor(a / WORD), Math.floor(b / WORD)) * WORD + (int(a, b) >>> 0),
          }
        : int,
  });
}

/** As in Java, only the low five bits of the distance count, or six for a BIGINT. */
function shift(name: string, symbol: string, operation: BitOperation): ScalarFunction {
  const { doc, examples, int, long } = operation;
  return scalar({
    names: [name, symbol],
    parameters: [
      { name: 'value', type: [INT, BIGINT] },
      { name: 'bits', type: INT },
    ],
    doc,
    examples,
    display: (texts, call) =>
      call.name === symbol ? infix(symbol)(texts) : `${name}(${texts.join(', ')})`,
    returns: ({ types }) => types[0],
    bind: ({ type }) =>
      type.kind === 'bigint'
        ? (value: Exact, bits: number) =>
            toExact(BigInt.asIntN(64, long(BigInt(value), BigInt(bits & 63))))
        : int,
  });
}

const invert = scalar({
  names: ['~'],
  parameters: [{ name: 'value', type: 'integral' }],
  doc: 'Flips every bit.',
  examples: [['~5', '-6']],
  display: ([operand]) => `~${operand}`,
  returns: ({ types }) => types[0],
  bind: () => (value: Exact) => subtractExact(-1, value),
});

const bitCount = scalar({
  names: ['bit_count'],
  parameters: [{ name: 'value', type: ['integral', BOOLEAN], strict: true }],
  doc: 'How many of the 64 bits of an integer are set.',
  examples: [
    ['bit_count(11)', '3'],
    ['bit_count(-1)', '64'],
  ],
  returns: INT,
  bind: () => (value: Exact | boolean) =>
    BigInt.asUintN(64, BigInt(value)).toString(2).replaceAll('0', '').length,
});

const bitGet = scalar({
  names: ['bit_get', 'getbit'],
  parameters: [
    { name: 'value', type: 'integral' },
    { name: 'position', type: INT },
  ],
  doc: 'One bit of an integer. The lowest is at position 0.',
  examples: [['bit_get(4, 2)', '1']],
  returns: TINYINT,
  bind: ({ name, types }) => {
    const width = bitWidth(types[0]);
    return (value: Exact, position: number) => {
      if (position >= 0 && position < width)
        return Number((BigInt(value) >> BigInt(position)) & 1n);
      const message = `\`${name}\` needs a position from 0 to ${width - 1}, not ${position}.`;
      throw new SparkError('INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE', message);
    };
  },
});

export const bitwiseOperators = [
  combination('&', {
    doc: 'The bits that are set in both integers.',
    examples: [['-4294967298 & 12884901891', '8589934594']],
    int: (a, b) => a & b,
    long: (a, b) => a & b,
  }),
  combination('|', {
    doc: 'The bits that are set in either integer.',
    examples: [['12 | 10', '14']],
    int: (a, b) => a | b,
    long: (a, b) => a | b,
  }),
  combination('^', {
    doc: 'The bits that are set in just one of two integers.',
    examples: [['12 ^ 10', '6']],
    int: (a, b) => a ^ b,
    long: (a, b) => a ^ b,
  }),
  shift('shiftleft', '<<', {
    doc: 'Moves the bits left.',
    examples: [['shiftleft(1L, 63)', '-9223372036854775808']],
    int: (value, bits) => value << bits,
    long: (value, bits) => value << bits,
  }),
  shift('shiftright', '>>', {
    doc: 'Moves the bits right, and keeps the sign.',
    examples: [['shiftright(-16, 2)', '-4']],
    int: (value, bits) => value >> bits,
    long: (value, bits) => value >> bits,
  }),
  shift('shiftrightunsigned', '>>>', {
    doc: 'Moves the bits right, and fills with zeros.',
    examples: [['shiftrightunsigned(-16, 28)', '15']],
    int: (value, bits) => (value >>> bits) | 0,
    long: (value, bits) => BigInt.asUintN(64, value) >> bits,
  }),
  invert,
  bitCount,
  bitGet,
];
