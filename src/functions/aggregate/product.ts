import { DOUBLE } from '../../types/data-type.js';
import { aggregate } from '../declaration.js';
import { accumulatorOf } from './group-state.js';

interface Product {
  value: number | null;
}

function multiply(product: Product, factor: number | null): void {
  if (factor !== null) product.value = (product.value ?? 1) * factor;
}

/** Spark has it in the DataFrame API only. */
export const product = aggregate({
  names: ['product'],
  internal: true,
  parameters: [{ name: 'expr', type: DOUBLE }],
  returns: DOUBLE,
  doc: 'The product of the values.',
  examples: [],
  bind: () =>
    accumulatorOf<Product>({
      empty: () => ({ value: null }),
      add: multiply,
      merge: (state, later) => multiply(state, later.value),
      result: ({ value }) => value,
    }),
});
