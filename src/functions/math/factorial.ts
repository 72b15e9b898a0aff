import { BIGINT, INT } from '../../types/data-type.js';
import { type Exact, multiplyExact } from '../../types/exact.js';
import { scalar } from '../declaration.js';

/** The factorial of the next number does not fit in a BIGINT. */
const LARGEST_ARGUMENT = 20;

function factorialOf(n: number): Exact {
  return n === 0 ? 1 : multiplyExact(n, factorialOf(n - 1));
}

export const factorial = scalar({
  names: ['factorial'],
  parameters: [{ name: 'n', type: INT }],
  doc: 'The product of the numbers from 1 to `n`, or NULL unless `n` is from 0 to 20.',
  examples: [
    ['factorial(20)', '2432902008176640000'],
    ['factorial(21)', 'NULL'],
  ],
  returns: BIGINT,
  nullable: true,
  bind: () => (n: number) => (n >= 0 && n <= LARGEST_ARGUMENT ? factorialOf(n) : null),
});
