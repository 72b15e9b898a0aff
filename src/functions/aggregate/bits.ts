import { type Exact, toExact } from '../../types/exact.js';
import type { Behavior } from '../behavior.js';
import { aggregate, type AggregateFunction } from '../declaration.js';
import { accumulatorOf } from './group-state.js';

interface Bits {
  value: bigint | null;
}

function combining(combine: (a: bigint, b: bigint) => bigint): Behavior<AggregateFunction> {
  const add = (bits: Bits, value: Exact | null): void => {
    if (value === null) return;
    bits.value = bits.value === null ? BigInt(value) : combine(bits.value, BigInt(value));
  };
  return {
    parameters: [{ name: 'expr', type: 'integral' }],
    returns: ({ types }) => types[0],
    bind: () =>
      accumulatorOf<Bits>({
        empty: () => ({ value: null }),
        add,
        merge: (bits, later) => add(bits, later.value),
        result: ({ value }) => (value === null ? null : toExact(value)),
      }),
  };
}

const ROWS = 'FROM VALUES (12), (NULL), (10) t(x)';

export const bitFunctions = [
  aggregate({
    names: ['bit_and'],
    doc: 'The bits that are set in all the values.',
    examples: [[`SELECT bit_and(x) ${ROWS}`, '8']],
    ...combining((a, b) => a & b),
  }),
  aggregate({
    names: ['bit_or'],
    doc: 'The bits that are set in any of the values.',
    examples: [[`SELECT bit_or(x) ${ROWS}`, '14']],
    ...combining((a, b) => a | b),
  }),
  aggregate({
    names: ['bit_xor'],
    doc: 'The bits that are set in an odd number of the values.',
    examples: [[`SELECT bit_xor(x) ${ROWS}`, '6']],
    ...combining((a, b) => a ^ b),
  }),
];
